import type { Analysis } from "./analysis.js";
import { type CellwiseMatrix, spelledOut } from "./cellwise.js";
import {
  eliminate,
  equilibrate,
  keptValues,
  type PivotOptions,
  type Slab,
  substituteBack,
  substituteForward,
} from "./elimination.js";
import { placed } from "./run-kernel.js";
import { scratch, withScratch } from "./scratch.js";
import { multiplyEntries } from "./vector.js";

export interface FactorOptions extends PivotOptions {
  /** Factors that are of no more use. The new ones take their memory, which is quicker than touching fresh pages. */
  readonly replaced?: Factors;
}

/** The LU factors of a scaled sparse matrix, on one thread. */
export class Factors {
  /** Unknowns for which no pivot was found. If there are any, the matrix is singular and `solve` sets them to zero. */
  readonly nullity: number;
  private readonly scaling: Float64Array;
  private readonly slabs: Slab[] = [];

  constructor(given: CellwiseMatrix, analysis: Analysis, options: FactorOptions = {}) {
    const spares = options.replaced?.slabs.splice(0) ?? [];
    const keep = ({ labels, values }: Slab): void => {
      this.slabs.push({
        labels: labels.slice(),
        values: keptValues(values, spares.shift()?.values.buffer, ArrayBuffer),
      });
    };
    this.scaling = new Float64Array(given.map.size);
    this.nullity = withScratch(() => {
      const matrix = spelledOut(given);
      const job = { ...options, matrix: { ...matrix, values: placed(matrix.values) }, analysis, scaling: this.scaling };
      withScratch(() => equilibrate(job));
      return analysis.order.length - eliminate(job, keep).pivots;
    });
  }

  get bytes(): number {
    return this.slabs.reduce(
      (bytes, { labels, values }) => bytes + labels.byteLength + values.byteLength,
      this.scaling.byteLength,
    );
  }

  /** x = A⁻¹ b on the analysed unknowns, and zero on the others. `x` may be `b`. */
  solve(b: Float64Array, x: Float64Array): void {
    withScratch(() => {
      const { scaling } = this;
      const [y, solution] = [scratch(scaling.length), scratch(scaling.length)];
      y.set(b);
      multiplyEntries(y, scaling);
      // The last slab is needed twice in a row, so it is copied once.
      const slabs = this.slabs.map((slab, k) =>
        k === this.slabs.length - 1 ? { labels: placed(slab.labels), values: placed(slab.values) } : slab,
      );
      substituteForward(slabs, y);
      substituteBack(slabs, solution, y);
      x.set(multiplyEntries(solution, scaling));
    });
  }
}
