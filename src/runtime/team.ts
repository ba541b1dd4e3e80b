import { sharedInt32 } from "../support/arrays.js";
import type { Work } from "../support/loops.js";
import type { Cluster, Errand } from "./cluster.js";
import type { Executor, Outcome } from "./executor.js";
import { Spares } from "./spares.js";
import type { Batch } from "./task.js";
import type { Timeline } from "./timeline.js";
/** The place of a solver in a method: on the fine or the coarse problem, or on the subdomains of either. */
export type SolverRole = "fine" | "coarse" | "local";

/** Where a solve tells of its course. */
export interface Reporter {
  /** Something that may make the answer differ from what the user expects. */
  warn(message: string): void;
  /** One step of an iteration. */
  step(message: string, figures: Readonly<Record<string, number>>): void;
  /** A solver has done some of the work. */
  ran(role: SolverRole, solver: string): void;
}

/** What the levels of a solve work with: the workers, the clock, the log, and the memory of their vectors. */
export class Team {
  constructor(
    readonly executor: Executor,
    readonly reporter: Reporter,
    readonly timeline: Timeline,
    private readonly spare = new Spares(),
    private readonly onlyPhase?: string,
  ) {}

  /** The threads that share the coordinator's memory, itself included. */
  get threads(): number {
    return this.executor.cluster?.threadsAtHome ?? this.executor.workers;
  }

  /** The team for a part of one phase, such as the coarse solve. It books all its time there, if that is named, and tells of no steps. */
  within(phase?: string, role?: SolverRole): Team {
    const { warn, ran } = this.reporter;
    const reporter: Reporter = { warn, step: () => {}, ran: (_, solver) => role && ran(role, solver) };
    return new Team(this.executor, reporter, this.timeline, this.spare, this.onlyPhase ?? phase);
  }

  reportingTo(reporter: Reporter): Team {
    return new Team(this.executor, reporter, this.timeline, this.spare, this.onlyPhase);
  }

  phase<T>(name: string, work: () => T | Promise<T>): Promise<T> {
    return this.timeline.phase(this.onlyPhase ?? name, work);
  }

  /** The results, by index. */
  async run<Input, Result>(given: Omit<Batch<Input, Result>, "done">): Promise<Result[]> {
    const batch = { ...given, done: sharedInt32(1) };
    const run = (): Promise<Outcome<Result>[]> => this.executor.run(batch);
    // Beside a cluster, whatever the coordinator's threads do is its serial work.
    const isSerial = batch.isLocal || this.executor.cluster;
    return (await (isSerial ? run() : this.timeline.batch(batch, run))).map(({ result }) => result);
  }

  /** Has the executor's cluster do an errand. */
  async send<Result>(errand: Errand<Result>): Promise<Result> {
    const batch = { ...errand, done: sharedInt32(1) };
    let result: Result | undefined;
    await this.timeline.batch(batch, async () => {
      const performed = await (this.executor.cluster as Cluster).perform(errand, batch.done);
      result = performed.result;
      return performed.times;
    });
    return result as Result;
  }

  /** Does the work, with its loops on the threads. */
  async share<T>(work: Work<T>): Promise<T> {
    for (let next = work.next(); ; ) {
      if (next.done) return next.value;
      const { loop, call, count } = next.value;
      next = await this.run({ task: loop, input: call, count, isLocal: count <= 1 }).then(
        (results) => work.next(results),
        (error) => work.throw(error),
      );
    }
  }

  /** An array in shared memory. Its values are arbitrary. */
  take(length: number): Float64Array {
    return this.spare.take(length);
  }

  /** Sets aside arrays that are sure to be needed. */
  reserve(length: number, count: number): void {
    const fresh = this.spare.reserve(length, count);
    if (fresh) this.executor.touch?.(fresh);
  }

  giveBack(values: Float64Array): void {
    this.spare.giveBack(values);
  }
}
