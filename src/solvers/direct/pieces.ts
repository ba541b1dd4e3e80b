import { LANES } from "../../kernels/lane-layout.js";
import type { Analysis } from "../../linalg/analysis.js";
import type { Elimination, Remainder } from "../../linalg/elimination.js";
import { scratchIntegers, unclearedIntegers } from "../../linalg/run-kernel.js";
import { scratch, uncleared } from "../../linalg/scratch.js";
import { total } from "../../linalg/vector.js";
import { indices, range } from "../../support/arrays.js";

// The tree of fronts is cut into pieces: whole subtrees at some depth, and single fronts above. Between pieces, an unknown
// goes by its rank in the order of elimination.

export interface Piece {
  /** Its fronts are `first` up to `last`, which is its root. */
  readonly first: number;
  readonly last: number;
  /** The positions of the pieces below it, in the stage before its own. */
  readonly children: readonly number[];
  readonly operations: number;
}

/** A subtree of fewer operations takes less time than moving its results would. */
const LEAST_OPERATIONS = 2.5e7;
/** Enough subtrees for a server's cores. */
const MAX_DEPTH = 6;

export function borderOf({ borderStart, borders }: Elimination["analysis"], front: number): Int32Array {
  return borders.subarray(borderStart[front], borderStart[front + 1]);
}

/** For each front, the first of its subtree, and the floating-point operations of all fronts before it. */
function survey({ frontStart, childCount, borderStart }: Analysis): { firsts: Int32Array; before: Float64Array } {
  const [firsts, before] = [new Int32Array(childCount.length), new Float64Array(childCount.length + 1)];
  for (let front = 0; front < firsts.length; front++) {
    const rest = borderStart[front + 1] - borderStart[front];
    before[front + 1] = before[front] + (2 / 3) * ((frontStart[front + 1] - frontStart[front] + rest) ** 3 - rest ** 3);
    firsts[front] = front;
    for (let child = 0; child < childCount[front]; child++) firsts[front] = firsts[firsts[front] - 1];
  }
  return { firsts, before };
}

/** The pieces by stage, from the leaves to the root. Those of one stage are independent. They follow from the tree alone. */
export function stagesOf(analysis: Analysis): Piece[][] {
  const { firsts, before } = survey(analysis);
  const operations = before[firsts.length];
  const depth = Math.max(0, Math.min(MAX_DEPTH, Math.floor(Math.log2(operations / LEAST_OPERATIONS / 2))));
  const stages = range(depth + 1).map((): Piece[] => []);
  const cut = (last: number, stage: number): number => {
    const roots: number[] = [];
    for (let child = last - 1; stage > 0 && child >= firsts[last]; child = firsts[child] - 1) roots.unshift(child);
    const children = roots.map((root) => cut(root, stage - 1));
    const first = stage > 0 ? last : firsts[last];
    return stages[stage].push({ first, last, children, operations: before[last + 1] - before[first] }) - 1;
  };
  cut(firsts.length - 1, depth);
  // With the largest pieces first, the threads end a stage together.
  let places: number[] = [];
  return stages.map((pieces) => {
    const sorted = pieces.toSorted((a, b) => b.operations - a.operations);
    const linked = sorted.map((piece) => ({ ...piece, children: piece.children.map((child) => places[child]) }));
    places = pieces.map((piece) => sorted.indexOf(piece));
    return linked;
  });
}

/** Room for a Schur complement with some delayed pivots. */
const lengthFor = (border: Int32Array): number => Math.ceil(1.05 * border.length + 8) ** 2;

/**
 * By stage and piece, where its Schur complement starts and ends in one array. It takes the place of those below it,
 * which have been read by then. The root's stretch is the whole array.
 */
export function stretchesOf(analysis: Analysis, stages: readonly Piece[][]): [from: number, end: number][][] {
  const lengths: number[][] = [];
  for (const [stage, pieces] of stages.entries()) {
    const ofChildren = ({ children }: Piece): number => total(children.map((child) => lengths[stage - 1][child]));
    lengths.push(pieces.map((piece) => Math.max(lengthFor(borderOf(analysis, piece.last)), ofChildren(piece))));
  }
  const stretches = stages.map((): [number, number][] => []);
  const place = (stage: number, k: number, from: number): number => {
    stages[stage][k].children.reduce((start, child) => place(stage - 1, child, start), from);
    stretches[stage][k] = [from, from + lengths[stage][k]];
    return from + lengths[stage][k];
  };
  place(stages.length - 1, 0, 0);
  return stretches;
}

/** A piece's unknowns by their ranks: its own, those of its border, and those that the pieces below have delayed. */
class PieceNumbering {
  readonly ranks: Int32Array;
  private readonly later = new Map<number, number>();

  constructor(
    readonly from: number,
    readonly own: number,
    border: Int32Array,
    children: readonly Remainder[],
  ) {
    const delayed = children.flatMap(({ labels }) => [...labels.filter((rank) => rank < from)]);
    for (const rank of [...border, ...delayed]) if (!this.later.has(rank)) this.later.set(rank, own + this.later.size);
    this.ranks = new Int32Array(own + this.later.size);
    for (let k = 0; k < own; k++) this.ranks[k] = from + k;
    this.ranks.set([...this.later.keys()], own);
  }

  /** One further number stands for all unknowns that the piece does not have. */
  numberOf(rank: number): number {
    return rank >= this.from && rank < this.from + this.own
      ? rank - this.from
      : (this.later.get(rank) ?? this.ranks.length);
  }
}

export function numberingOf(
  { analysis }: Elimination,
  { first, last }: Piece,
  below: readonly Remainder[],
): PieceNumbering {
  const from = analysis.frontStart[first];
  return new PieceNumbering(from, analysis.frontStart[last + 1] - from, borderOf(analysis, last), below);
}

/** The groups of cells that have the piece's own unknowns, as a matrix in its numbering, with the uses of those unknowns. */
function matrixOf(
  { matrix, analysis }: Elimination,
  numbering: PieceNumbering,
): Pick<Elimination, "matrix"> & Pick<Analysis, "useStart" | "uses"> {
  const { map, pattern } = matrix;
  const { from, own, ranks } = numbering;
  const [places, entries] = [LANES * pattern.rowCount, LANES * pattern.columns.length];
  const useStart = scratchIntegers(ranks.length + 2);
  for (let k = 0; k < own; k++) {
    const unknown = analysis.order[from + k];
    useStart[k + 1] = useStart[k] + analysis.useStart[unknown + 1] - analysis.useStart[unknown];
  }
  const [uses, positions] = [unclearedIntegers(useStart[own]), scratchIntegers(map.groups)];
  const groups: number[] = [];
  for (let k = 0; k < own; k++) {
    for (let at = useStart[k], use = analysis.useStart[analysis.order[from + k]]; at < useStart[k + 1]; at++, use++) {
      const group = Math.floor(analysis.uses[use] / places);
      positions[group] ||= groups.push(group);
      uses[at] = analysis.uses[use] + (positions[group] - 1 - group) * places;
    }
  }
  const [copies, values] = [unclearedIntegers(groups.length * places), uncleared(groups.length * entries)];
  for (let k = 0; k < groups.length; k++) {
    values.set(matrix.values.subarray(groups[k] * entries, (groups[k] + 1) * entries), k * entries);
    for (let place = 0; place < places; place++) {
      const unknown = map.copies[groups[k] * places + place];
      const rank = unknown < 0 ? -1 : analysis.rank[unknown];
      copies[k * places + place] = rank < from ? ranks.length : numbering.numberOf(rank);
    }
  }
  return {
    matrix: { pattern, values, map: { size: ranks.length + 1, groups: groups.length, copies } },
    useStart,
    uses,
  };
}

/** A piece as a small problem of its own, in scratch memory, with the rank of each of its unknowns. */
export function extract(
  whole: Elimination,
  piece: Piece,
  below: readonly Remainder[],
): { job: Elimination; ranks: Int32Array } {
  const { order, rank, frontStart, childCount, borderStart, borders, mirror } = whole.analysis;
  const numbering = numberingOf(whole, piece, below);
  const [{ first, last }, { from, ranks, own }] = [piece, numbering];
  const renumbered = (list: Int32Array): Int32Array => list.map((one) => numbering.numberOf(one));
  const { matrix, useStart, uses } = matrixOf(whole, numbering);
  const scaling = scratch(matrix.map.size);
  for (let k = 0; k < ranks.length; k++) scaling[k] = whole.scaling[order[ranks[k]]];
  const analysis = {
    order: indices(matrix.map.size),
    rank: indices(matrix.map.size).fill(-1, ranks.length),
    frontStart: frontStart.slice(first, last + 2).map((start) => start - from),
    childCount: childCount.subarray(first, last + 1),
    borderStart: borderStart.slice(first, last + 2).map((start) => start - borderStart[first]),
    borders: renumbered(borders.subarray(borderStart[first], borderStart[last + 1])),
    useStart,
    uses,
    mirror,
  };
  const pinned = whole.pinned?.map((unknown) => numbering.numberOf(rank[unknown])).filter((number) => number < own);
  const children = below.map((child) => ({ ...child, labels: renumbered(child.labels) }));
  return { job: { ...whole, matrix, analysis, scaling, pinned, children }, ranks };
}
