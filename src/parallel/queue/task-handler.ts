import { remember } from "../../support/arrays.js";
import { Cache, type CacheBudget } from "../../support/cache.js";
import { lacksWebAssembly } from "../../support/wasm.js";
import { runTask, type Task } from "../executor.js";
import type { SubdomainInput } from "../subdomain.js";
import { interpolateTask } from "../tasks/fields.js";
import { SOLVER_TASKS } from "../tasks/index.js";
import { buffers } from "./buffer-pool.js";
import { unpack } from "./packing.js";
import { packFailure, packReply } from "./reply.js";
import type { Common, Shares, TaskReport } from "./shares.js";
import { isWhole, malformed, vet } from "./vetting.js";

/** Some subdomains of one batch, for a thread of a worker. */
export interface TaskJob {
  readonly run: string;
  /** The digest of the batch's `Common`, and the bytes of all its parts. */
  readonly root: string;
  readonly parts: ReadonlyMap<string, Uint8Array>;
  /** A packed list of `Shares`. */
  readonly shares: Uint8Array;
  /** For a run that the thread has not seen yet. */
  readonly budget: CacheBudget;
}

/** Workers write no files, and have no whole vectors. An interpolation takes less time than sending its shares would. */
export function isRemote(task: Task<never, unknown>): boolean {
  return task.isPerSubdomain === true && SOLVER_TASKS.includes(task) && task !== interpolateTask;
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

const NO_VALUES = new Float64Array(0);

function runShares(common: Common, list: readonly Shares[], cache: Cache): TaskReport {
  const task = SOLVER_TASKS.find((candidate) => candidate.name === common?.task && isRemote(candidate));
  if (!task) throw malformed("it names no task that workers do");
  if (!Array.isArray(list)) throw malformed("a task has no list of subdomains");
  const { layout, parameters } = common;
  const fieldsOf = (specs: Common["inputs"], values: Shares["values"]): SubdomainInput<unknown>["outputs"] =>
    Object.fromEntries(
      Object.entries(specs).map(([name, spec]) => [name, { spec, values: values[name] ?? NO_VALUES }]),
    );
  const done = new Int32Array(1);
  const tasks = list.map(({ index, values }: Shares) => {
    if (!isWhole(index, 0, layout.count - 1) || !Object.values(values).every((share) => share instanceof Float64Array))
      throw malformed("a task has no valid subdomain");
    const [inputs, outputs] = [fieldsOf(common.inputs, values), fieldsOf(common.outputs, {})];
    const written: Record<string, Float64Array> = {};
    const deliver = (name: string, share: Float64Array): void => {
      written[name] = new Float64Array(buffers.copy(share).buffer, 0, share.length);
    };
    const input: SubdomainInput<unknown> = { layout, parameters, inputs, outputs, deliver };
    const { result, start, end } = runTask({ task, input: input as never, done }, index, cache, 0);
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

  /** The packed reply. */
  answer(job: TaskJob): Buffer<ArrayBuffer> {
    try {
      const kept = remember(this.runs, job.run, (): Kept => ({ cache: new Cache(job.budget) }));
      if (kept.root !== job.root) Object.assign(kept, { common: unpackCommon(job), root: job.root });
      const report = runShares(kept.common as Common, unpack(job.shares) as Shares[], kept.cache);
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
