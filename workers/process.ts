import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { tuneJitSoon } from "../src/cli/jit.js";
import { REPORT_FILE } from "../src/io/report/page.js";
import type { Executor } from "../src/runtime/executor.js";
import { startOn } from "../src/runtime/queue/start.js";
import { failureAt } from "../src/runtime/thread-job.js";
import { Timeline } from "../src/runtime/timeline.js";
import type { SolveMessage, SolveReply, SolveRequest } from "../src/studies/isolated.js";
import { folderFor } from "../src/studies/solve-files.js";

/** A solve can block the main thread for minutes, so another thread ends the process once its parent is gone. */
const WATCHDOG = `
  const { workerData: parent } = require("node:worker_threads");
  setInterval(() => process.ppid === parent || process.kill(process.pid, "SIGKILL"), 100);`;

/** The steps of `patchfem solve` in the same order, so that the times are those that the command would report. */
async function solveOn(executor: Executor, { config, output, sendsPictures }: SolveRequest): Promise<SolveReply> {
  const [{ solveConfig }, { illustrate }, { writeSolveReport }] = await Promise.all([
    import("../src/studies/solve.js"),
    import("../src/studies/illustrate.js"),
    import("../src/io/report/solve-report.js"),
  ]);
  tuneJitSoon();
  const cpuBefore = process.cpuUsage();
  // A run without files is a trial of `scale`, which replays all its tasks.
  const timeline = new Timeline(!output);
  const out = output && folderFor("solve", output.folder, config);
  out?.reserve([REPORT_FILE]);
  const solved = await solveConfig(config, { executor, out, timeline });
  const { user, system } = process.cpuUsage(cpuBefore);
  const trace = timeline.trace(executor.workers);
  const pictures = output || sendsPictures ? await illustrate(solved, output !== undefined) : undefined;
  if (output) writeSolveReport(output.folder, output.name, solved.result, trace, pictures);
  out?.finish();
  return {
    result: solved.result,
    trace,
    cpuSeconds: (user + system) / 1e6,
    pictures: sendsPictures ? pictures?.source : undefined,
  };
}

async function answer(request: SolveRequest): Promise<SolveReply> {
  const executor = await startOn(request.queue, request.workers);
  return solveOn(executor, request).finally(() => {
    executor.tidy?.();
    return executor.close();
  });
}

const watchdog = new Worker(WATCHDOG, { eval: true, workerData: Number(process.argv[2]) });
const isWatched = once(watchdog, "online");

process.on("message", async (request: SolveRequest) => {
  await isWatched;
  const message: SolveMessage = await answer(request).catch((error) => ({ failure: failureAt(0, error) }));
  process.send?.(message, () => {});
});
process.on("disconnect", () => process.exit());
