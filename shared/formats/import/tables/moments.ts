/** The mean and the sample covariance, in one pass. Welford's updates keep their digits under a large offset. */
export class Moments {
  count = 0;
  readonly mean: Float64Array;
  /** Sums of products of deviations: row i holds columns 0 to i. */
  private readonly products: Float64Array[];
  private readonly step: Float64Array;

  constructor(size: number) {
    this.mean = new Float64Array(size);
    this.step = new Float64Array(size);
    this.products = Array.from({ length: size }, (_, i) => new Float64Array(i + 1));
  }

  add(values: readonly number[]): void {
    const { mean, step, products } = this;
    const count = ++this.count;
    for (let i = 0; i < mean.length; i++) {
      step[i] = values[i] - mean[i];
      mean[i] += step[i] / count;
      const weight = (step[i] * (count - 1)) / count;
      const row = products[i];
      for (let j = 0; j <= i; j++) row[j] += weight * step[j];
    }
  }

  /** With the divisor n - 1, like COVARIANCE.S in a spreadsheet. */
  covariance(): number[][] {
    const { products, count } = this;
    return products.map((_, i) =>
      products.map((_, j) => products[Math.max(i, j)][Math.min(i, j)] / (count - 1)),
    );
  }
}
