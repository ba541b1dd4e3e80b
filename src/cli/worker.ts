import type { CommandModule } from "yargs";
import { type LogLevel, OPTIONS, QUEUE_OPTIONS, THREADS_OPTION } from "./options.js";
import type { WorkerArguments } from "./run-worker.js";

export const workerCommand: CommandModule<object, WorkerArguments> = {
  command: "worker",
  describe: "Compute for the runs on a queue, until stopped",
  builder: (yargs) =>
    yargs.options({
      queue: { ...QUEUE_OPTIONS.queue, demandOption: true, describe: "redis://HOST:PORT, or rediss://… for TLS" },
      "queue-timeout": {
        ...QUEUE_OPTIONS["queue-timeout"],
        describe: "How many seconds to wait for Redis at the start",
      },
      workers: THREADS_OPTION,
      "job-workers": { type: "number", requiresArg: true, default: 1, describe: "The threads of each job of a batch" },
      memory: {
        type: "string",
        requiresArg: true,
        describe: "The memory for its share of a solve, or for the jobs of batches, such as 8GiB",
        defaultDescription: "all usable memory",
      },
      "log-level": {
        choices: OPTIONS["log-level"].choices,
        describe: OPTIONS["log-level"].describe,
        default: "info" as LogLevel,
      },
    }),
  handler: async (options) => (await import("./run-worker.js")).runWorker(options),
};
