import type { Point } from "../../engine/math/polygon.ts";
import { IndexSearch } from "../../engine/nonlinear/find-index.ts";
import { contours, type Ring } from "../../engine/nonlinear/plane/contours.ts";
import { CELLS, Survey } from "../../engine/nonlinear/plane/survey.ts";
import type { Steps } from "../../engine/work.ts";
import { DEFAULTS } from "../common-schema.ts";
import { unprovenNote } from "../nonlinear.ts";
import { haltNote, inequalityNumbers } from "../outcome.ts";
import { HALT_NOTES } from "../report.ts";
import type { Method } from "./method.ts";

/** The cells a side of the first outline, which is kept if the budget does not pay for the second. */
const ROUGH = 8;

/** Twice the area that a ring goes around; negative for a hole. */
function areaOf(ring: Ring): number {
  return ring.reduce((sum, { at }, p) => {
    const next = ring[(p + 1) % ring.length].at;
    return sum + at[0] * next[1] - at[1] * next[0];
  }, 0);
}

export const NONLINEAR: Method = {
  *size(system, work) {
    const search = new IndexSearch(system, DEFAULTS.nonlinearGap, work);
    const halt = yield* search.run();
    const { status, limit, geometry } = search;
    const found = status === "optimal" && limit ? geometry.gauge(limit.edge.u) : null;
    return {
      radius: halt ? search.lower : found,
      infeasibleMean: status === "infeasible-mean",
      critical: limit && geometry.place(limit.edge.u, limit.edge.trial.x.slice()),
      unfinished:
        status === "endless" ? HALT_NOTES.endless : halt && unprovenNote(system, halt, search.stuck),
    };
  },

  *draw(system, { axes, held }, window, work) {
    const corner = system.mean.map((value, j) => value + (window[axes.indexOf(j)]?.[0] ?? held[j]));
    const sides = window.map(([low, high]) => high - low) as Point;
    let rings: Ring[] = [];
    function* trace(): Steps<number> {
      const survey = new Survey(system, corner, axes, sides, work);
      rings = yield* contours(survey, ROUGH);
      yield* survey.chart();
      rings = yield* contours(survey, CELLS);
      return survey.doubts;
    }
    const doubts = yield* work.attempt(trace());
    const complete = typeof doubts === "number";
    const notes = complete
      ? []
      : ["The outline is rough, and may miss parts of the region or holes in it.", haltNote(doubts)];
    if (complete && doubts > 0)
      notes.push(
        `In ${doubts} places, a part or a hole narrower than 1/${CELLS} of the window is not ruled out.`,
      );
    const outlines = rings
      .sort((a, b) => areaOf(b) - areaOf(a))
      .map((ring) =>
        ring.map(({ at, label }) => ({
          at: at.map((share, s) => (1 - share) * window[s][0] + share * window[s][1]) as Point,
          label: label && inequalityNumbers(label),
        })),
      );
    return { outlines, complete, notes };
  },
};
