// The engine's tolerances, each with its reason. A figure that only tunes one routine is named beside that routine.

// What is rounding, as a share of the size of the terms behind a number.

/** One operation is off by this share. */
export const LAST_BITS = 1e-15;
/** A sum of a few dozen terms is off by this share of their size, so a residual or a step below it is 0. */
export const NOISE = 1e-14;
/** Two numbers that differ by this share may be one number rounded twice, as a result's 14 digits do. Nothing is narrower. */
export const GRAIN = 1e-13;
/** Two radii or ratios that differ by less than this share are equal. Each may be a quotient of long sums. */
export const TIE = 1e-12;
/** A number below this share of its size may be rounding, so nothing is divided by it. */
export const DOUBTFUL = 2e-12;
/** A sum that cancels to this share of its terms counts as zero, and a support that exceeds a slack by it only touches. */
export const CANCELLATION = 1e-11;
/** A part that is this share of another does not count beside it. It is far below any gap, and far above rounding. */
export const TRIFLE = 1e-9;
/** In a reduced row, which carries the rounding of its reduction, a number below this share of its size may be 0. */
export const UNCLEAR = 1e-8;

// The searches.

/** The least tolerance that HiGHS takes. Programs are scaled, so an excess below it says nothing. */
export const SLIGHT = 1e-10;
/** A row that is exceeded by less than this, in a system scaled so that slacks are near 1, holds. It is ten times HiGHS' own. */
export const TOLERANCE = 1e-9;
/** So no relative gap that is smaller than this can be closed. */
export const SMALLEST_GAP = 1e-9;

// The checks on the user's rows. Each is wider than the searches' tolerances, and narrower than the default gap.

/** The share of its constant and random terms by which a checked point may break a row. */
export const POINT_TOLERANCE = 1e-8;
/** The same for its other terms, which are often large and cancel. */
export const RECOURSE_TOLERANCE = 1e-10;
/** The share of a half-space's slack by which a checked sum of rows may be in error. */
export const SUM_TOLERANCE = 2e-7;
/** A search's figure and the one rebuilt from the user's rows must agree this closely. */
export const AGREEMENT = 1e-7;
/** The set is checked at a radius that is smaller by this share, which absorbs the searches' tolerances. */
export const INSIDE = 1e-7;

// In the nonlinear engine these steer searches, and no proof rests on them.

/** Newton's method or a factorisation gets a residual down to this share of its row's size, even if ill-conditioned. */
export const RESIDUAL = 1e-12;
/** A margin or a slope above this share of its condition's size is more than a residual can explain. */
export const MARGIN = 1e-11;
/** The relative step of a difference quotient, which then keeps about six digits of a slope. */
export const NUDGE = 1e-6;
/** Stands in for infinity where that would turn into NaN. A product of three is still finite. */
export const HUGE = 1e100;

/** A scaled row with this much room stands for no limit, as a bound of 1e9 often does, and is kept out of LPs until broken. */
export const FAR = 1e4;
