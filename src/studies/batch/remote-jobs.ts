import { dirname, join } from "node:path";
import type { ResolvedConfig } from "../../io/config/schema.js";
import { readWithPieces } from "../../io/data/pieces.js";
import { prepareFolder, writeJson, writeWhole } from "../../io/files.js";
import type { OutputFolder } from "../../io/output/folder.js";
import { Markup } from "../../io/report/markup.js";
import { REPORT_FILE } from "../../io/report/page.js";
import { writeSolveReport } from "../../io/report/solve-report.js";
import type { Result } from "../../io/result.js";
import type { QueueSettings } from "../../runtime/queue/address.js";
import { MAX_ATTEMPTS, QueueClient } from "../../runtime/queue/client.js";
import { pack } from "../../runtime/queue/packing.js";
import { malformed } from "../../runtime/queue/vetting.js";
import { SolveError } from "../../support/errors.js";
import { inputFilesOf } from "../input-files.js";
import { RESULT_FILE } from "../solve-files.js";
import type { JobOrder, JobReply } from "./job-solver.js";
import type { Schedulable } from "./schedule.js";

function pathWithin(folder: string, name: string): string {
  if (name.split(/[/\\]/).some((step) => step === "" || step.startsWith(".")))
    throw malformed("a job's file is outside its folder");
  return join(folder, name);
}

/** Has the workers of a queue solve whole jobs. A job takes its meshes and data along, and brings its files back. */
export class RemoteJobs {
  private constructor(private readonly client: QueueClient) {}

  static async open(settings: QueueSettings, warn: (message: string) => void): Promise<RemoteJobs> {
    return new RemoteJobs(await QueueClient.open(settings, warn));
  }

  /** Keeps as many jobs under way as the workers solve at once, and at most `most`. Rejects if the queue fails. */
  async runAll(jobs: readonly Schedulable[], most: number): Promise<void> {
    const { client } = this;
    const running = new Map<number, Promise<unknown>>();
    try {
      for (const job of jobs) {
        for (;;) {
          await client.awaitWorkers();
          const slots = client.workers.reduce((total, worker) => total + worker.jobs, 0);
          if (running.size < Math.min(most, slots)) break;
          await Promise.race([client.nextLook(), ...running.values()]);
        }
        let slot = 0;
        while (running.has(slot)) slot++;
        running.set(
          slot,
          job.run([slot]).then(() => running.delete(slot)),
        );
      }
    } finally {
      await Promise.all(running.values());
    }
  }

  async solve(
    order: Omit<JobOrder, "meshes"> & { config: ResolvedConfig },
    out: OutputFolder,
    name: string,
  ): Promise<{ result: Result }> {
    const { config } = order;
    const meshes = inputFilesOf(config).map(readWithPieces);
    const { files, trace, pictures, ...reply } = await this.ask(pack({ ...order, meshes } satisfies JobOrder));
    const folder = out.path;
    const contents = Object.entries(files).map(([file, bytes]) => ({ path: pathWithin(folder, file), bytes }));
    out.claim([...Object.keys(files), RESULT_FILE, REPORT_FILE]);
    for (const { path, bytes } of contents) {
      prepareFolder(dirname(path));
      writeWhole(path, bytes);
    }
    // The worker's config names its own copies of the files.
    const result = { ...reply.result, warnings: [...reply.result.warnings, ...out.warnings], config };
    writeJson(join(folder, RESULT_FILE), result);
    writeSolveReport(folder, name, result, trace, pictures === undefined ? undefined : new Markup(pictures));
    out.finish();
    return { result };
  }

  close(): Promise<void> {
    return this.client.close();
  }

  private async ask(order: Buffer): Promise<JobReply> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      await this.client.awaitWorkers();
      const answer = await this.client.request(order, {});
      if (answer) return answer.body as JobReply;
    }
    throw new SolveError(`The job was lost ${MAX_ATTEMPTS} times. See the logs of the workers and of Redis.`);
  }
}
