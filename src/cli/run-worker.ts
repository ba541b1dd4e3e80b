import { usableCores } from "../runtime/cores.js";
import { publicAddress, type QueueSettings } from "../runtime/queue/address.js";
import { QueueServer } from "../runtime/queue/server.js";
import { MAX_WORKERS, usableMemory } from "../runtime/resources.js";
import { JobSolver } from "../studies/batch/job-solver.js";
import { tuneJit } from "./jit.js";
import { openLog } from "./log.js";
import { byteCount, type LogLevel, type QueueArguments, queueOf, wholeNumber } from "./options.js";

export interface WorkerArguments extends QueueArguments {
  workers?: number;
  "job-workers": number;
  memory?: string;
  "log-level": LogLevel;
}

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** A second signal is not caught, and so ends the process at once. */
function firstSignal(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = (): void => {
      for (const signal of SIGNALS) process.off(signal, onSignal);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
  });
}

export async function runWorker(given: WorkerArguments): Promise<void> {
  const settings = queueOf(given) as QueueSettings;
  const threads = wholeNumber("workers", given.workers ?? usableCores(), 1, MAX_WORKERS);
  const threadsPerJob = wholeNumber("job-workers", given["job-workers"], 1, threads);
  const memory = given.memory === undefined ? usableMemory() : byteCount("memory", given.memory);
  const log = await openLog(given["log-level"]);
  tuneJit();
  const jobs = Math.floor(threads / threadsPerJob);
  const solver = new JobSolver(threadsPerJob, memory, jobs);
  const server = await QueueServer.start(settings, {
    threads,
    memory,
    jobs,
    solveJob: (request, signal) => solver.answer(request, signal),
    log,
  });
  const stopped = firstSignal();
  log?.info({ queue: publicAddress(settings), ...server.card }, "ready");
  await stopped;
  await server.stop();
  log?.info("stopped");
  // While Redis is away, BullMQ keeps trying to reach it.
  process.exit();
}
