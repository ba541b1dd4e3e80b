import type { CommandModule } from "yargs";
import { startExecutor } from "../runtime/resources.js";
import type { Paper } from "../studies/reproduce/paper-file.js";
import type { Row, UnmetRow } from "../studies/reproduce/reproduce.js";
import { SolveError } from "../support/errors.js";
import { OPTIONS, printJson, THREADS_OPTION } from "./options.js";
import { withProgressBar } from "./progress.js";
import { counted, labelled } from "./summary.js";

interface ReproduceArguments {
  papers: string[];
  json: boolean;
  small: boolean;
  list: boolean;
  workers?: number;
}

const citation = ({ authors, title }: Paper): string => `${authors}, "${title}"`;

function verdictOf(row: Row | UnmetRow): string {
  if ("pass" in row) return row.pass ? "ok" : "FAILED";
  return row.value === null ? "not run" : "missed";
}

function describePaper(paper: Paper, rows: readonly (Row | UnmetRow)[]): string {
  const notes = [...new Set(rows.flatMap(({ note }) => note ?? []))];
  const show = (value: number | null): string =>
    value === null ? "–" : Number.isInteger(value) ? `${value}` : value.toPrecision(6);
  const cells = [
    ["case", "quantity", "ours", "published", "independent", ""],
    ...rows.map((row) => [
      row.case,
      row.quantity,
      ...[row.value, row.published, row.independent].map(show),
      `${verdictOf(row)}${row.note ? ` [${notes.indexOf(row.note) + 1}]` : ""}`,
    ]),
  ];
  const widths = cells[0].map((_, column) => Math.max(...cells.map((line) => line[column].length)));
  const lines = cells.map((line) =>
    line
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
  return [citation(paper), ...lines, ...notes.map((note, k) => `[${k + 1}] ${note}`), "\n"].join("\n");
}

export const reproduceCommand: CommandModule<object, ReproduceArguments> = {
  command: "reproduce [papers..]",
  describe: "Run the papers' cases, and compare with the published and independent figures",
  builder: (yargs) =>
    yargs
      .positional("papers", {
        type: "string",
        array: true,
        default: [] as string[],
        describe: "Names, or their beginnings",
        defaultDescription: "all",
      })
      .options({
        small: { type: "boolean", default: false, describe: "Run only the cases that take a moment" },
        list: { type: "boolean", default: false, describe: "List the papers, and run nothing" },
        workers: THREADS_OPTION,
        json: OPTIONS.json,
      }),
  async handler({ papers: wanted, json, small, list, workers }): Promise<void> {
    const [{ findPaper, paperNames, readPaper }, { reproduceCase }] = await Promise.all([
      import("../studies/reproduce/paper-file.js"),
      import("../studies/reproduce/reproduce.js"),
    ]);
    const names = wanted.length > 0 ? wanted.map(findPaper) : paperNames();
    const papers = await Promise.all(names.map(readPaper));
    if (list) {
      if (json) printJson({ papers: papers.map(({ authors, title }, k) => ({ paper: names[k], authors, title })) });
      else process.stdout.write(labelled(papers.map((paper, k) => [names[k], citation(paper)])));
      return;
    }
    const rows: (Row | UnmetRow)[] = [];
    for (const [k, paper] of papers.entries()) {
      const ids = Object.keys(paper.cases).filter((id) => !small || paper.cases[id].small);
      const first = rows.length;
      for (const [done, id] of ids.entries()) {
        // A pool for each case gives its caches back before the next.
        const executor = startExecutor(workers);
        const progress = { phase: "cases", done, total: ids.length, note: `${names[k]} ${id}` };
        rows.push(
          ...(await withProgressBar(
            () => progress,
            () => reproduceCase(names[k], paper, id, executor),
          ).finally(() => executor.close())),
        );
      }
      if (!json) process.stdout.write(describePaper(paper, rows.slice(first)));
    }
    const [judged, unmet] = [rows.filter((row) => "pass" in row), rows.filter((row) => !("pass" in row))];
    if (json) printJson({ formatVersion: 1, rows: judged, unmet });
    const failed = judged.filter(({ pass }) => !pass).length;
    if (failed > 0) throw new SolveError(`${counted(failed, "figure")} of ${judged.length} missed the reference.`);
    const others = unmet.length > 0 ? ` ${unmet.length} more are missed or not run, for the reasons given.` : "";
    if (!json) process.stdout.write(`All ${judged.length} figures agree with their reference.${others}\n`);
  },
};
