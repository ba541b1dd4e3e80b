import type { CommandModule } from "yargs";
import { CONFIG_ARGUMENT, OPTIONS, QUEUE_OPTIONS, TRACE_OPTION } from "./options.js";
import type { ScaleArguments } from "./run-scale.js";

export const scaleCommand: CommandModule<object, ScaleArguments> = {
  command: "scale <config>",
  describe: "Measure the speedup over numbers of workers, and project it to more",
  builder: (yargs) =>
    yargs.positional("config", CONFIG_ARGUMENT).options({
      workers: {
        type: "string",
        requiresArg: true,
        describe: "The numbers of threads, such as 1,2,4",
        defaultDescription: "powers of two up to the usable cores",
      },
      repeats: { type: "number", requiresArg: true, default: 3, describe: "The timed runs of each case" },
      warmups: { type: "number", requiresArg: true, default: 1, describe: "The untimed runs before them" },
      weak: { type: "boolean", default: false, describe: "Let the problem grow with the workers" },
      "grow-subdomains": { type: "boolean", default: false, describe: "Use as many subdomains as workers" },
      ceiling: {
        type: "boolean",
        describe: "Also time as many separate one-worker runs, to show the most that the machine can gain",
        defaultDescription: "for 2 workers only",
      },
      trace: TRACE_OPTION,
      ...QUEUE_OPTIONS,
      ...OPTIONS,
      out: { ...OPTIONS.out, defaultDescription: "out/<config name>-scale" },
    }),
  handler: async (options) => (await import("./run-scale.js")).runScale(options),
};
