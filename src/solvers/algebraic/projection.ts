import { range } from "../../support/arrays.js";
import type { Crew } from "../crew.js";
import { spans } from "../crew.js";
import type { Parts, Rows } from "./rows.js";
import { meanRowLength, partsOf, rowCount, sizesOf, withRoom, writeRows } from "./rows.js";

/** For each part of a coarser level, the runs of the prolongation's rows that have entries in its columns. */
export interface Reach {
  readonly parts: Parts;
  readonly runStart: Parts;
  readonly runs: Int32Array;
  /** The number of those entries in the part that has most. */
  readonly mostEntries: number;
}

export async function reachOf(
  crew: Crew,
  name: string,
  [bounds, columns]: Rows,
  fine: Parts,
  parts: Parts,
): Promise<Reach> {
  const count = parts.length - 1;
  const coarse = [crew.table("parts", parts), count, crew.room("integers", "integers", count)] as const;
  const foundIn = (room: Parts): Int32Array => crew.store.integers("runs", rowCount(room));
  const { room, ends } = await withRoom(fine, 0.5, (room) =>
    crew.run("reachOfRows", fine, foundIn(room), ...spans(room), bounds, columns, ...coarse),
  );
  const found = foundIn(room);
  const runs = range(count).map((): number[] => []);
  const entries = new Int32Array(count);
  for (const [part, end] of ends.entries()) {
    for (let at = room[part]; at < end; at += 4) {
      runs[found[at]].push(found[at + 1], found[at + 2]);
      entries[found[at]] += found[at + 3];
    }
  }
  const runStart = partsOf(runs.map(({ length }) => length / 2));
  return { parts, runStart, runs: crew.table(`${name} runs`, runs.flat()), mostEntries: Math.max(...entries) };
}

/** A row of Pᵀ A has fewer entries than this, and tables of this size stay in the cache. */
const MAX_HALF_LENGTH = 2 ** 16;
/** A generous guess at how much longer the rows get from one level to the next. */
const ROW_GROWTH = 6;

/** Pᵀ A P. */
export function project(crew: Crew, name: string, matrix: Rows, prolongation: Rows, reach: Reach): Promise<Rows> {
  const { parts, runStart, runs, mostEntries } = reach;
  const transposed = [
    crew.room("integers", "integers", Math.max(...sizesOf(parts)) + 2),
    crew.room("integers", "rows", mostEntries),
    crew.room("doubles", "doubles", mostEntries),
  ] as const;
  const sums = [
    MAX_HALF_LENGTH - 1,
    crew.room("integers", "half columns", MAX_HALF_LENGTH),
    crew.room("doubles", "half", MAX_HALF_LENGTH),
    crew.room("integers", "half table", MAX_HALF_LENGTH),
    crew.room("integers", "table", MAX_HALF_LENGTH),
  ] as const;
  const rowLength = Math.min(rowCount(parts), ROW_GROWTH * meanRowLength(matrix));
  return writeRows(crew.store, `${name} matrix`, parts, rowLength, (out, room) =>
    crew.run(
      "projectRows",
      parts,
      ...out,
      ...spans(room),
      ...spans(runStart),
      runs,
      ...matrix,
      ...prolongation,
      ...transposed,
      ...sums,
    ),
  );
}
