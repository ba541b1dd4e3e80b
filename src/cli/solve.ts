import type { CommandModule } from "yargs";
import type { Executor } from "../parallel/executor.js";
import { startExecutor } from "../parallel/resources.js";
import { Timeline } from "../parallel/timeline.js";
import { SolveError } from "../support/errors.js";
import { tuneJit } from "./jit.js";
import { openLog } from "./log.js";
import { defaultFolder, type LogLevel, OPTIONS, printJson } from "./options.js";
import { withProgressBar } from "./progress.js";
import { summarise } from "./summary.js";

interface SolveArguments {
  config: string;
  workers?: number;
  out?: string;
  json: boolean;
  set: string[];
  "log-level"?: LogLevel;
}

async function solveOn(
  executor: Executor,
  { config: file, out = defaultFolder(file), json, set, "log-level": level }: SolveArguments,
): Promise<void> {
  const [{ blaming, sourceFromFile, withSettings }, { resolveConfig }, { solveConfig }, log] = await Promise.all([
    import("../io/config/document.js"),
    import("../io/config/resolve.js"),
    import("../studies/solve.js"),
    openLog(level),
  ]);
  tuneJit();
  const source = withSettings(sourceFromFile(file), set);
  const config = await blaming(source, () => resolveConfig(source));
  log?.info({ config: file, workers: executor.workers }, "start");

  const timeline = new Timeline();
  let note = "";
  const reporter = {
    warn: (message: string): void => log?.warn(message),
    step: (message: string, figures: Readonly<Record<string, number>>): void => {
      log?.debug(figures, message);
      note = `${message} ${Object.values(figures)[0]}`;
    },
  };
  const { result } = await withProgressBar(
    () => ({ ...timeline.progress, note }),
    () => blaming(source, () => solveConfig(config, { executor, out, reporter, timeline })),
  );
  log?.info({ converged: result.converged, unknowns: result.unknowns.fine, seconds: result.seconds }, "end");

  if (json) printJson(result);
  else process.stdout.write(summarise(result, out));
  if (!result.converged) throw new SolveError(result.failure);
}

export const solveCommand: CommandModule<object, SolveArguments> = {
  command: "solve <config>",
  describe: "Solve the problem in a config file",
  builder: (yargs) =>
    yargs.positional("config", { type: "string", demandOption: true, describe: "A YAML or JSON file" }).options({
      workers: {
        type: "number",
        requiresArg: true,
        describe: "The number of threads",
        defaultDescription: "all usable cores",
      },
      ...OPTIONS,
    }),
  async handler(options): Promise<void> {
    // The threads start first, and boot while the config is read.
    const executor = await startExecutor(options.workers);
    try {
      await solveOn(executor, options);
    } finally {
      await executor.close();
    }
  },
};
