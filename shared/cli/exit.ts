/** The exit codes, with the words that `--help` and the docs use for them. */
export const EXIT = {
  answered: { code: 0, meaning: "The call has an answer, whichever it is" },
  input: { code: 1, meaning: "A file cannot be read or written, or is not a valid model" },
  usage: { code: 2, meaning: "A command, a flag or its value is wrong" },
  limit: { code: 3, meaning: "The call stopped early; the cause and what is proven so far are printed" },
  negative: {
    code: 4,
    meaning: "With --check: an infeasible mean or point, a failed test, or no center",
  },
  failure: { code: 5, meaning: "The solver, the server of --api, or FlexIndex itself failed" },
  cancelled: { code: 130, meaning: "Cancelled with Ctrl-C" },
} as const;

export type Outcome = keyof typeof EXIT;

/** Ends the command, with lines for standard error. */
export class Stop extends Error {
  readonly outcome: Outcome;
  readonly lines: string[];

  constructor(outcome: Outcome, ...lines: string[]) {
    super(lines.join("\n"));
    this.outcome = outcome;
    this.lines = lines;
  }
}
