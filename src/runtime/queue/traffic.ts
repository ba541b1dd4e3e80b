import type { Trace } from "../timeline.js";

export interface Traffic {
  readonly bytesSent: number;
  readonly bytesReceived: number;
}

/** What a run's coordinator has exchanged with the queue. BullMQ's own bookkeeping is not counted. */
export interface QueueReport extends Traffic {
  /** Without the user and the password. */
  readonly address: string;
  /** Of the bytes sent, those that the tasks have in common: meshes, layouts, forms and parameters. */
  readonly problemBytes: number;
  /** The mean over the sweeps of what their local solves exchanged. Absent if there was no sweep. */
  readonly perSweep?: Traffic;
  /** By kind of task. `passes` counts its runs over all subdomains. */
  readonly byTask: Readonly<Record<string, Traffic & { readonly passes: number }>>;
  /** Tasks that were sent again, because their worker or their job was gone. */
  readonly redoneTasks: number;
}

/** The account of one task's run over all subdomains. */
export interface Pass {
  readonly task: string;
  readonly isSweep: boolean;
  bytesSent: number;
  bytesReceived: number;
  problemBytes: number;
  redoneTasks: number;
}

function total(passes: readonly Pass[], key: Exclude<keyof Pass, "task" | "isSweep">): number {
  return passes.reduce((sum, pass) => sum + pass[key], 0);
}

function trafficOf(passes: readonly Pass[], divisor = 1): Traffic {
  return {
    bytesSent: Math.round((total(passes, "bytesSent") + total(passes, "problemBytes")) / divisor),
    bytesReceived: Math.round(total(passes, "bytesReceived") / divisor),
  };
}

export function reportOf(address: string, passes: readonly Pass[]): QueueReport {
  const sweeps = passes.filter(({ isSweep }) => isSweep);
  const byTask = [...new Set(passes.map(({ task }) => task))].map((name) => {
    const ofTask = passes.filter(({ task }) => task === name);
    return [name, { passes: ofTask.length, ...trafficOf(ofTask) }];
  });
  return {
    address,
    ...trafficOf(passes),
    problemBytes: total(passes, "problemBytes"),
    perSweep: sweeps.length > 0 ? trafficOf(sweeps, sweeps.length) : undefined,
    byTask: Object.fromEntries(byTask),
    redoneTasks: total(passes, "redoneTasks"),
  };
}

/** With a queue, the batches that stay with the coordinator are its serial work. */
export function workersOnly(trace: Trace, queue: QueueReport | undefined): Trace {
  return queue ? { ...trace, batches: trace.batches.filter(({ task }) => task in queue.byTask) } : trace;
}
