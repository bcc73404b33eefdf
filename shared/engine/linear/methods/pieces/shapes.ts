// All that splitting a set does differently for each plain shape.
import { absSum, norm } from "../../../numerics/dense.ts";
import type { Body } from "../../../sets/body.ts";
import { budgeted } from "../../../sets/budget.ts";
import { byFace, byPlane, type Division } from "./divide.ts";
import { type Form, type Lifting, OnFaces, OnParts } from "./lifting.ts";
import type { Piece } from "./piece.ts";
import { ontoBall, ontoBox, ontoSimplex } from "./projectors.ts";

export interface PlainShape extends Form {
  lifted: new (form: Form, body: Body, piece: Piece, radius: number) => Lifting;
  divide: Division;
}

/** A projection that passes on less than this share of a change is taken to pass on this much. */
const LEAST_GIVE = 0.05;

const SHAPES: Record<Body["kind"], PlainShape> = {
  ball: {
    size: 1.3,
    round: true,
    support: norm,
    project: ontoBall,
    give: (shrink) => Math.max(LEAST_GIVE, 1 - shrink),
    rescaled: (shrink, ratio) => shrink / (shrink + ratio * (1 - shrink)),
    lifted: OnParts,
    divide: byPlane,
  },
  box: {
    size: 0.7,
    round: false,
    support: absSum,
    project: ontoBox,
    give: () => 1,
    rescaled: (level, ratio) => level * ratio,
    lifted: OnFaces,
    divide: byFace,
  },
  simplex: {
    size: 1.5,
    round: false,
    support: budgeted,
    project: ontoSimplex,
    give: () => 1,
    rescaled: (price) => price,
    lifted: OnParts,
    divide: byPlane,
  },
};

export const shapeOf = ({ kind }: Body): PlainShape => SHAPES[kind];
