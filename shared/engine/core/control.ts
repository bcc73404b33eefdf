/** How far a long call has come. */
export interface Progress {
  /** The counted work spent so far, in the units of `budget`. */
  work: number;
  /** Proven bounds on the index, or on chi for the flexibility test; null where there is none yet. */
  bounds?: { lower: number | null; upper: number | null };
  /** Samples tested, or levels ranked, out of `total`. */
  done?: number;
  total?: number;
}

/** Options that every function of the library takes beside those of its call. They are not JSON. */
export interface Control {
  /** Cancels the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called now and then during long work. */
  onProgress?: (progress: Progress) => void;
}
