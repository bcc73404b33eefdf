/** Most code of a test runs too briefly to repay V8's slowest compiler, so these have it wait for code that runs long. */
export const LATE_OPTIMISING = ["--invocation-count-for-turbofan=50000", "--invocation-count-for-osr=3000"];
