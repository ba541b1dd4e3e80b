import { join } from "node:path";
import { writeInParts } from "../../io/files.js";
import { appendRow, HISTORY_FILE } from "../../io/history.js";
import type { OutputFolder } from "../../io/output/folder.js";
import type { ExtremesInTime } from "../../io/result.js";
import { numbersIn } from "../../support/records.js";
import type { Watched } from "../quantities/quantities.js";

/** The quantities of every step. They go to a file, and only their extremes stay in memory. */
export class History {
  readonly file?: string;

  /** It goes on from the `content` and the `extremes` of an earlier run, if they are given. */
  constructor(
    out: OutputFolder | undefined,
    content: Iterable<Uint8Array> = [],
    readonly extremes: Record<string, ExtremesInTime> = {},
  ) {
    this.file = out && join(out.path, HISTORY_FILE);
    out?.claim([HISTORY_FILE]);
    if (this.file) writeInParts(this.file, content);
  }

  add(time: number, { probes, ...others }: Watched, isFirst: boolean): void {
    const { file, extremes } = this;
    const cells = numbersIn({ probes: probes.map(({ at, ...values }) => values), ...others });
    for (const [key, value] of cells) {
      if (Number.isNaN(value)) continue;
      const known = extremes[key];
      const least = known?.min <= value ? { min: known.min, minAt: known.minAt } : { min: value, minAt: time };
      const most = known?.max >= value ? { max: known.max, maxAt: known.maxAt } : { max: value, maxAt: time };
      extremes[key] = { ...least, ...most };
    }
    if (file && isFirst) appendRow(file, ["t", ...cells.map(([key]) => key)]);
    if (file) appendRow(file, [time, ...cells.map(([, value]) => value)]);
  }
}
