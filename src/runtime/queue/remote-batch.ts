import { withScratch } from "../../linalg/scratch.js";
import { MiB } from "../../support/bytes.js";
import { SolveError } from "../../support/errors.js";
import type { Shipping } from "../executor.js";
import { type Batch, now, type Outcome } from "../executor.js";
import { buffers } from "./buffer-pool.js";
import { MAX_ATTEMPTS, type QueueClient } from "./client.js";
import { pack, packInParts } from "./packing.js";
import { Backlog, type Holders } from "./placement.js";
import type { TaskReport, TaskShares } from "./task-handler.js";
import type { Pass } from "./traffic.js";
import { malformed } from "./vetting.js";

/** A thread of a worker. `number` counts the threads that a run has met. */
export interface Thread {
  readonly number: number;
  readonly worker: string;
  readonly slot: number;
}

/** While a thread works on one job, the next is on its way. No more wait in Redis, whatever the problem's size. */
const JOBS_PER_THREAD = 2;

/** Small tasks share a job up to this size, as long as each thread still gets several jobs. */
const JOB_BYTES = 2 * MiB;
const MIN_JOBS_OF_A_THREAD = 4;

/** One batch of subdomain tasks on its way through the queue. */
export class RemoteBatch<Input, Result> {
  lacksWebAssembly = false;
  private readonly backlog: Backlog;
  private readonly problem: ReturnType<typeof packInParts>;
  private readonly outcomes: Outcome<Result>[] = [];
  private readonly attempts: Uint8Array;
  private readonly jobsOfThread: number[] = [];
  /** By thread, what turns its clock into ours: the least that makes every task end before its reply came. */
  private readonly clockOffsets: number[] = [];
  private unfinished: number;
  private isPublished = false;
  private failure?: unknown;
  private wake = (): void => {};

  constructor(
    private readonly client: QueueClient,
    private readonly batch: Batch<Input, Result>,
    private readonly shipping: Shipping<Input>,
    holders: Holders,
    private readonly pass: Pass,
  ) {
    this.backlog = new Backlog(holders);
    this.problem = packInParts({ ...shipping.common(batch.input), task: batch.task.name });
    this.attempts = new Uint8Array(batch.count);
    this.unfinished = batch.count;
  }

  /** `team` gives the threads that are there at the moment. */
  async run(team: () => readonly Thread[]): Promise<Outcome<Result>[]> {
    try {
      while (this.unfinished > 0) {
        await this.client.awaitWorkers();
        while (!this.isPublished) {
          this.isPublished = true;
          this.pass.problemBytes += await this.client.publish(this.problem.parts);
        }
        if (this.failure) throw this.failure;
        if (this.unfinished === 0) break;
        this.deal(team());
        const settled = new Promise<void>((resolve) => {
          this.wake = resolve;
        });
        await Promise.race([settled, this.client.nextLook()]);
      }
    } catch (error) {
      this.failure ??= error;
      throw error;
    }
    return this.outcomes.map(({ result, worker, start, end }) => {
      const offset = this.clockOffsets[worker];
      return { result, worker, start: start + offset, end: end + offset };
    });
  }

  private async settle(step: Promise<void>): Promise<void> {
    try {
      await step;
    } catch (error) {
      this.failure ??= error;
    }
    this.wake();
  }

  private deal(threads: readonly Thread[]): void {
    const { count, input } = this.batch;
    const bySize = Math.floor(JOB_BYTES / this.shipping.bytesPerTask(input));
    const most = Math.max(1, Math.min(bySize, Math.floor(count / (MIN_JOBS_OF_A_THREAD * threads.length))));
    this.backlog.keepOnly(new Set(threads.map(({ number }) => number)));
    for (let depth = 0; depth < JOBS_PER_THREAD; depth++) {
      for (const thread of threads) {
        const indices = (this.jobsOfThread[thread.number] ?? 0) > depth ? [] : this.backlog.take(thread.number, most);
        if (indices.length > 0) void this.settle(this.exchange(thread, indices));
      }
    }
  }

  private async exchange({ number, worker, slot }: Thread, indices: readonly number[]): Promise<void> {
    const { input, done } = this.batch;
    const { root, parts } = this.problem;
    const sharesOf = (index: number): TaskShares => ({ index, values: this.shipping.sharesOf(input, index) });
    const shares = withScratch(() => pack(indices.map(sharesOf), { allocate: buffers.take }));
    this.pass.bytesSent += shares.length;
    this.jobsOfThread[number] = (this.jobsOfThread[number] ?? 0) + 1;
    const answer = await this.client.request(shares, { slot, root, parts: [...parts.keys()] }, worker);
    this.jobsOfThread[number]--;
    // After a failure the fields are the caller's again.
    if (this.failure) return;
    if (!answer) return this.redo(indices);

    const arrival = now();
    const report = answer.body as TaskReport;
    if (report?.tasks?.length !== indices.length || indices.some((index, k) => report.tasks[k].index !== index))
      throw malformed("a reply is for other subdomains than its request");
    for (const { index, values, result, start, end } of report.tasks) {
      if (!this.shipping.land(input, index, values)) throw malformed("a reply lacks a subdomain's share of an output");
      // A copy, for the bytes of the reply are used again.
      this.outcomes[index] = { result: detached(result) as Result, worker: number, start, end };
      this.clockOffsets[number] = Math.min(this.clockOffsets[number] ?? Infinity, arrival - end);
    }
    this.lacksWebAssembly ||= report.lacksWebAssembly;
    this.pass.bytesReceived += answer.bytes.length;
    buffers.release(answer.bytes);
    buffers.release(shares);
    this.unfinished -= indices.length;
    Atomics.add(done, 0, indices.length);
  }

  private redo(indices: readonly number[]): void {
    for (const index of indices) {
      if (++this.attempts[index] < MAX_ATTEMPTS) continue;
      throw new SolveError(
        `The task "${this.batch.task.name}" of subdomain ${index} was lost ${MAX_ATTEMPTS} times. ` +
          "See the logs of the workers and of Redis; if memory ran out, use more subdomains.",
      );
    }
    this.pass.redoneTasks += indices.length;
    this.backlog.putBack(indices);
    // Redis may have restarted.
    this.isPublished = false;
  }
}

function detached(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value)) return (value as Float64Array).slice();
  if (Array.isArray(value)) return value.map(detached);
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, detached(inner)]));
}
