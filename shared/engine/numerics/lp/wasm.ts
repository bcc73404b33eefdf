// Hands a supplied `highs.wasm` to HiGHS' loader, and caps the memory of the instance.

/** Where the solver comes from, and how much memory it may take. */
export interface SolverSettings {
  /** `highs.wasm`: a compiled `WebAssembly.Module`, the bytes of the file, or its URL. */
  // Not `WebAssembly.Module`, a type that Node projects lack, and which is no narrower than `object`.
  wasm: object | string;
  /** The most WebAssembly memory, in bytes. A call that needs more fails with the code `solver`. */
  maxMemoryBytes?: number;
}

interface Hooks {
  onAbort: () => void;
  onMemoryGrown: (bytes: number) => void;
  onMemoryRefused: () => void;
}

const PAGE_BYTES = 65_536;

/** The options for HiGHS' loader. Without settings, the loader looks for the file beside itself. */
export async function loaderOptions(settings: SolverSettings | undefined, hooks: Hooks): Promise<object> {
  if (!settings) return { onAbort: hooks.onAbort };
  const module = await compile(settings.wasm);
  return {
    onAbort: hooks.onAbort,
    // The loader ignores its documented `wasmModule` and `wasmBinary` options, but calls this hook.
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void {
      // Synchronous, so that in a Worker no request waits on a promise that another request made.
      const instance = new WebAssembly.Instance(module, imports);
      for (const memory of Object.values(instance.exports)) {
        if (memory instanceof WebAssembly.Memory)
          capMemory(memory, settings.maxMemoryBytes ?? Infinity, hooks);
      }
      done(instance);
    },
  };
}

async function compile(wasm: SolverSettings["wasm"]): Promise<WebAssembly.Module> {
  if (typeof wasm === "string" || wasm instanceof URL) {
    const response = await fetch(wasm);
    if (!response.ok) throw new Error(`${wasm} answered with status ${response.status}.`);
    return WebAssembly.compile(await response.arrayBuffer());
  }
  return wasm instanceof WebAssembly.Module ? wasm : WebAssembly.compile(wasm as BufferSource);
}

/**
 * Emscripten takes an exception from `grow` as a failed allocation, which ends in an abort we can catch. V8 counts a
 * memory that has grown as the next power of two, and Emscripten's steps of a fifth would pass one without need. So
 * a memory that has a cap grows to that power at once.
 */
function capMemory(memory: WebAssembly.Memory, maxBytes: number, hooks: Hooks): void {
  const grow = memory.grow.bind(memory);
  const most = Math.floor(maxBytes / PAGE_BYTES);
  memory.grow = (pages: number): number => {
    const held = memory.buffer.byteLength / PAGE_BYTES;
    if (held + pages > most) {
      hooks.onMemoryRefused();
      throw new RangeError("The memory cap was reached.");
    }
    const size = most < Infinity ? Math.min(2 ** Math.ceil(Math.log2(held + pages)), most) : held + pages;
    hooks.onMemoryGrown(size * PAGE_BYTES);
    return grow(size - held);
  };
}
