import type { Executor } from "../executor.js";
import { startExecutor } from "../resources.js";
import type { QueueSettings } from "./address.js";

/** Threads of this machine; or, given a queue, threads of its workers. Only then is BullMQ loaded. */
export async function startOn(
  queue: QueueSettings | undefined,
  workers: number | undefined,
  warn: (message: string) => void = () => {},
): Promise<Executor> {
  if (!queue) return startExecutor(workers);
  const { QueueExecutor } = await import("./queue-executor.js");
  return QueueExecutor.open(queue, warn, workers);
}
