/** Size limits that a host puts on a call. The library and the command line have none. */
export interface Limits {
  /** Random variables. */
  random: number;
  /** Variables of all kinds. */
  variables: number;
  /** With those that scenarios add. */
  constraints: number;
  scenarios: number;
  /** Mentions of variables in all the constraints together. */
  terms: number;
  /** Samples of `stochastic`. */
  samples: number;
  /** `maxRanks` of `rank`. */
  ranks: number;
  /** Counted work. A larger `budget` is lowered to this one, with a note. */
  budget: number;
  /** Numbers that the engine may hold in one matrix or cache, which bounds its memory. */
  matrixEntries: number;
}

export const NO_LIMITS: Limits = {
  random: Infinity,
  variables: Infinity,
  constraints: Infinity,
  scenarios: Infinity,
  terms: Infinity,
  samples: Infinity,
  ranks: Infinity,
  budget: Infinity,
  matrixEntries: Infinity,
};

/** How deep parentheses and powers may nest in an expression. This limit holds everywhere. */
export const MAX_NESTING = 64;

/** How many products of variables, powers and functions one constraint may hold. This limit holds everywhere. */
export const MAX_OPERATIONS = 1000;

/** The longest name of a variable or a constraint, in characters. This limit holds everywhere. */
export const MAX_NAME_LENGTH = 256;
