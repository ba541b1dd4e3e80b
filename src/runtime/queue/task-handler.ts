import { remember } from "../../support/arrays.js";
import { Cache, type CacheBudget } from "../../support/cache.js";
import { lacksWebAssembly } from "../../support/wasm.js";
import type { AnyTask, Outcome, Shares } from "../executor.js";
import { runTask } from "../executor.js";
import { buffers } from "./buffer-pool.js";
import { unpack } from "./packing.js";
import { packFailure, packReply } from "./reply.js";
import { isWhole, malformed, vet } from "./vetting.js";

/** Some subdomains of one batch, for a thread of a worker. */
export interface TaskJob {
  readonly run: string;
  /** The digest of the batch's `Common`, and the bytes of all its parts. */
  readonly root: string;
  readonly parts: ReadonlyMap<string, Uint8Array>;
  /** A packed list of `TaskShares`. */
  readonly shares: Uint8Array;
  /** For a run that the thread has not seen yet. */
  readonly budget: CacheBudget;
}

/** What all tasks of a batch have in common. */
interface Common {
  readonly task: string;
}

/** One subdomain's share of some vectors. */
export interface TaskShares {
  readonly index: number;
  readonly values: Shares;
}

/** The body of a worker's reply. Its times are on the worker's clock. */
export interface TaskReport {
  readonly tasks: readonly (TaskShares & Omit<Outcome<unknown>, "worker">)[];
  readonly lacksWebAssembly: boolean;
}

/** Kernels and locators are remembered by `id`, and each coordinator counts its ids from zero. So they get its name. */
export function unpackCommon({ run, root, parts }: Pick<TaskJob, "run" | "root" | "parts">): Common {
  const values = new Map<string, unknown>();
  const visit = (entries: Record<string, unknown>): void => {
    vet(entries);
    if (typeof entries.id === "string") entries.id = `${run}/${entries.id}`;
  };
  const part = (digest: string): unknown =>
    remember(values, digest, () => {
      const bytes = parts.get(digest);
      if (!bytes) throw malformed("a task refers to a part that it does not list");
      return unpack(bytes, { part, visit });
    });
  return part(root) as Common;
}

function runShares(known: readonly AnyTask[], common: Common, list: readonly TaskShares[], cache: Cache): TaskReport {
  const task = known.find(({ name }) => name === common?.task);
  const shipping = task?.shipping;
  if (!shipping) throw malformed("it names no task that workers do");
  if (!Array.isArray(list)) throw malformed("a task has no list of subdomains");
  const done = new Int32Array(1);
  const tasks = list.map(({ index, values }: TaskShares) => {
    const written: Record<string, Float64Array> = {};
    const deliver = (name: string, share: Float64Array): void => {
      written[name] = new Float64Array(buffers.copy(share).buffer, 0, share.length);
    };
    const isValid = isWhole(index) && Object.values(values).every((share) => share instanceof Float64Array);
    const input = isValid ? shipping.open(common, index, values, deliver) : undefined;
    if (input === undefined) throw malformed("a task has no valid subdomain");
    const { result, start, end } = runTask({ task, input, done }, index, cache, 0);
    return { index, values: written, result, start, end };
  });
  return { tasks, lacksWebAssembly };
}

/** What a thread keeps for a run: its factors, and its latest batch. */
interface Kept {
  readonly cache: Cache;
  root?: string;
  common?: Common;
}

/** Does the jobs of one thread of a worker. */
export class TaskHandler {
  private readonly runs = new Map<string, Kept>();

  constructor(private readonly tasks: readonly AnyTask[]) {}

  /** The packed reply. */
  answer(job: TaskJob): Buffer<ArrayBuffer> {
    try {
      const kept = remember(this.runs, job.run, (): Kept => ({ cache: new Cache(job.budget) }));
      if (kept.root !== job.root) Object.assign(kept, { common: unpackCommon(job), root: job.root });
      const report = runShares(this.tasks, kept.common as Common, unpack(job.shares) as TaskShares[], kept.cache);
      const reply = packReply(report);
      for (const spent of [...report.tasks.flatMap(({ values }) => Object.values(values)), job.shares])
        buffers.release(spent);
      return reply;
    } catch (error) {
      return packFailure(error);
    }
  }

  forget(run: string): void {
    this.runs.delete(run);
  }
}
