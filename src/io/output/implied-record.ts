import { join } from "node:path";
import { readOpening, storedJson } from "../files.js";
import type { Result } from "../result.js";
import type { Command, FileRecord } from "./record.js";

const MAX_INDEX_BYTES = 1 << 24;
const OPENING_BYTES = 1 << 10;

const LISTED_BY_RESULT = /^(solution\.p?vtu|adapted\.msh|[\p{L}\d][\p{L}\d _.+-]*\.csv)$/u;

/** A study's JSON file, and the files that always came with it. */
const STUDIES: readonly (readonly [Command, string, ...string[]])[] = [
  ["scale", "scale.json", "scale.csv", "speedup.svg"],
  ["converge", "converge.json", "converge.csv", "converge.md", "converge.tex", "errors.svg"],
  ["batch", "batch.json", "summary.csv"],
];

const reportOf = (title: string): RegExp =>
  new RegExp(`style-src 'unsafe-inline'">\n<link rel="icon" href="data:,">\n<title>${title}`);
const traceOf = (title: string): RegExp =>
  new RegExp(
    `^{"displayTimeUnit":"ms","traceEvents":\\[{"name":"process_name","ph":"M","pid":1,"args":{"name":"${title}`,
  );
const JOB_MARK = /^\{\s*"formatVersion": 1,\s*"name": "/;

/** Files that nothing lists, by how they begin. Of two that fit, the later counts. */
const OPENINGS: readonly (readonly [Command, string, RegExp])[] = [
  ["scale", "report.html", reportOf("")],
  ["solve", "report.html", reportOf("Solution of ")],
  ["converge", "report.html", reportOf("Convergence of ")],
  ["batch", "report.html", reportOf("Batch ")],
  ["solve", "trace.json", traceOf("")],
  ["scale", "trace.json", traceOf("workers: ")],
  ["solve", "done.json", JOB_MARK],
  ["solve", "failed.json", JOB_MARK],
];

function storedByPatchfem(file: string): Partial<Result> | undefined {
  const stored = storedJson<Partial<Result>>(file);
  return stored?.formatVersion === 1 && stored.versions?.patchfem ? stored : undefined;
}

function filesOfSolve(folder: string): string[] {
  const files = storedByPatchfem(join(folder, "result.json"))?.files;
  if (!Array.isArray(files)) return [];
  const index = files.includes("solution.pvtu") ? readOpening(join(folder, "solution.pvtu"), MAX_INDEX_BYTES) : "";
  const pieces = [...`${index}`.matchAll(/<Piece Source="(solution-[0-9a-f]{8}\.pieces\/\d+\.vtu)"/g)];
  // Each list comes after what it names, so that a removal that is cut short can go on.
  return [...pieces.map(([, piece]) => piece), ...files.filter((name) => LISTED_BY_RESULT.test(name)), "result.json"];
}

/** What the results in a folder tell of their files, where it has no record: version 0.1.0 kept none. */
export function impliedRecord(folder: string): FileRecord {
  const record: FileRecord = new Map();
  for (const [command, name, opening] of OPENINGS)
    if (opening.test(`${readOpening(join(folder, name), OPENING_BYTES)}`)) record.set(name, { command });
  for (const name of filesOfSolve(folder)) record.set(name, { command: "solve" });
  for (const [command, ...names] of STUDIES)
    if (storedByPatchfem(join(folder, names[0]))) for (const name of names) record.set(name, { command });
  return record;
}
