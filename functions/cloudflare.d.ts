// Wrangler bundles an imported .wasm file as a compiled module.
declare module "*.wasm" {
  const module: WebAssembly.Module;
  export default module;
}

// The parts of the runtime that jobs use. Cloudflare's own types redefine the DOM's, which the widget needs.
declare module "cloudflare:workers" {
  export interface SqlStorage {
    exec<Row>(query: string, ...values: (string | number | ArrayBuffer | null)[]): { toArray(): Row[] };
  }

  export interface DurableObjectState {
    storage: {
      sql: SqlStorage;
      transactionSync(change: () => void): void;
      setAlarm(time: number): Promise<void>;
    };
  }

  export abstract class DurableObject<Env> {
    protected ctx: DurableObjectState;
    protected env: Env;
    constructor(ctx: DurableObjectState, env: Env);
  }

  export interface WorkflowInstance {
    status(): Promise<{ status: string }>;
    terminate(): Promise<void>;
    sendEvent(event: { type: string; payload: unknown }): Promise<void>;
  }

  export interface Workflow<Params> {
    get(id: string): Promise<WorkflowInstance>;
    createBatch(batch: {
      instances: {
        id: string;
        params: Params;
        retention: { successRetention: string; errorRetention: string };
      }[];
    }): Promise<{ errors: { code: number; message: string }[] }>;
  }

  export interface WorkflowStepConfig {
    retries: { limit: number; delay: string; backoff: "exponential" };
    timeout: string;
  }

  export interface WorkflowStep {
    do<Result>(name: string, config: WorkflowStepConfig, work: () => Promise<Result>): Promise<Result>;
  }

  export abstract class WorkflowEntrypoint<Env> {
    protected env: Env;
  }
}
