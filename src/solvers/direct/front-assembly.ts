import { matrixOfPlace, rowOfPlace } from "../../kernels/rows.js";
import type { Elimination, Remainder } from "../../linalg/elimination.js";
import type { Task } from "../../runtime/task.js";
import { toSharedInt32 } from "../../support/arrays.js";
import { borderOf, numberingOf, type Piece } from "./pieces.js";

// A front that all threads work on is put together where it lies, by stretches of columns. The sums go in the order of
// `eliminateFronts`, and so get its bits.

/** Its columns are `stride` apart. Its first `summed` rows and columns are complete. */
export interface Front {
  readonly values: Float64Array;
  readonly labels: Int32Array;
  readonly stride: number;
  readonly summed: number;
}

/** The unknowns of a piece's one front. */
interface Outline {
  /** The rank of each number that `labels` has. */
  readonly ranks: Int32Array;
  readonly labels: Int32Array;
  readonly summed: number;
  /** The remainders below it, with the front's rows and columns for labels. */
  readonly children: readonly Remainder[];
}

/** `placeOfRank` gets the place in the front of each of its unknowns that has not been delayed. */
export function outlineOf(
  whole: Elimination,
  piece: Piece,
  below: readonly Remainder[],
  placeOfRank: Int32Array,
): Outline {
  const numbering = numberingOf(whole, piece, below);
  const [own, border] = [numbering.ranks.subarray(0, numbering.own), borderOf(whole.analysis, piece.last)];
  const children = below.toReversed();
  const [rows, columns] = [0, 1].map((half) => {
    const delayed = children.flatMap(({ labels, delayed }) => [
      ...labels.subarray((half * labels.length) / 2).subarray(0, delayed),
    ]);
    return [...own, ...delayed, ...border];
  });
  const places = [rows, columns].map((ranks) => new Map(ranks.map((rank, place) => [rank, place])));
  for (const [place, rank] of rows.entries()) placeOfRank[rank] = place;
  const placed = (labels: Int32Array): Int32Array =>
    toSharedInt32(labels.map((rank, k) => places[2 * k < labels.length ? 0 : 1].get(rank) as number));
  return {
    ranks: numbering.ranks,
    labels: Int32Array.from([...rows, ...columns], (rank) => numbering.numberOf(rank)),
    summed: rows.length - border.length,
    children: children.map((child) => ({ ...child, labels: placed(child.labels) })),
  };
}

/** One of `count` stretches of a front's columns. */
export function columnsOf({ labels }: Front, index: number, count: number): [from: number, end: number] {
  const size = labels.length / 2;
  return [Math.floor((index * size) / count), Math.floor(((index + 1) * size) / count)];
}

interface Assembly {
  readonly whole: Elimination;
  readonly piece: Piece;
  readonly front: Front;
  readonly children: readonly Remainder[];
  readonly placeOfRank: Int32Array;
  readonly count: number;
}

/** Adds the matrix entries that no earlier front has taken. */
function addEntries({ whole, piece, front, placeOfRank }: Assembly, from: number, end: number): void {
  const { order, rank, frontStart, useStart, uses, mirror } = whole.analysis;
  const { map, pattern, values } = whole.matrix;
  const [{ rowCount, rowStart, columns }, { copies }, { scaling, pinned = [] }] = [pattern, map, whole];
  const [first, later, { values: out, stride }] = [frontStart[piece.last], frontStart[piece.last + 1], front];
  for (let i = 0; i < later - first; i++) {
    const unknown = order[first + i];
    const hasColumn = i >= from && i < end;
    for (let use = useStart[unknown]; use < useStart[unknown + 1]; use++) {
      const row = rowOfPlace(uses[use], rowCount);
      const matrix = matrixOfPlace(uses[use], rowCount, columns.length);
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const other = copies[uses[use] + 4 * (columns[k] - row)];
        if (rank[other] < first) continue;
        const place = placeOfRank[rank[other]];
        const factor = scaling[unknown] * scaling[other];
        if (place >= from && place < end) out[place * stride + i] += factor * values[matrix + 4 * k];
        if (hasColumn && rank[other] >= later) out[i * stride + place] += factor * values[matrix + 4 * mirror[k]];
      }
    }
    if (hasColumn && pinned.includes(unknown)) out[i * stride + i] += out[i * stride + i] < 0 ? -1 : 1;
  }
}

function addRemainder({ values: out, stride }: Front, { labels, values }: Remainder, from: number, end: number): void {
  const size = labels.length / 2;
  for (let j = 0; j < size; j++) {
    if (labels[size + j] < from || labels[size + j] >= end) continue;
    for (let i = 0, to = stride * labels[size + j], at = j * size; i < size; i++) out[to + labels[i]] += values[at + i];
  }
}

export const assembleFrontTask: Task<Assembly, void> = {
  name: "assemble front",
  run(assembly, index): void {
    const { front, children, count } = assembly;
    const [from, end] = columnsOf(front, index, count);
    const zeros = new Float64Array(front.stride);
    for (let column = from; column < end; column++) front.values.set(zeros, column * front.stride);
    addEntries(assembly, from, end);
    for (const child of children) addRemainder(front, child, from, end);
  },
};
