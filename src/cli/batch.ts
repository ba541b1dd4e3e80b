import type { CommandModule } from "yargs";
import { OPTIONS, QUEUE_OPTIONS, THREADS_OPTION } from "./options.js";
import type { BatchArguments } from "./run-batch.js";

export const batchCommand: CommandModule<object, BatchArguments> = {
  command: "batch <jobs>",
  describe: "Solve a list or a matrix of jobs; a rerun skips those that are done",
  builder: (yargs) =>
    yargs.positional("jobs", { type: "string", demandOption: true, describe: "A YAML or JSON batch file" }).options({
      workers: { ...THREADS_OPTION, describe: "The threads of all running jobs together" },
      "job-workers": {
        type: "number",
        requiresArg: true,
        describe: "The threads of each job",
        defaultDescription: "1, or more if cores would be idle",
      },
      memory: {
        type: "string",
        requiresArg: true,
        describe: "The memory of all running jobs together, such as 8GiB",
        defaultDescription: "all usable memory",
      },
      timeout: { type: "number", requiresArg: true, describe: "Fail a job after this many seconds" },
      shard: {
        type: "string",
        describe:
          "Solve only part I of N of the jobs, as in 2/8. With no value, the part of this task of a Slurm job array",
      },
      ...QUEUE_OPTIONS,
      ...OPTIONS,
      out: { ...OPTIONS.out, defaultDescription: "out/<batch file name>" },
    }),
  handler: async (options) => (await import("./run-batch.js")).runBatch(options),
};
