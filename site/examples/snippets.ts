// An example's call as a whole program in each language. Each prints the result as JSON.
import { CALLS } from "../../shared/analyses/table.ts";
import type { Example } from "./examples.ts";
import { literal } from "./literal.ts";
import { LOCAL_ORIGIN } from "./origin.ts";

function address({ call }: Example): string {
  return `${LOCAL_ORIGIN}/api/v1/${CALLS[call].route}`;
}

function body({ model, options }: Example): object {
  return options ? { model, options } : { model };
}

export function typescriptSnippet({ call, model, options }: Example): string {
  return `import { ${call}, type Model } from "flexindex";

const model: Model = ${literal(model, "typescript")};

const result = await ${call}(model${options ? `, ${literal(options, "typescript")}` : ""});
console.log(JSON.stringify(result, null, 2));`;
}

export function curlSnippet(example: Example): string {
  return `curl ${address(example)} \\
  -H 'Content-Type: application/json' --data-binary @- <<'JSON'
${literal(body(example), "json")}
JSON`;
}

export function pythonSnippet(example: Example): string {
  return `import json
from urllib.request import Request, urlopen

body = ${literal(body(example), "python")}

request = Request(
    "${address(example)}",
    data=json.dumps(body).encode(),
    # Cloudflare may refuse Python's own User-Agent.
    headers={"Content-Type": "application/json", "User-Agent": "flexindex-example"},
)
with urlopen(request) as response:
    print(json.dumps(json.load(response), indent=2))`;
}
