import { HEAP_MARGIN } from "../kernels/dense.js";
import { FACTORS, HEAP, LABELS, NEXT_FRONT, PIVOTS, STACK, WANTED } from "../kernels/multifrontal.js";
import type { Analysis } from "./analysis.js";
import type { CellwiseMatrix } from "./cellwise.js";
import { spelledOut } from "./cellwise.js";
import { placed, runKernel, scratchIntegers, scratchSingles } from "./run-kernel.js";
import { scratch, withScratch } from "./scratch.js";
import { multiplyEntries } from "./vector.js";

export interface FactorOptions {
  /** Unknowns whose scaled diagonal is raised by one, which makes a matrix with a known null vector regular. */
  readonly pinned?: readonly number[];
  /** A scaled pivot below this counts as zero. */
  readonly negligible?: number;
  /** Store the factors in single precision, which is enough for a preconditioner. They are computed in double. */
  readonly isSingle?: boolean;
  /** Factors that are of no more use. The new ones take their memory, which is quicker than touching fresh pages. */
  readonly replaced?: Factors;
}

/** Consecutive fronts, as `eliminateFronts` writes them. */
interface Slab {
  readonly labels: Int32Array;
  readonly values: Float32Array | Float64Array;
}

/** Factors pass through scratch memory a slab at a time, so their size is not bound by that of WebAssembly memory. */
const SLAB_LENGTH = 1 << 21;

/** The sizes that the elimination needs if no pivot is delayed. */
function expectedRoom({ frontStart, childCount, borderStart }: Analysis): {
  heap: number;
  labels: number;
  factors: number;
} {
  const room = { heap: 0, labels: 0, factors: 0 };
  const bases: number[] = [];
  for (let front = 0, top = HEAP_MARGIN; front < childCount.length; front++) {
    const own = frontStart[front + 1] - frontStart[front];
    const rest = borderStart[front + 1] - borderStart[front];
    room.heap = Math.max(room.heap, top + (own + rest + 1) ** 2 + HEAP_MARGIN);
    room.labels += 2 * (own + rest) + 3;
    room.factors += own * (own + 2 * rest);
    // A parent's Schur complement takes the place of its first child's.
    if (childCount[front] === 0) bases.push(top);
    else bases.length -= childCount[front] - 1;
    top = bases[bases.length - 1] + rest * rest;
  }
  return room;
}

function enlarged<T extends Float64Array | Int32Array>(array: T, wanted: number, allocate: (length: number) => T): T {
  if (wanted <= array.length) return array;
  const larger = allocate(Math.ceil(1.3 * wanted));
  larger.set(array);
  return larger;
}

/** A lasting copy of scratch values, in `spare` if they fit. Pivoting changes their number a little, hence the slack. */
function kept(values: Slab["values"], spare: ArrayBufferLike | undefined): Slab["values"] {
  const buffer =
    spare && spare.byteLength >= values.byteLength ? spare : new ArrayBuffer(Math.ceil(1.05 * values.byteLength));
  const copy =
    values instanceof Float32Array
      ? new Float32Array(buffer, 0, values.length)
      : new Float64Array(buffer, 0, values.length);
  copy.set(values);
  return copy;
}

/** The LU factors of a scaled sparse matrix. */
export class Factors {
  /** Unknowns for which no pivot was found. If there are any, the matrix is singular and `solve` sets them to zero. */
  readonly nullity: number;
  private readonly scaling: Float64Array;
  private readonly slabs: Slab[] = [];
  private readonly isSingle: number;

  constructor(matrix: CellwiseMatrix, analysis: Analysis, options: FactorOptions = {}) {
    this.scaling = new Float64Array(matrix.map.size);
    this.isSingle = Number(options.isSingle ?? false);
    this.nullity = analysis.order.length - withScratch(() => this.eliminate(spelledOut(matrix), analysis, options));
  }

  get bytes(): number {
    return this.slabs.reduce(
      (bytes, { labels, values }) => bytes + labels.byteLength + values.byteLength,
      this.scaling.byteLength,
    );
  }

  /** Returns the number of pivots. */
  private eliminate(
    { map, pattern, values }: CellwiseMatrix,
    analysis: Analysis,
    { pinned = [], negligible = 1e-13, replaced }: FactorOptions,
  ): number {
    const { order, rank, frontStart, childCount, borderStart, borders, useStart, uses, mirror } = analysis;
    const tree = [
      childCount.length,
      placed(frontStart),
      placed(childCount),
      placed(borderStart),
      placed(borders),
      placed(order),
    ] as const;
    const rows = [
      placed(rank),
      placed(useStart),
      placed(uses),
      placed(map.copies),
      pattern.rowCount,
      placed(pattern.rowStart),
      placed(pattern.columns),
      placed(mirror),
      placed(values),
    ] as const;
    runKernel("equilibrate", this.scaling, map.size, ...rows);
    const [isPinned, rowPlace, columnPlace, state] = [map.size, map.size, map.size, WANTED + FACTORS + 1].map(
      scratchIntegers,
    );
    for (const unknown of pinned) isPinned[unknown] = 1;
    const byUnknown = [placed(this.scaling), isPinned, rowPlace, columnPlace] as const;

    const spares = replaced?.slabs.splice(0) ?? [];
    const expected = expectedRoom(analysis);
    const newSlab = this.isSingle ? scratchSingles : scratch;
    let heap = scratch(Math.ceil(1.1 * expected.heap));
    let stack = scratchIntegers(4 * order.length + 64);
    let labels = scratchIntegers(Math.min(SLAB_LENGTH, Math.ceil(1.1 * expected.labels)));
    let factors = newSlab(Math.min(SLAB_LENGTH, Math.ceil(1.1 * expected.factors)));
    state[HEAP] = HEAP_MARGIN;
    for (;;) {
      const room = Int32Array.of(0, 0, heap.length, stack.length, labels.length, factors.length);
      runKernel(
        "eliminateFronts",
        state,
        room,
        heap,
        stack,
        labels,
        factors,
        this.isSingle,
        ...tree,
        ...rows,
        ...byUnknown,
        negligible,
      );
      if (state[LABELS] > 0)
        this.slabs.push({
          labels: labels.slice(0, state[LABELS]),
          values: kept(factors.subarray(0, state[FACTORS]), spares.shift()?.values.buffer),
        });
      if (state[NEXT_FRONT] === childCount.length) return state[PIVOTS];
      heap = enlarged(heap, state[WANTED + HEAP], scratch);
      stack = enlarged(stack, state[WANTED + STACK], scratchIntegers);
      labels = enlarged(labels, state[WANTED + LABELS] - state[LABELS], scratchIntegers);
      if (state[WANTED + FACTORS] - state[FACTORS] > factors.length)
        factors = newSlab(2 * (state[WANTED + FACTORS] - state[FACTORS]));
      state[LABELS] = state[FACTORS] = 0;
    }
  }

  /** x = A⁻¹ b on the analysed unknowns, and zero on the others. `x` may be `b`. */
  solve(b: Float64Array, x: Float64Array): void {
    withScratch(() => {
      const { scaling, isSingle } = this;
      const [y, solution, work] = [0, 1, 2].map(() => scratch(scaling.length));
      y.set(b);
      multiplyEntries(y, scaling);
      // The last slab is needed twice in a row, so it is copied once.
      const slabs = this.slabs.map((slab, k) =>
        k === this.slabs.length - 1 ? { labels: placed(slab.labels), values: placed(slab.values) } : slab,
      );
      for (const { labels, values } of slabs)
        runKernel("substituteForward", y, labels, labels.length, values, isSingle, work);
      for (const { labels, values } of slabs.reverse())
        runKernel("substituteBack", solution, y, labels, labels.length, values, isSingle, values.length, work);
      multiplyEntries(solution, scaling);
      x.set(solution);
    });
  }
}
