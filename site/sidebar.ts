import type { StarlightUserConfig } from "@astrojs/starlight/types";

type Item = NonNullable<StarlightUserConfig["sidebar"]>[number];

function generated(label: string, directory: string): Item {
  return { label, collapsed: true, items: [{ autogenerate: { directory } }] };
}

export const SIDEBAR: Item[] = [
  { label: "Playground", link: "/playground/" },
  {
    label: "User guide",
    items: [
      "guide/install",
      "guide/model",
      "guide/before-solving",
      "guide/solving",
      "guide/results",
      "guide/analyses",
      "guide/test-and-slices",
      "guide/nonlinear",
      "guide/design",
      "guide/outages",
      "guide/budgets",
      "guide/client",
      "guide/jobs",
      "guide/playground",
      "guide/browser",
      "guide/from-flexibilityanalysis",
    ],
  },
  {
    label: "Worked examples",
    items: [
      "examples/plane",
      "examples/heat-exchanger",
      "examples/three-node",
      "examples/ieee14-network",
      "examples/ieee14-reinforcement",
      "examples/exchanger-flow",
      "examples/reactor-cooler",
    ],
  },
  {
    label: "Reference",
    items: [
      {
        label: "Library",
        collapsed: true,
        items: [
          { label: "All exports", slug: "reference/library" },
          generated("Functions", "reference/library/functions"),
          generated("Classes", "reference/library/classes"),
          generated("Interfaces", "reference/library/interfaces"),
          generated("Types", "reference/library/type-aliases"),
        ],
      },
      generated("HTTP API", "reference/http"),
      "reference/model-format",
      "reference/command-line",
      "reference/importing",
      "reference/embedding",
      "reference/deploying",
    ],
  },
  {
    label: "Background",
    items: [
      "background/definitions",
      "background/engine",
      "background/nonlinear-proofs",
      "background/performance",
      "background/architecture",
      "background/references",
    ],
  },
];
