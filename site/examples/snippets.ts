// A call as a whole program in each language. Each prints the result as JSON. The build and the browser both use these.
import { ROUTES } from "../../shared/analyses/menu.data.ts";
import type { Model } from "../../shared/model/schema.ts";
import { literal } from "./literal.ts";
import { LOCAL_ORIGIN } from "./origin.ts";

/** A function of the library, by name, with its arguments. */
export interface Invocation {
  call: string;
  model: Model;
  options?: object;
}

function address({ call }: Invocation, origin: string): string {
  return `${origin}/api/v1/${ROUTES[call]}`;
}

function body({ model, options }: Invocation): object {
  return options ? { model, options } : { model };
}

export function typescriptSnippet({ call, model, options }: Invocation): string {
  return `// Save as example.mts, and run: npx tsx example.mts
import { ${call}, type Model } from "flexindex";

const model: Model = ${literal(model, "typescript")};

const result = await ${call}(model${options ? `, ${literal(options, "typescript")}` : ""});
console.log(JSON.stringify(result, null, 2));`;
}

export function curlSnippet(invocation: Invocation, origin = LOCAL_ORIGIN): string {
  return `curl ${address(invocation, origin)} \\
  -H 'Content-Type: application/json' --data-binary @- <<'JSON'
${literal(body(invocation), "json")}
JSON`;
}

export function pythonSnippet(invocation: Invocation, origin = LOCAL_ORIGIN): string {
  return `import json
from urllib.request import Request, urlopen

body = ${literal(body(invocation), "python")}

request = Request(
    "${address(invocation, origin)}",
    data=json.dumps(body).encode(),
    # Cloudflare may refuse Python's own User-Agent.
    headers={"Content-Type": "application/json", "User-Agent": "flexindex-example"},
)
with urlopen(request) as response:
    print(json.dumps(json.load(response), indent=2))`;
}
