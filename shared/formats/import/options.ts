export const IMPORT_FORMATS = ["model", "lp", "mps", "matpower"] as const;

/** A format that `importModel` reads. `model` is FlexIndex's own, as JSON or in the text form. */
export type ImportFormat = (typeof IMPORT_FORMATS)[number];

export const OUTAGES = ["branches", "generators", "all"] as const;

/** The elements of a grid that go out of service, one at a time. */
export type Outages = NonNullable<ImportOptions["outages"]>;

/** How to read a file, and what is random in it. */
export interface ImportOptions {
  /** Its extension tells the format. Without one that does, the content tells. */
  fileName?: string;
  /** Overrides the extension and the content. */
  format?: ImportFormat;
  /**
   * A CSV table of the random variables: name, mean, stdDev, and optionally negative and positive. A name is a
   * column or a row of an LP or MPS file, or `d[i]`, `g[k]` or `pmax[k]` of a grid. Without `mean`, it is the
   * file's own value.
   */
  random?: string | Uint8Array;
  /** A CSV table of observations, one column per random variable. It gives the mean and the covariance. */
  data?: string | Uint8Array;
  /** For a MATPOWER case: each positive load is random, with this share of its mean as its deviation. */
  spread?: number;
  /** For a MATPOWER case: writes the scenario `base`, and then one for the outage of each element in service. */
  outages?: "branches" | "generators" | "all";
  /** Values for the integer columns: a `name,value` table, or a solution file of HiGHS, Gurobi, CBC or SCIP. */
  fix?: string | Uint8Array;
  /** Makes continuous the integer columns that nothing fixes. The index is then only an upper bound. */
  relaxIntegers?: boolean;
  /** The encoding of bytes that are neither UTF-8 nor UTF-16, such as `windows-1250`. */
  encoding?: string;
  /** The decimal mark of the tables, where their numbers do not show it. */
  decimal?: "point" | "comma";
}
