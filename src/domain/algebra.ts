import type { SpaceSpec } from "../fem/macro-element.js";
import { macroElement } from "../fem/macro-element.js";
import { runInPlace } from "../linalg/run-kernel.js";
import { uncleared } from "../linalg/scratch.js";
import type { Task } from "../runtime/executor.js";
import { remember } from "../support/arrays.js";
import { digest } from "../support/digest.js";
import type { Ownership } from "./ownership.js";
import { offsetsOf } from "./ownership.js";
/** target += Σ factor · vector; with `replaces`, target = that sum. The target must not be among the terms. */
export interface Update<Operand> {
  readonly target: Operand;
  readonly terms: readonly (readonly [factor: number, vector: Operand])[];
  readonly replaces?: boolean;
}

interface OnParts {
  readonly spec: SpaceSpec;
  readonly ownership: Ownership;
}

export interface Algebra extends OnParts {
  readonly updates: readonly Update<Float64Array>[];
  /** Inner products, taken after the updates. */
  readonly dots: readonly (readonly [Float64Array, Float64Array])[];
  /** If given, each term of those is multiplied by its entry. */
  readonly weights?: Float64Array;
}

/** Pieces of this many values stay in the cache while all operations pass over them. */
const PIECE = 1 << 14;

/** Works on one part. Returns each inner product for each component. */
export const algebraTask: Task<Algebra, Float64Array> = {
  name: "algebra",
  run({ spec, ownership, updates, dots, weights }, part): Float64Array {
    const offsets = offsetsOf(ownership, spec);
    const { length: components } = macroElement(spec).components;
    const sums = new Float64Array(dots.length * components);
    const room = Math.min(PIECE, offsets.first(part + 1) - offsets.first(part));
    const weighted = weights && uncleared(room);
    const rooms = new Map<Float64Array, Float64Array>();
    for (let c = 0; c < components; c++) {
      for (let from = offsets.first(part, c), end = offsets.first(part, c + 1); from < end; from += PIECE) {
        const length = Math.min(PIECE, end - from);
        const loaded = new Set<Float64Array>();
        const pieceOf = (vector: Float64Array, isCleared = false): Float64Array => {
          const piece = remember(rooms, vector, () => uncleared(room));
          if (isCleared) runInPlace("clear", piece, 8 * length);
          else if (!loaded.has(vector)) piece.set(vector.subarray(from, from + length));
          loaded.add(vector);
          return piece;
        };
        for (const { target, terms, replaces } of updates) {
          const piece = pieceOf(target, replaces);
          for (const [factor, vector] of terms) runInPlace("addScaled", piece, pieceOf(vector), length, factor);
          target.set(piece.subarray(0, length), from);
        }
        for (const [k, [a, b]] of dots.entries()) {
          if (weights && weighted) {
            weighted.set(pieceOf(a));
            runInPlace("multiplyEntries", weighted, pieceOf(weights), length);
          }
          sums[k * components + c] += runInPlace("dot", weighted ?? pieceOf(a), pieceOf(b), length);
        }
      }
    }
    return sums;
  },
};

export const checksumTask: Task<OnParts & { readonly values: Float64Array }, string> = {
  name: "checksum",
  run: ({ spec, ownership, values }, part) => digest(offsetsOf(ownership, spec).partOf(values, part)),
};
