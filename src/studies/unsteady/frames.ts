import { join } from "node:path";
import type { Vector } from "../../domain/level.js";
import type { ResolvedConfig } from "../../io/config/schema.js";
import { entryAt } from "../../io/files.js";
import type { OutputFolder } from "../../io/output/folder.js";
import { type Frame, frameStem, SERIES_FILE, writeSeries } from "../../io/series.js";
import { writeFields } from "../../io/vtu.js";
import type { March } from "../../methods/unsteady/march.js";
import { type Span, stepCount } from "../../solvers/time/pace.js";
import { range } from "../../support/arrays.js";
import { derivedFields } from "../quantities/quantities.js";

const USUAL_FRAMES = 10;
/** Times that differ by less than this share are one. */
const ROUNDING = 1e-12;

/** The times before the end at which the fields are written. By default they are those of steps. */
function frameTimes(span: Span, wanted: ResolvedConfig["output"]["times"]): number[] {
  const { end, tolerance } = span;
  const steps = tolerance === undefined ? stepCount(span) : USUAL_FRAMES;
  const evenly = (every: number): number[] =>
    range(Math.ceil(end / every)).map((k) => Number((k * every).toPrecision(15)));
  const times = Array.isArray(wanted)
    ? wanted
    : evenly(wanted?.every ?? (end * Math.ceil(steps / USUAL_FRAMES)) / steps);
  return [...new Set(times)].filter((time) => time < end * (1 - ROUNDING)).sort((a, b) => a - b);
}

/** The series of fields for ParaView. Between two steps it interpolates, so that no choice of times changes the solution. */
export class Frames {
  private readonly times: readonly number[];

  /** `written` are those of an earlier run. */
  constructor(
    private readonly output: ResolvedConfig["output"],
    span: Span,
    private readonly out: OutputFolder,
    readonly written: Frame[] = [],
  ) {
    this.times = frameTimes(span, output.times);
    out.claim([SERIES_FILE]);
    this.list();
  }

  /** The files of the earlier run that are no longer there. */
  get missing(): string[] {
    return this.written.map(({ file }) => file).filter((file) => !entryAt(join(this.out.path, file)));
  }

  /** Writes those that are due by the time of the latest state. */
  async catchUp({ states, times: [now, before], system }: March): Promise<void> {
    const { times, written, output, out } = this;
    while (times[written.length] <= now * (1 + ROUNDING)) {
      const [time, { level }] = [times[written.length], system];
      const lag = now - time <= ROUNDING * now ? 0 : (now - time) / (now - before);
      const between: Vector[] =
        lag > 0 ? [await level.set(level.vector(), [1 - lag, states[0]], [lag, states[1]])] : [];
      const [field = states[0]] = between;
      const derived = await derivedFields({ system, field }, output);
      written.push({ time, file: await writeFields([field, ...derived], out, frameStem(written.length)) });
      for (const vector of [...between, ...derived]) vector.clear();
      this.list();
    }
  }

  /** The series ends with the fields that every solve writes. */
  endWith(last: Frame): void {
    if (this.written.at(-1)?.time !== last.time) this.written.push(last);
    this.list();
  }

  private list(): void {
    const gone = new Set(this.missing);
    writeSeries(
      this.out.path,
      this.written.filter(({ file }) => !gone.has(file)),
    );
  }
}
