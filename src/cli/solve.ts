import { basename } from "node:path";
import type { CommandModule } from "yargs";
import { REPORT_FILE } from "../io/report/page.js";
import { TRACE_FILE, writeTrace } from "../io/trace.js";
import type { Executor } from "../runtime/executor.js";
import { startOn } from "../runtime/queue/start.js";
import { Timeline } from "../runtime/timeline.js";
import { illustrate } from "../studies/illustrate.js";
import { folderFor } from "../studies/solve-files.js";
import { InputError, SolveError } from "../support/errors.js";
import { tuneJitSoon } from "./jit.js";
import { openLog } from "./log.js";
import {
  byteCount,
  CONFIG_ARGUMENT,
  type CommonArguments,
  defaultFolder,
  OPTIONS,
  printJson,
  QUEUE_OPTIONS,
  type QueueArguments,
  queueOf,
  THREADS_OPTION,
  TRACE_OPTION,
  wholeNumber,
} from "./options.js";
import { withProgressBar } from "./progress.js";
import { summarise } from "./summary.js";

interface SolveArguments extends CommonArguments, QueueArguments {
  config: string;
  workers?: number;
  memory?: string;
  trace: boolean;
  checkpoint?: number;
}

const MAX_QUEUE_THREADS = 1_000_000;
const [CHECKPOINT_SECONDS, MAX_CHECKPOINT_SECONDS] = [300, 1e9];

async function solveOn(executor: Executor, options: SolveArguments): Promise<void> {
  const { config: file, out = defaultFolder(file), json, set, memory, trace: isTraced, "log-level": level } = options;
  const [{ blaming, sourceFromFile, withSettings }, { resolveConfig }, { solveConfig }, { writeSolveReport }, log] =
    await Promise.all([
      import("../io/config/document.js"),
      import("../io/config/resolve.js"),
      import("../studies/solve.js"),
      import("../io/report/solve-report.js"),
      openLog(level),
    ]);
  tuneJitSoon();
  const budget = memory === undefined ? undefined : byteCount("memory", memory);
  const source = withSettings(sourceFromFile(file), set);
  const config = await blaming(source, () => resolveConfig(source));
  if (options.checkpoint !== undefined && !options.queue && !config.time)
    throw new InputError("--checkpoint needs --queue, or a config with time");
  const checkpointSeconds = options.checkpoint ?? (config.time ? undefined : CHECKPOINT_SECONDS);
  const folder = folderFor("solve", out, config, file);
  folder.reserve([REPORT_FILE, ...(isTraced ? [TRACE_FILE] : [])]);
  log?.info({ config: file, workers: executor.workers }, "start");

  const timeline = new Timeline(isTraced);
  let note = "";
  const reporter = {
    warn: (message: string): void => log?.warn(message),
    step: (message: string, figures: Readonly<Record<string, number>>): void => {
      log?.debug(figures, message);
      note = `${message} ${Object.values(figures)[0]}`;
    },
  };
  const solved = await withProgressBar(
    () => ({ ...timeline.progress, note }),
    () =>
      blaming(source, () =>
        solveConfig(config, { executor, out: folder, memory: budget, reporter, timeline, checkpointSeconds }),
      ),
  );
  const { result } = solved;
  const trace = timeline.trace(executor.workers);
  const files = [...result.files, writeSolveReport(out, basename(file), result, trace, await illustrate(solved))];
  if (isTraced) files.push(writeTrace(out, [[basename(file), trace]]));
  folder.finish();
  log?.info({ converged: result.converged, unknowns: result.unknowns.fine, seconds: result.seconds }, "end");

  if (json) printJson(result);
  else process.stdout.write(summarise({ ...result, files }, out));
  if (!result.converged) throw new SolveError(result.failure);
}

async function executorFor(options: SolveArguments): Promise<Executor> {
  const { workers } = options;
  const queue = queueOf(options);
  if (queue && workers !== undefined) wholeNumber("workers", workers, 1, MAX_QUEUE_THREADS);
  const log = queue && (await openLog(options["log-level"] ?? "warn"));
  return startOn(queue, workers, (message) => log?.warn(message));
}

export const solveCommand: CommandModule<object, SolveArguments> = {
  command: "solve <config>",
  describe: "Solve the problem in a config file",
  builder: (yargs) =>
    yargs.positional("config", CONFIG_ARGUMENT).options({
      workers: THREADS_OPTION,
      memory: {
        type: "string",
        requiresArg: true,
        describe: "The memory budget, such as 8GiB",
        defaultDescription: "all usable memory",
      },
      trace: TRACE_OPTION,
      ...QUEUE_OPTIONS,
      checkpoint: {
        type: "number",
        requiresArg: true,
        describe: "The seconds between two checkpoints, with time or on a queue",
        defaultDescription: `60 with time, or else ${CHECKPOINT_SECONDS}`,
      },
      ...OPTIONS,
    }),
  async handler(options): Promise<void> {
    if (options.checkpoint !== undefined) wholeNumber("checkpoint", options.checkpoint, 0, MAX_CHECKPOINT_SECONDS);
    // The threads start first, and boot while the config is read.
    const executor = await executorFor(options);
    try {
      await solveOn(executor, options);
    } finally {
      await executor.close();
    }
  },
};
