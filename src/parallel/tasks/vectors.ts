import { addScaled, dot } from "../../linalg/vector.js";
import { digest } from "../../support/digest.js";
import { addHalo, type Output } from "../exchange.js";
import type { Task } from "../executor.js";
import type { Layout } from "../layout.js";

/** Vectors are cut into chunks of a fixed length, so that sums do not depend on the number of workers. */
export const CHUNK_LENGTH = 1 << 15;

const chunkOf = (vector: Float64Array, index: number): Float64Array =>
  vector.subarray(index * CHUNK_LENGTH, (index + 1) * CHUNK_LENGTH);

/** target += Σ factor · vector; with `replace`, target = that sum. */
export interface Update {
  readonly target: Float64Array;
  readonly terms: readonly (readonly [factor: number, vector: Float64Array])[];
  readonly replace?: boolean;
}

export interface Algebra {
  readonly updates?: readonly Update[];
  /** Inner products, taken after the updates. */
  readonly dots?: readonly (readonly [Float64Array, Float64Array])[];
}

export const algebraTask: Task<Algebra, number[]> = {
  name: "algebra",
  run({ updates = [], dots = [] }, index): number[] {
    for (const { target, terms, replace } of updates) {
      const chunk = chunkOf(target, index);
      if (replace) chunk.fill(0);
      for (const [factor, vector] of terms) addScaled(chunk, factor, chunkOf(vector, index));
    }
    return dots.map(([a, b]) => dot(chunkOf(a, index), chunkOf(b, index)));
  },
};

export const digestTask: Task<Float64Array, string> = {
  name: "checksum",
  run: (vector, index) => digest(chunkOf(vector, index)),
};

export interface HaloSums {
  readonly layout: Layout;
  readonly outputs: readonly Output[];
  readonly pieces: number;
}

/** Adds one piece of each halo to its field. All copies of an entity fall in the same piece. */
export const haloTask: Task<HaloSums, void> = {
  name: "halo",
  run({ layout, outputs, pieces }, index): void {
    const { haloTargets } = layout;
    const [first, last] = [index, index + 1].map((piece) => {
      let copy = Math.floor((piece * haloTargets.length) / pieces);
      while (copy > 0 && copy < haloTargets.length && haloTargets[copy] === haloTargets[copy - 1]) copy++;
      return copy;
    });
    for (const output of outputs) addHalo(layout, output, first, last);
  },
};
