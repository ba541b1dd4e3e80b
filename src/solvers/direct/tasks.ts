import {
  type Elimination,
  eliminate,
  keptValues,
  type Remainder,
  type Slab,
  slabMemory,
  substituteBack,
  substituteForward,
} from "../../linalg/elimination.js";
import { uncleared } from "../../linalg/scratch.js";
import { zeroAt } from "../../linalg/vector.js";
import type { Task } from "../../runtime/task.js";
import { sharedFloat64, toSharedInt32 } from "../../support/arrays.js";
import { columnsOf, type Front } from "./front-assembly.js";
import { extract, type Piece } from "./pieces.js";

// What a thread does for one piece of the tree. All that lasts lies in shared memory, where any thread may go on with it.

export interface PieceFactors {
  /** The rank of each unknown that the slabs name. */
  readonly ranks: Int32Array;
  readonly slabs: readonly Slab[];
  /** The rows, and then the columns, that the piece leaves to later ones. */
  readonly left: Int32Array;
  readonly pivots: number;
}

export interface Eliminated {
  readonly factors: PieceFactors;
  /** Its labels are ranks. */
  readonly remainder: Remainder;
}

export interface Order {
  readonly piece: Piece;
  readonly children: readonly Remainder[];
  /** Where its Schur complement goes, unless delayed pivots make that too large. */
  readonly room: Float64Array;
  /** Slabs that are of no more use. */
  readonly spares: readonly Slab[];
}

function eliminated(
  ranks: Int32Array,
  slabs: Slab[],
  pivots: number,
  { labels, delayed, values }: Remainder,
): Eliminated {
  return {
    factors: { ranks: toSharedInt32(ranks), slabs, left: toSharedInt32(labels), pivots },
    remainder: { labels: toSharedInt32(labels.map((label) => ranks[label])), delayed, values },
  };
}

const roomFor = (length: number, { room }: Order): Float64Array =>
  length <= room.length ? room.subarray(0, length) : sharedFloat64(length);

export const eliminateTask: Task<{ whole: Elimination; orders: readonly Order[] }, Eliminated> = {
  name: "eliminate",
  run({ whole, orders }, index): Eliminated {
    const order = orders[index];
    const { job, ranks } = extract(whole, order.piece, order.children);
    const slabs: Slab[] = [];
    const { pivots, ...left } = eliminate(job, ({ labels, values }) => {
      const spare = order.spares[slabs.length]?.values.buffer;
      slabs.push({ labels: toSharedInt32(labels), values: keptValues(values, spare, SharedArrayBuffer) });
    });
    const values = roomFor(left.values.length, order);
    values.set(left.values);
    return eliminated(ranks, slabs, pivots, { ...left, values });
  },
};

/** A front with its pivots, and the memory to which it goes. */
interface Unloading {
  readonly front: Front;
  readonly pivots: number;
  readonly slab: Float64Array;
  readonly remainder: Remainder;
}

/** Copies one of `count` stretches of its columns. The factors are laid out as `eliminateFronts` does it. */
export const unloadFrontTask: Task<Unloading & { readonly count: number }, void> = {
  name: "unload front",
  run({ front, pivots, slab, remainder, count }, index): void {
    const [{ values, labels, stride }, [from, end]] = [front, columnsOf(front, index, count)];
    const size = labels.length / 2;
    const rest = size - pivots;
    for (let column = from; column < end; column++) {
      const entries = values.subarray(column * stride, column * stride + size);
      if (column < pivots) slab.set(entries, column * size);
      else {
        slab.set(entries.subarray(0, pivots), pivots * size + (column - pivots) * pivots);
        remainder.values.set(entries.subarray(pivots), (column - pivots) * rest);
      }
    }
  },
};

/** Where a front goes once it has its pivots, and what it will be there. */
export function unloadingOf(front: Front, pivots: number, ranks: Int32Array, order: Order): Unloading & Eliminated {
  const size = front.labels.length / 2;
  const length = pivots * (2 * size - pivots);
  const memory = slabMemory(8 * length, order.spares[0]?.values.buffer, SharedArrayBuffer);
  const slab = {
    labels: toSharedInt32([pivots, size, ...front.labels, size]),
    values: new Float64Array(memory, 0, length),
  };
  const labels = front.labels.filter((_, k) => k % size >= pivots);
  const values = roomFor((size - pivots) ** 2, order);
  const result = eliminated(ranks, [slab], pivots, { labels, delayed: front.summed - pivots, values });
  return { ...result, front, pivots, slab: slab.values };
}

export interface Substitution {
  readonly pieces: readonly PieceFactors[];
  /** By rank. */
  readonly y: Float64Array;
  readonly x: Float64Array;
}

function gathered(vector: Float64Array, ranks: Int32Array): Float64Array {
  const values = uncleared(ranks.length);
  for (let k = 0; k < ranks.length; k++) values[k] = vector[ranks[k]];
  return values;
}

/** Other pieces of the stage read and change what is `left`, so that is not stored. */
function store(vector: Float64Array, values: Float64Array, ranks: Int32Array, left: Int32Array): void {
  const isLeft = new Uint8Array(ranks.length);
  for (let k = 0; k < left.length; k++) isLeft[left[k]] = 1;
  for (let k = 0; k < ranks.length; k++) if (isLeft[k] === 0) vector[ranks[k]] = values[k];
}

/** y = L⁻¹ y on a piece's pivots. Returns what is to be added to the rows that it leaves. */
export const forwardTask: Task<Substitution, Float64Array> = {
  name: "forward",
  run({ pieces, y }, index): Float64Array {
    const { ranks, slabs, left } = pieces[index];
    const [own, rows] = [gathered(y, ranks), left.subarray(0, left.length / 2)];
    zeroAt(own, rows);
    substituteForward(slabs, own);
    store(y, own, ranks, rows);
    return Float64Array.from(rows, (row) => own[row]);
  },
};

/** x = U⁻¹ y on a piece's pivots. */
export const backTask: Task<Substitution, void> = {
  name: "back",
  run({ pieces, x, y }, index): void {
    const { ranks, slabs, left } = pieces[index];
    const own = gathered(x, ranks);
    substituteBack(slabs, own, gathered(y, ranks));
    store(x, own, ranks, left.subarray(left.length / 2));
  },
};
