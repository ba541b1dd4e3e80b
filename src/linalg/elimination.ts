import {
  delayedOnTop,
  FACTORS,
  HEAP,
  LABELS,
  NEXT_FRONT,
  PIVOTS,
  pushRemainder,
  STACK,
  sizeOnTop,
  WANTED,
} from "../kernels/multifrontal.js";
import { HEAP_MARGIN } from "../kernels/panel.js";
import type { Analysis } from "./analysis.js";
import type { CellwiseMatrix } from "./cellwise.js";
import { placed, runInPlace, runKernel, scratchIntegers, scratchSingles } from "./run-kernel.js";
import { isScratch, scratch, uncleared } from "./scratch.js";

// The numeric phase of the direct solver, on a whole tree of fronts or on a piece of one. It works in scratch memory.

/** Consecutive fronts, as `eliminateFronts` writes them. */
export interface Slab {
  readonly labels: Int32Array;
  readonly values: Float32Array | Float64Array;
}

/** A Schur complement, by columns. Its `labels` are the unknowns of its rows and then of its columns, the `delayed` ones first. */
export interface Remainder {
  readonly labels: Int32Array;
  readonly delayed: number;
  readonly values: Float64Array;
}

export interface PivotOptions {
  /** Unknowns whose scaled diagonal is raised by one, which makes a matrix with a known null vector regular. */
  readonly pinned?: readonly number[];
  /** A scaled pivot below this counts as zero. */
  readonly negligible?: number;
  /** Store the factors in single precision, which is enough for a preconditioner. They are computed in double. */
  readonly isSingle?: boolean;
}

/** The matrix is scaled, so a smaller pivot is what rounding has left of a zero. */
export const NEGLIGIBLE = 1e-13;

export interface Elimination extends PivotOptions {
  /** Every entry of its pattern has a value. */
  readonly matrix: CellwiseMatrix;
  readonly analysis: Omit<Analysis, "bytes">;
  readonly scaling: Float64Array;
  /** What the children of the first front have left, if they were eliminated elsewhere. */
  readonly children?: readonly Remainder[];
}

/** Factors pass through scratch memory a slab at a time, so their size is not bound by that of WebAssembly memory. */
const SLAB_LENGTH = 1 << 21;

/** A matrix as the kernels read it by rows. */
type ByRows = readonly [
  Int32Array,
  Int32Array,
  Int32Array,
  Int32Array,
  number,
  Int32Array,
  Int32Array,
  Int32Array,
  Float64Array,
];

function byRows({ matrix: { map, pattern, values }, analysis }: Elimination, put = placed): ByRows {
  const tables = [put(analysis.rank), put(analysis.useStart), put(analysis.uses), put(map.copies)] as const;
  const entries = [put(pattern.rowStart), put(pattern.columns), put(analysis.mirror), put(values)] as const;
  return [...tables, pattern.rowCount, ...entries] as const;
}

/** Fresh memory for a copy of more values costs more than WebAssembly gains. */
const MAX_COPIED_VALUES = 1 << 22;

/** Fills `scaling` with factors d such that the pivots of d·A·d are near one. */
export function equilibrate(job: Elimination): void {
  const { map, values } = job.matrix;
  if (values.length > MAX_COPIED_VALUES && !isScratch(values))
    runInPlace("equilibrate", job.scaling, map.size, ...byRows(job, (array) => array));
  else runKernel("equilibrate", job.scaling, map.size, ...byRows(job));
}

/** The sizes that the elimination needs if no pivot is delayed. */
function expectedRoom({ analysis, children = [] }: Elimination): { heap: number; labels: number; factors: number } {
  const { frontStart, childCount, borderStart } = analysis;
  const room = { heap: 0, labels: 0, factors: 0 };
  const bases = children.map(() => HEAP_MARGIN);
  let top = children.reduce((end, { values }) => end + values.length, HEAP_MARGIN);
  for (let front = 0; front < childCount.length; front++) {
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

/** Eliminates all fronts, and hands their slabs to `keep`, which must copy them. Returns what the last front leaves. */
export function eliminate(job: Elimination, keep: (slab: Slab) => void): Remainder & { readonly pivots: number } {
  const { analysis, pinned = [], negligible = NEGLIGIBLE, isSingle = false, children = [] } = job;
  const { order, frontStart, childCount, borderStart, borders } = analysis;
  const { size } = job.matrix.map;
  const tree = [placed(frontStart), placed(childCount), placed(borderStart), placed(borders), placed(order)] as const;
  const [isPinned, rowPlace, columnPlace, state, progress] = [size, size, size, WANTED + FACTORS + 1, 2].map(
    scratchIntegers,
  );
  for (const unknown of pinned) isPinned[unknown] = 1;
  const byUnknown = [placed(job.scaling), isPinned, rowPlace, columnPlace] as const;
  const fixed = [
    Number(isSingle),
    childCount.length,
    ...tree,
    ...byRows(job),
    ...byUnknown,
    negligible,
    progress,
  ] as const;

  const expected = expectedRoom(job);
  const newSlab = isSingle ? scratchSingles : scratch;
  let heap = uncleared(Math.ceil(1.1 * expected.heap));
  let stack = scratchIntegers(4 * size + 64);
  let labels = scratchIntegers(Math.min(SLAB_LENGTH, Math.ceil(1.1 * expected.labels)));
  let factors = newSlab(Math.min(SLAB_LENGTH, Math.ceil(1.1 * expected.factors)));
  state[HEAP] = HEAP_MARGIN;
  for (const child of children) {
    const count = child.labels.length / 2;
    heap.set(child.values, state[HEAP]);
    pushRemainder(state, stack, child.labels, 0, count, count, child.delayed);
  }
  for (;;) {
    const room = Int32Array.of(0, 0, heap.length, stack.length, labels.length, factors.length);
    runKernel("eliminateFronts", state, room, heap, stack, labels, factors, ...fixed);
    if (state[LABELS] > 0)
      keep({ labels: labels.subarray(0, state[LABELS]), values: factors.subarray(0, state[FACTORS]) });
    if (state[NEXT_FRONT] === childCount.length) break;

    heap = enlarged(heap, state[WANTED + HEAP], uncleared);
    stack = enlarged(stack, state[WANTED + STACK], scratchIntegers);
    labels = enlarged(labels, state[WANTED + LABELS] - state[LABELS], scratchIntegers);
    if (state[WANTED + FACTORS] - state[FACTORS] > factors.length)
      factors = newSlab(Math.ceil(1.5 * (state[WANTED + FACTORS] - state[FACTORS])));
    state[LABELS] = state[FACTORS] = 0;
  }
  const rest = sizeOnTop(state, stack);
  return {
    pivots: state[PIVOTS],
    labels: stack.subarray(0, 2 * rest),
    delayed: delayedOnTop(state, stack),
    values: heap.subarray(state[HEAP] - rest * rest, state[HEAP]),
  };
}

type MemoryKind = ArrayBufferConstructor | SharedArrayBufferConstructor;

/** Room for a slab's values: `spare` if they fit. Pivoting changes their number a little, hence the slack. */
export function slabMemory(bytes: number, spare: ArrayBufferLike | undefined, Memory: MemoryKind): ArrayBufferLike {
  return spare && spare.byteLength >= bytes ? spare : new Memory(Math.ceil(1.05 * bytes));
}

/** A lasting copy of a slab's values. */
export function keptValues(
  values: Slab["values"],
  spare: ArrayBufferLike | undefined,
  Memory: MemoryKind,
): Slab["values"] {
  const buffer = slabMemory(values.byteLength, spare, Memory);
  const copy =
    values instanceof Float32Array
      ? new Float32Array(buffer, 0, values.length)
      : new Float64Array(buffer, 0, values.length);
  copy.set(values);
  return copy;
}

const isSingleIn = ({ values }: Slab): number => Number(values instanceof Float32Array);

/** y = L⁻¹ y, on scratch arrays. */
export function substituteForward(slabs: readonly Slab[], y: Float64Array): void {
  const work = uncleared(y.length + 1);
  for (const slab of slabs)
    runKernel("substituteForward", y, slab.labels, slab.labels.length, slab.values, isSingleIn(slab), work);
}

/** x = U⁻¹ y, where `x` already has the unknowns that the slabs leave. */
export function substituteBack(slabs: readonly Slab[], x: Float64Array, y: Float64Array): void {
  const work = uncleared(y.length + 1);
  for (const slab of slabs.toReversed()) {
    const { labels, values } = slab;
    runKernel("substituteBack", x, y, labels, labels.length, values, isSingleIn(slab), values.length, work);
  }
}
