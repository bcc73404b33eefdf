// The tolerances that several files share, each with its reason. One that a single file needs is named there.

// In the nonlinear engine these steer searches, and no proof rests on them.

/** A sum of a few dozen terms is off by this share of their size, so a residual or a step below it is 0. */
export const NOISE = 1e-14;
/** Two numbers that differ by this share may be one number rounded twice, as a result's 14 digits do. Nothing is narrower. */
export const GRAIN = 1e-13;
/** Newton's method or a factorisation gets a residual down to this share of its row's size, even if ill-conditioned. */
export const RESIDUAL = 1e-12;
/** A margin or a slope above this share of its condition's size is more than a residual can explain. */
export const MARGIN = 1e-11;
/** A part that is this share of another does not count beside it. It is far below any gap, and far above rounding. */
export const TRIFLE = 1e-9;
/** The relative step of a difference quotient, which then keeps about six digits of a slope. */
export const NUDGE = 1e-6;
/** A scaled row with this much room stands for no limit, as a bound of 1e9 often does, and is kept out of LPs until broken. */
export const FAR = 1e4;
/** Stands in for infinity where that would turn into NaN. A product of three is still finite. */
export const HUGE = 1e100;
