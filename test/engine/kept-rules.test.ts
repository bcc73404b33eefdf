// A proof in parts says `rule` only if every part holds on the user's rows. Each test spoils one thing in a sound proof.
import { afterEach, expect, test, vi } from "vitest";
import { solve } from "../../shared/api/functions.ts";
import { Cover } from "../../shared/engine/check/kept-rules.ts";
import { LowerBoundCheck } from "../../shared/engine/check/lower-bound.ts";
import { loadModel } from "../support/cases.ts";
import { meshModel } from "../support/meshes.ts";
import { plantModel, plantRecipe } from "../support/plants.ts";

afterEach(() => vi.restoreAllMocks());

/** The bound of a row that has no recourse. Its variable has a mean of 278. */
const FAR = 500;

const MODELS = {
  "faces of a box": () => {
    const model = plantModel(plantRecipe(3001));
    return { ...model, constraints: [...model.constraints, `r0 <= ${FAR}`] };
  },
  "endless axes": () => plantModel(plantRecipe(3009)),
  "points of the region": () => loadModel("medium/blending"),
  "corners of a 1-norm ball": () => plantModel(plantRecipe(3022)),
  "cones of normals": () => ({ ...meshModel(24, 16), uncertainty: { type: "ellipsoid" } }),
};

const leavesOf = (cover) => (cover.parts.length > 0 ? cover.parts.flatMap(leavesOf) : [cover]);
const premisesOf = (cover) => leavesOf(cover).flatMap(({ own }) => own.rule.part.premises);

/** Solves a model, and lets `spoil` change the proof, or the check, just before the one is put to the other. */
async function solveSpoilt(name, spoil) {
  const { inParts } = LowerBoundCheck.prototype;
  const spy = vi.spyOn(LowerBoundCheck.prototype, "inParts").mockImplementation(function (cover, searchWork) {
    spoil(cover, this);
    return inParts.call(this, cover, searchWork);
  });
  const result = await solve(MODELS[name]());
  expect(spy).toHaveBeenCalledOnce();
  return result;
}

/** Keeps the probes from noticing a fault too, so that `checked` shows what the rules made of it. */
function passProbes(check) {
  vi.spyOn(check, "byProbes").mockImplementation(function* () {
    yield;
    return true;
  });
}

const REFUSED = { status: "optimal", checked: "probes" };

test.each(Object.keys(MODELS))("a proof by %s is confirmed in full", async (name) => {
  expect(await solveSpoilt(name, () => {})).toMatchObject({ status: "optimal", checked: "rule" });
});

test.each(["faces of a box", "cones of normals"])("%s: one corrupt rule is refused", async (name) => {
  const corrupt = (cover) => {
    for (const row of leavesOf(cover).at(-1).own.rule.Z) row.set(row.map((value) => -value));
  };
  expect(await solveSpoilt(name, corrupt)).toMatchObject(REFUSED);
});

test.each(["faces of a box", "cones of normals"])("%s: one lost part is missed", async (name) => {
  const drop = (cover) => {
    expect(leavesOf(cover).length).toBeGreaterThan(1);
    leavesOf(cover)[0].own = null;
  };
  expect(await solveSpoilt(name, drop)).toMatchObject(REFUSED);
});

test.each(Object.keys(MODELS))("%s: the rules prove nothing beyond the limit", async (name) => {
  const overstate = (cover, check) => {
    passProbes(check);
    check.radius *= 1.0001;
    for (const { own } of cover ? leavesOf(cover) : []) own.radius = Math.max(own.radius, check.radius);
  };
  expect(await solveSpoilt(name, overstate)).toMatchObject(REFUSED);
});

test("a row without recourse has to hold on the whole set", async () => {
  const tighten = (_, check) => {
    passProbes(check);
    const [rise] = check.set.frame.deviationOf(check.set.body.up);
    check.problem.rows.find(({ rhs }) => rhs === FAR).rhs = 278 + 0.999 * check.radius * rise;
  };
  expect(await solveSpoilt("faces of a box", tighten)).toMatchObject(REFUSED);
});

test("a point that is not in the region is refused", async () => {
  const falsify = (cover) => {
    premisesOf(cover).find(({ share }) => share > 0).share *= 0.999;
  };
  expect(await solveSpoilt("points of the region", falsify)).toMatchObject(REFUSED);
});

test("an axis that does have an end is refused", async () => {
  const falsify = (cover) => {
    const premise = premisesOf(cover).find(({ z }) => !z);
    premise.way = premise.way.map((value) => -value);
  };
  expect(await solveSpoilt("endless axes", falsify)).toMatchObject(REFUSED);
});

test("an open part falls back on the rule of the whole, and no rule is kept beyond the memory", () => {
  const whole = Cover.whole({ matrixEntries: 400 });
  const [left, right] = [whole.addPart(), whole.addPart()];
  whole.keep(1, 40, () => "whole");
  left.keep(3, 40, () => "left");
  right.keep(3, 40, () => "too large");
  expect(whole.rulesFor(1).map(({ rule }) => rule)).toEqual(["whole"]);
  expect(whole.rulesFor(2)).toBeNull();
  right.keep(2, 20, () => "right");
  expect(whole.rulesFor(2).map(({ rule }) => rule)).toEqual(["left", "right"]);
  expect(whole.rulesFor(2.5)).toBeNull();
});
