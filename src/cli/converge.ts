import type { CommandModule } from "yargs";
import { CONFIG_ARGUMENT, OPTIONS, THREADS_OPTION } from "./options.js";
import type { ConvergeArguments } from "./run-converge.js";

export const convergeCommand: CommandModule<object, ConvergeArguments> = {
  command: "converge <config>",
  describe: "Measure errors and observed orders over finer and finer meshes, or time steps",
  builder: (yargs) =>
    yargs.positional("config", CONFIG_ARGUMENT).options({
      refine: { type: "string", requiresArg: true, describe: "The values of mesh.refine, such as 2,4,8" },
      cells: {
        type: "string",
        requiresArg: true,
        describe: "The coarse cells along a box's first axis, such as 4,8,16",
      },
      relation: {
        type: "string",
        requiresArg: true,
        describe: "An equation such as h=H^2, which gives one of --refine and --cells from the other",
      },
      step: { type: "string", requiresArg: true, describe: "The values of time.step, such as 0.1,0.05,0.025" },
      workers: THREADS_OPTION,
      ...OPTIONS,
      out: { ...OPTIONS.out, defaultDescription: "out/<config name>-converge" },
    }),
  handler: async (options) => (await import("./run-converge.js")).runConverge(options),
};
