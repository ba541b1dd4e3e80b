import { parentPort } from "node:worker_threads";
import type { Notice, Request } from "../src/library/coordinator.js";
import { carryOut, type Progress } from "../src/library/order.js";
import type { Executor } from "../src/runtime/executor.js";
import { wrapped } from "../src/runtime/long-arrays.js";
import { startExecutor } from "../src/runtime/resources.js";
import { failureAt } from "../src/runtime/thread-job.js";

const send = (notice: Notice): void => parentPort?.postMessage(notice);

let kept: Executor | undefined;

async function release(): Promise<void> {
  await kept?.close();
  kept = undefined;
}

async function answer({ order, workers, keepsThreads, isWatched }: Request): Promise<Notice> {
  try {
    if (kept?.workers !== workers) await release();
    kept ??= startExecutor(workers);
    const onProgress = isWatched ? (progress: Progress): void => send({ progress }) : undefined;
    return { answer: wrapped(await carryOut(order, kept, onProgress)) };
  } catch (error) {
    return { failure: failureAt(0, error) };
  } finally {
    if (!keepsThreads) await release();
  }
}

parentPort?.on("message", async (request: Request) => send(await answer(request)));
