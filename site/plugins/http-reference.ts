// Writes the HTTP reference from the OpenAPI document: an overview, a page for each analysis, jobs, and the schemas.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import type { StarlightPlugin } from "@astrojs/starlight/types";
import { INTRODUCTION, OPERATIONS, type Operation, SCHEMAS } from "./api-document.ts";
import { liveExample } from "./live-example.ts";
import { describeSchema, nameOf, type Schema } from "./schema-fields.ts";

const FOLDER = "reference/http";
const ANALYSES = OPERATIONS.filter(({ tags }) => tags.includes("Analyses"));
const JOBS = OPERATIONS.filter(({ tags }) => tags.includes("Jobs"));

function routeOf({ path }: Operation): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

function bodyOf({ requestBody }: Operation): Schema {
  return requestBody?.content["application/json"].schema ?? {};
}

function optionsName(operation: Operation): string {
  return nameOf(bodyOf(operation).properties?.options.anyOf?.[0] ?? {}) ?? "";
}

function resultName({ responses }: Operation): string {
  return nameOf(responses[200].content["application/json"].schema) ?? "";
}

/** Where the schemas that belong to one analysis are described. The others share a page. */
const PLACES = new Map([
  ["Job", `/${FOLDER}/jobs/#the-job`],
  ...ANALYSES.flatMap((operation): [string, string][] => [
    [optionsName(operation), `/${FOLDER}/${routeOf(operation)}/#options`],
    [resultName(operation), `/${FOLDER}/${routeOf(operation)}/#result`],
  ]),
]);

function link(name: string): string | undefined {
  if (!Object.hasOwn(SCHEMAS, name)) return undefined;
  return PLACES.get(name) ?? `/${FOLDER}/schemas/#${name.toLowerCase()}`;
}

function page(frontmatter: object, ...blocks: string[]): string {
  return `---\n${JSON.stringify(frontmatter)}\n---\n\n${blocks.join("\n\n")}\n`;
}

/** A route's page, or the route itself where it can be opened. */
function addressOf(operation: Operation): string {
  if (JOBS.includes(operation)) return `/${FOLDER}/jobs/`;
  return ANALYSES.includes(operation) ? `/${FOLDER}/${routeOf(operation)}/` : operation.path;
}

function overviewPage(): string {
  const rows = OPERATIONS.map((operation) => {
    const { method, path, summary } = operation;
    return `| [\`${method} ${path}\`](${addressOf(operation)}) | ${summary} |`;
  });
  const sections = INTRODUCTION.indexOf("## ");
  return page(
    {
      title: "HTTP API",
      description: "The routes, limits and errors of the API.",
      sidebar: { label: "Routes, limits and errors", order: 0 },
    },
    INTRODUCTION.slice(0, sections),
    `## Routes\n\n| Route | Does |\n| --- | --- |\n${rows.join("\n")}`,
    INTRODUCTION.slice(sections),
    `The body of an error is a [\`Problem\`](${link("Problem")}).`,
  );
}

function analysisPage(operation: Operation, order: number): string {
  const { method, path, summary, operationId, responses } = operation;
  const refusals = Object.keys(responses).filter((status) => status !== "200");
  return page(
    { title: `${method} ${path}`, description: `${summary}.`, sidebar: { label: routeOf(operation), order } },
    `${summary}. In the library, this is [\`${operationId}\`](/reference/library/functions/${operationId.toLowerCase()}/).`,
    "## Body",
    describeSchema(bodyOf(operation), link),
    "## Options",
    describeSchema(SCHEMAS[optionsName(operation)], link),
    "## Result",
    `Every outcome has HTTP status 200. A wrong request gets [an error](/${FOLDER}/#errors): ${refusals.join(", ")}.`,
    describeSchema(SCHEMAS[resultName(operation)], link),
    liveExample(operationId, "../../../../components"),
  );
}

function jobsPage(): string {
  const sections = JOBS.flatMap((operation) => {
    const { method, path, summary, requestBody, responses } = operation;
    const [success, ...refusals] = Object.keys(responses);
    return [
      `## \`${method} ${path}\``,
      `${summary}. It answers ${success} with [the job](#the-job), or with [an error](/${FOLDER}/#errors): ${refusals.join(", ")}.`,
      ...(requestBody ? [describeSchema(bodyOf(operation), link)] : []),
    ];
  });
  return page(
    {
      title: "Jobs",
      description: "The routes that start, read and cancel a job.",
      sidebar: { label: "jobs", order: ANALYSES.length + 1 },
    },
    "A deployed server wants `Authorization: Bearer <token>` with each of these. [Run a job](/guide/jobs/) is the guide.",
    ...sections,
    "## The job",
    describeSchema(SCHEMAS.Job, link),
  );
}

function schemasPage(): string {
  const shared = Object.entries(SCHEMAS).filter(([name]) => !PLACES.has(name));
  return page(
    {
      title: "Schemas",
      description: "The objects that several routes share.",
      sidebar: { order: ANALYSES.length + 2 },
    },
    "These objects appear in several routes. [Model format](/reference/model-format/) explains the model.",
    ...shared
      .toSorted(([a], [b]) => a.localeCompare(b))
      .flatMap(([name, schema]) => [`## ${name}`, schema.description ?? "", describeSchema(schema, link)]),
  );
}

/** The Starlight plugin. */
export function httpReference(): StarlightPlugin {
  return {
    name: "http-reference",
    hooks: {
      "config:setup"({ astroConfig }): void {
        const folder = new URL(`content/docs/${FOLDER}/`, astroConfig.srcDir);
        const write = (name: string, text: string): void =>
          writeFileSync(new URL(`${name}.mdx`, folder), text);
        rmSync(folder, { recursive: true, force: true });
        mkdirSync(folder, { recursive: true });
        write("index", overviewPage());
        write("jobs", jobsPage());
        write("schemas", schemasPage());
        for (const [at, operation] of ANALYSES.entries())
          write(routeOf(operation), analysisPage(operation, at + 1));
      },
    },
  };
}
