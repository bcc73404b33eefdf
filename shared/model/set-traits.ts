// What differs between the uncertainty sets outside the engine: their names and their words.
import type { Uncertainty } from "./schema.ts";
import type { System } from "./system.ts";

export interface SetTraits {
  name: string;
  /** Whether the covariance shapes it. Its index is then a squared radius, and has a confidence level. */
  gaussian: boolean;
  /** What the set of a size holds, as a phrase that follows "feasible". */
  reach(size: number, format: (value: number) => string): string;
}

const NORMS = {
  1: "while the deviations from the mean add up to at most #",
  2: "within a distance of # from the mean",
  inf: "while each random variable is within # of its mean",
};

/** Whether a set is sized by `negative` and `positive` deviations. */
export const hasSides = (set?: Uncertainty): set is Extract<Uncertainty, { negative: number[] }> =>
  set !== undefined && "negative" in set;

export function traitsOf(set: Uncertainty = { type: "ellipsoid" }): SetTraits {
  const plain = (name: string, words: string): SetTraits => ({
    name,
    gaussian: false,
    reach: (size, format) => words.replace("#", format(size)),
  });
  switch (set.type) {
    case "hyperbox":
      return plain(set.type, "for up to # times the stated deviations, all at once");
    case "budget":
      return plain(
        "budget set",
        `for up to # times the stated deviations, in any ${set.gamma} of them at once`,
      );
    case "pnorm":
      return plain(`${set.p}-norm`, NORMS[set.p]);
    case "ellipsoid":
      return {
        name: set.type,
        gaussian: true,
        reach(size, format) {
          const radius = format(Math.sqrt(size));
          return `within ${radius} standard deviation${radius === "1" ? "" : "s"} of the mean in every direction`;
        },
      };
  }
}

/** The degrees of freedom of the set's confidence level, if it has one. */
export const confidenceRank = ({ uncertainty, covariance }: System): number | undefined =>
  traitsOf(uncertainty).gaussian ? covariance?.rank : undefined;
