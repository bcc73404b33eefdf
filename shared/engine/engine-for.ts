import { isNonlinear } from "../model/linearity.ts";
import type { System } from "../model/system.ts";
import type { Engine } from "./engine.ts";
import { LINEAR } from "./linear/linear-engine.ts";
import { NONLINEAR } from "./nonlinear/nonlinear-engine.ts";

/** The one place that chooses. A system's rows may differ from its model's, as a scenario's or a later rank's do. */
export const engineFor = (system: System): Engine => (isNonlinear(system) ? NONLINEAR : LINEAR);
