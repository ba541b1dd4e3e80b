import type { SpaceSpec } from "../fem/macro-element.js";
import { macroElement } from "../fem/macro-element.js";
import { runInPlace } from "../linalg/run-kernel.js";
import { uncleared } from "../linalg/scratch.js";
import type { Batch, Task } from "../runtime/task.js";
import { remember } from "../support/arrays.js";
import { digest } from "../support/digest.js";
import { MIN_POOLED_VALUES } from "./exchange.js";
import type { Ownership } from "./ownership.js";
import { offsetsOf } from "./ownership.js";
/** target += Σ factor · vector; with `replaces`, target = that sum. The target must not be among the terms. */
export interface Update<Operand> {
  readonly target: Operand;
  readonly terms: readonly (readonly [factor: number, vector: Operand])[];
  readonly replaces?: boolean;
}

/** What is done to vectors, part by part. */
export interface Algebra<Operand> {
  readonly updates: readonly Update<Operand>[];
  /** Inner products, taken after the updates. */
  readonly dots: readonly (readonly [Operand, Operand])[];
  /** If given, each term of those is multiplied by its entry. */
  readonly weights?: Operand;
  /** One that a task of its own looks at, as for a checksum. */
  readonly examined?: Operand;
}

/** The same work on other operands. `isNew` tells of a target whose values do not matter. */
export function withOperands<A, B>(
  { updates, dots, weights, examined }: Algebra<A>,
  change: (operand: A, isNew?: boolean) => B,
): Algebra<B> {
  return {
    updates: updates.map(({ target, terms, replaces }) => ({
      terms: terms.map(([factor, vector]) => [factor, change(vector)] as const),
      target: change(target, replaces),
      replaces,
    })),
    dots: dots.map(([a, b]) => [change(a), change(b)] as const),
    weights: weights === undefined ? undefined : change(weights),
    examined: examined === undefined ? undefined : change(examined),
  };
}

export interface OnParts<Operand = Float64Array> extends Algebra<Operand> {
  readonly spec: SpaceSpec;
  readonly ownership: Ownership;
}

/** Examining a vector, as a hash does, takes about as long as so many sums. */
const PASSES_TO_EXAMINE = 4;

/** The batch for some algebra on `size` values: on all parts, or `only` on some. */
export function onParts<Result>(
  task: Task<OnParts, Result>,
  input: OnParts,
  { size, affinity, only }: { size: number; affinity?: string; only?: Int32Array },
): Omit<Batch<OnParts, Result>, "done"> {
  const { updates, dots, examined, ownership } = input;
  const passes = updates.reduce(
    (sum, { terms }) => sum + terms.length,
    dots.length + (examined ? PASSES_TO_EXAMINE : 0),
  );
  const count = only?.length ?? ownership.count;
  return { task, input, count, only, affinity, isLocal: count === 1 || passes * size < MIN_POOLED_VALUES };
}

/** Pieces of this many values stay in the cache while all operations pass over them. */
const PIECE = 1 << 14;

/** Works on one part. Returns each inner product for each component. */
export const algebraTask: Task<OnParts, Float64Array> = {
  name: "algebra",
  travels: "light",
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

export const checksumTask: Task<OnParts, string> = {
  name: "checksum",
  travels: "light",
  run: ({ spec, ownership, examined }, part) =>
    digest(offsetsOf(ownership, spec).partOf(examined as Float64Array, part)),
};
