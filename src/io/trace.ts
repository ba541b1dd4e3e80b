import { join } from "node:path";
import type { Trace } from "../runtime/timeline.js";
import { range } from "../support/arrays.js";
import { writeWhole } from "./files.js";

export const TRACE_FILE = "trace.json";

/** One run as one process: the coordinator's phases and batches are thread 0, and each worker is a further thread. */
function eventsOf(title: string, { workers, spans, batches }: Trace, pid: number): object[] {
  const slice = (name: string, cat: string, tid: number, time: { start: number; end: number }, args = {}): object => {
    // Whole microseconds, so that rounding cannot make a slice stick out of the one around it.
    const [from, to] = [Math.round(1000 * time.start), Math.round(1000 * time.end)];
    return { name, cat, ph: "X", pid, tid, ts: from, dur: to - from, args };
  };
  const threads = ["coordinator", ...range(workers).map((worker) => `worker ${worker + 1}`)];
  return [
    { name: "process_name", ph: "M", pid, args: { name: title } },
    ...threads.map((name, tid) => ({ name: "thread_name", ph: "M", pid, tid, args: { name } })),
    ...spans.map((span) => slice(span.phase, "phase", 0, span)),
    ...batches.flatMap((batch) => [
      slice(`wait for ${batch.task}`, "batch", 0, batch, { tasks: batch.tasks.length }),
      ...batch.tasks.map((task, index) => slice(batch.task, "task", task.worker + 1, task, { index })),
    ]),
  ];
}

/** Writes runs in the Trace Event Format, which Perfetto and chrome://tracing open. Returns the file's name. */
export function writeTrace(folder: string, runs: readonly (readonly [title: string, trace: Trace])[]): string {
  const events = runs.flatMap(([title, trace], index) => eventsOf(title, trace, index + 1));
  writeWhole(join(folder, TRACE_FILE), JSON.stringify({ displayTimeUnit: "ms", traceEvents: events }), "\n");
  return TRACE_FILE;
}
