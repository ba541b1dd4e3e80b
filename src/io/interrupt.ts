import { setImmediate } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const cleanUps = new Set<() => void>();

function cleanUpAll(): void {
  for (const cleanUp of cleanUps) cleanUp();
}

function listen(action: "on" | "off"): void {
  for (const signal of SIGNALS) process[action](signal, onSignal);
  process[action]("exit", cleanUpAll);
}

function onSignal(signal: NodeJS.Signals): void {
  // A program with a handler of its own decides for itself whether to end.
  if (process.listenerCount(signal) > 1) return;
  try {
    cleanUpAll();
  } finally {
    listen("off");
    process.kill(process.pid, signal);
  }
}

/**
 * Runs `action`, and `cleanUp` if a signal ends the process meanwhile. Signals are caught for that long only:
 * a handler must wait for the thread to fall idle, whereas an uncaught signal ends even a factorisation at once.
 */
export async function cleaningUpOnInterrupt<T>(cleanUp: () => void, action: () => Promise<T>): Promise<T> {
  if (cleanUps.size === 0) listen("on");
  cleanUps.add(cleanUp);
  try {
    return await action();
  } finally {
    // A signal that came while the thread was busy is delivered within one full turn of the event loop.
    await setImmediate();
    await setImmediate();
    cleanUps.delete(cleanUp);
    if (cleanUps.size === 0) listen("off");
  }
}
