import { join } from "node:path";
import { writeJson, writeWhole } from "../files.js";
import {
  type BatchSummary,
  failureTable,
  type JobOutcome,
  overviewTable,
  statusCounts,
  summaryTable,
} from "../studies/batch.js";
import { toCsv } from "../table.js";
import { matrixCharts } from "./matrix-charts.js";
import { facts, htmlTable, paragraphs, REPORT_FILE, section, writeReport } from "./page.js";
import { type Lane, laneChart } from "./timeline-chart.js";

const SHOWN_FINDINGS = 3;

function reportOf({ result, folder }: JobOutcome): string | undefined {
  return result ? `${folder}/${REPORT_FILE}` : undefined;
}

export const BATCH_FILES = ["summary.csv", "batch.json", REPORT_FILE];

/** Writes the files of a batch. `lanes` tell when each core was given to a job. */
export function writeBatch(folder: string, name: string, summary: BatchSummary, lanes: readonly Lane[]): void {
  writeWhole(join(folder, "summary.csv"), toCsv(summaryTable(summary)));
  writeJson(join(folder, "batch.json"), summary, 2);
  writeReport(
    folder,
    `Batch ${name}`,
    summary,
    facts([
      ["jobs", statusCounts(summary)],
      ["time", `${summary.seconds.toFixed(1)} s`],
    ]),
    section("Failures", htmlTable(failureTable(summary), reportOf)),
    section("Over the matrix", matrixCharts(summary.jobs)),
    section(
      "Jobs",
      htmlTable(overviewTable(summary, SHOWN_FINDINGS), reportOf),
      paragraphs(["A name leads to the job's own report, with its pictures. summary.csv has every number."]),
    ),
    section(
      "Schedule",
      lanes.some(({ spans }) => spans.length > 0) &&
        laneChart(lanes, "When each core was given to a job of this run.", ["done", "failed"]),
    ),
  );
}
