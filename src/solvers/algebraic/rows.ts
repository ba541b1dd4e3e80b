import { NO_ROOM } from "../../kernels/algebraic/codes.js";
import { MAX_SHARED_DOUBLES, range } from "../../support/arrays.js";
import { SolveError } from "../../support/errors.js";
import type { Store } from "../store.js";

/** A sparse matrix, as src/kernels/algebraic describes it. Its parts leave gaps between their entries. */
export type Rows = readonly [bounds: Int32Array, columns: Int32Array, values: Float64Array];

/** Part `p` has the rows from `parts[p]` up to `parts[p + 1]`. */
export type Parts = Int32Array;

export function rowCount(parts: Parts): number {
  return parts[parts.length - 1];
}

export function sizesOf(parts: Parts): number[] {
  return range(parts.length - 1).map((part) => parts[part + 1] - parts[part]);
}

export function partsOf(sizes: readonly number[]): Parts {
  const parts = new Int32Array(sizes.length + 1);
  for (const [k, size] of sizes.entries()) parts[k + 1] = parts[k] + size;
  return parts;
}

/** About the mean length of a matrix's rows. */
export function meanRowLength([bounds]: Rows): number {
  const rows = bounds.length / 2;
  // About a thousand rows are sample enough.
  const step = Math.ceil(rows / 997);
  let entries = 0;
  for (let row = 0; row < rows; row += step) entries += bounds[2 * row + 1] - bounds[2 * row];
  return (entries * step) / rows;
}

/** A kernel asks for room before it knows how much of it a row needs. */
const SLACK = 256;

/**
 * Shares out room among parts, and lets `write` fill it until none has `NO_ROOM`. Room that is never touched costs no
 * memory, so the guess for each row should be generous.
 */
export async function withRoom(
  parts: Parts,
  perRow: number,
  write: (room: Parts) => Promise<number[]>,
): Promise<{ room: Parts; ends: number[] }> {
  let wanted = sizesOf(parts).map((rows) => Math.ceil(perRow * rows) + SLACK);
  while (wanted.reduce((a, b) => a + b) <= MAX_SHARED_DOUBLES) {
    // Copies into shared memory go byte by byte unless they start at a multiple of eight.
    const room = partsOf(wanted.map((entries) => entries + (entries % 2)));
    const ends = await write(room);
    if (!ends.includes(NO_ROOM)) return { room, ends };
    wanted = wanted.map((entries, part) => Math.ceil(entries * (ends[part] === NO_ROOM ? 3 : 1.5)));
  }
  throw new SolveError("The matrix has too many entries for algebraic multigrid.");
}

export async function writeRows(
  store: Store,
  name: string,
  parts: Parts,
  rowLength: number,
  write: (out: Rows, room: Parts) => Promise<number[]>,
): Promise<Rows> {
  const arraysFor = (room: Parts): Rows => [
    store.integers(`${name} bounds`, 2 * rowCount(parts)),
    store.integers(`${name} columns`, rowCount(room)),
    store.doubles(`${name} values`, rowCount(room)),
  ];
  return arraysFor((await withRoom(parts, rowLength, (room) => write(arraysFor(room), room))).room);
}
