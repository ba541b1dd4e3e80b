import { mkdtemp, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import * as z from "zod";
import { configSchemaFor } from "../../io/config/schema.js";
import { validate } from "../../io/config/validate.js";
import { RECORD_FILE } from "../../io/output/record.js";
import { REPORT_FILE } from "../../io/report/page.js";
import type { Request } from "../../runtime/queue/hosts.js";
import { unpack } from "../../runtime/queue/packing.js";
import { packReply } from "../../runtime/queue/reply.js";
import { malformed } from "../../runtime/queue/vetting.js";
import { formatBytes } from "../../support/bytes.js";
import { InputError, SolveError } from "../../support/errors.js";
import { inputFilesOf, withInputFiles } from "../input-files.js";
import { jobProcesses, type SolveReply } from "../isolated.js";
import { RESULT_FILE } from "../solve-files.js";

const ORDER = z.object({
  config: z.unknown(),
  /** The content of each file that `inputFilesOf` lists. */
  meshes: z.array(z.instanceof(Uint8Array)),
  /** The estimate of its memory. */
  bytes: z.number().min(0),
  timeoutSeconds: z.number().positive().or(z.literal(Infinity)).optional(),
});

export type JobOrder = Omit<z.infer<typeof ORDER>, "meshes"> & { meshes: Uint8Array[] };

export interface JobReply extends SolveReply {
  /** By their paths in the job's folder. The result and the report are written by the receiver. */
  readonly files: Readonly<Record<string, Uint8Array>>;
}

async function filesIn(folder: string): Promise<JobReply["files"]> {
  const files: Record<string, Uint8Array> = {};
  for (const name of await readdir(folder, { recursive: true })) {
    const path = join(folder, name);
    if (![RESULT_FILE, REPORT_FILE, RECORD_FILE].includes(name) && (await stat(path)).isFile())
      files[name.replaceAll(sep, "/")] = await readFile(path);
  }
  return files;
}

/** Solves the jobs of batches on a worker, each in a temporary folder, and in a process that solves no other meanwhile. */
export class JobSolver {
  /** The memory of each running job. */
  private readonly running = new Map<Promise<unknown>, number>();
  private readonly processes: ReturnType<typeof jobProcesses>;

  constructor(
    private readonly threadsPerJob: number,
    private readonly memory: number,
    jobsAtOnce: number,
  ) {
    this.processes = jobProcesses(memory / jobsAtOnce);
  }

  /** The packed reply. A job waits until its memory is free. */
  async answer({ bytes }: Request, signal: AbortSignal): Promise<Uint8Array> {
    const { data: order } = ORDER.safeParse(unpack(bytes));
    if (!order) throw malformed("it is no job of a batch");
    if (order.bytes > this.memory) {
      const [needed, allowed] = [order.bytes, this.memory].map(formatBytes);
      throw new SolveError(`The job needs about ${needed}, and the budget of its worker is ${allowed}.`);
    }
    while ([...this.running.values()].reduce((held, more) => held + more, order.bytes) > this.memory)
      await Promise.race(this.running.keys());
    const solving = this.solve(order, signal);
    const ended: Promise<unknown> = solving.catch(() => {}).then(() => this.running.delete(ended));
    this.running.set(ended, order.bytes);
    return packReply(await solving);
  }

  private async solve({ config: given, meshes, timeoutSeconds }: JobOrder, signal: AbortSignal): Promise<JobReply> {
    const asSent = validate(configSchemaFor(given), given);
    const originals = inputFilesOf(asSent);
    if (originals.length !== meshes.length) throw malformed("a job's input files do not come with it");
    const folder = await mkdtemp(join(tmpdir(), "patchfem-job-"));
    // A path that comes through the queue is never opened.
    const copyOf = (original: string): string => join(folder, `${originals.indexOf(original)}.mesh`);
    try {
      for (const [k, original] of originals.entries()) await writeFile(copyOf(original), meshes[k]);
      signal.throwIfAborted();
      const output = { folder: join(folder, "out"), name: "" };
      const request = {
        config: withInputFiles(asSent, copyOf),
        workers: this.threadsPerJob,
        output,
        sendsPictures: true,
      };
      const reply = await this.processes.use((one) => one.solve(request, timeoutSeconds, signal));
      return { ...reply, files: await filesIn(output.folder) };
    } catch (error) {
      if (error instanceof SolveError || error instanceof InputError)
        for (const original of originals) error.message = error.message.replaceAll(copyOf(original), () => original);
      throw error;
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }
}
