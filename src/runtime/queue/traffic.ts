export interface Traffic {
  /** By the coordinator. */
  readonly bytesSent: number;
  readonly bytesReceived: number;
  /** The overlaps that cross from one worker to another. A stored result may lack it. */
  readonly bytesBetweenWorkers?: number;
}

/** What a run has exchanged through the queue. BullMQ's own bookkeeping is not counted. */
export interface QueueReport extends Traffic {
  /** Without the user and the password. */
  readonly address: string;
  /** Of the bytes sent, those that the tasks have in common: meshes, layouts and forms. */
  readonly problemBytes: number;
  /** The mean over the sweeps of what their local solves exchanged. Absent if there was no sweep. */
  readonly perSweep?: Traffic;
  /** By kind of task. `passes` counts its runs over all subdomains. */
  readonly byTask: Readonly<Record<string, Traffic & { readonly passes: number }>>;
  /** Tasks that were done again, because the workers changed or a message was lost. */
  readonly redoneTasks: number;
  /** The passes that a checkpoint spared the run. Absent if it started from the beginning. */
  readonly resumedPasses?: number;
}

/** The account of one task's run over all subdomains, or of `count` such runs. */
export interface Pass {
  readonly isSweep: boolean;
  count: number;
  bytesSent: number;
  bytesReceived: number;
  bytesBetweenWorkers: number;
  problemBytes: number;
}

const FIGURES = ["count", "bytesSent", "bytesReceived", "bytesBetweenWorkers", "problemBytes"] as const;

function total(passes: readonly Pass[], key: (typeof FIGURES)[number]): number {
  return passes.reduce((sum, pass) => sum + pass[key], 0);
}

function trafficOf(passes: readonly Pass[], divisor = 1): Traffic {
  return {
    bytesSent: Math.round((total(passes, "bytesSent") + total(passes, "problemBytes")) / divisor),
    bytesReceived: Math.round(total(passes, "bytesReceived") / divisor),
    bytesBetweenWorkers: Math.round(total(passes, "bytesBetweenWorkers") / divisor),
  };
}

/** The accounts of a run. */
export class Ledger {
  redoneTasks = 0;
  resumedPasses = 0;
  private readonly byTask = new Map<string, Pass[]>();

  open({ name, isSweep = false }: { name: string; isSweep?: boolean }): Pass {
    const pass = { isSweep, count: 1, bytesSent: 0, bytesReceived: 0, bytesBetweenWorkers: 0, problemBytes: 0 };
    // The earlier passes of a task are over, and one account serves for them all.
    const [earlier, last] = this.byTask.get(name) ?? [];
    for (const key of last ? FIGURES : []) earlier[key] += last[key];
    this.byTask.set(name, earlier ? [earlier, pass] : [pass]);
    return pass;
  }

  report(address: string): QueueReport {
    const passes = [...this.byTask.values()].flat();
    const sweeps = passes.filter(({ isSweep }) => isSweep);
    const byTask = [...this.byTask].map(([name, own]) => [name, { passes: total(own, "count"), ...trafficOf(own) }]);
    return {
      address,
      ...trafficOf(passes),
      problemBytes: total(passes, "problemBytes"),
      perSweep: sweeps.length > 0 ? trafficOf(sweeps, total(sweeps, "count")) : undefined,
      byTask: Object.fromEntries(byTask),
      redoneTasks: this.redoneTasks,
      resumedPasses: this.resumedPasses || undefined,
    };
  }
}
