import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { sourceFromData } from "../../src/io/config/document.js";
import { resolveConfig } from "../../src/io/config/resolve.js";
import { cacheBudget } from "../../src/runtime/resources.js";
import { ThreadPool } from "../../src/runtime/thread-pool.js";
import { solveConfig } from "../../src/studies/solve.js";
import { folderFor } from "../../src/studies/solve-files.js";
import { temporaryFolder } from "../helpers.js";

/** A run in a folder, with a checkpoint after every leg. It breaks off after the step `last`, if that is given. */
export async function runIn(folder, given, { last = Infinity, workers = 1 } = {}) {
  const config = resolveConfig(sourceFromData(given));
  const [out, executor] = [folderFor("solve", folder, config), await new ThreadPool(workers, cacheBudget()).startAll()];
  const stop = new Error("stop");
  const step = (message, figures) => {
    if (message === "time step" && figures.step > last) throw stop;
  };
  try {
    const { result } = await solveConfig(config, { executor, out, reporter: { step }, checkpointSeconds: 0 });
    out.finish();
    return result;
  } catch (error) {
    if (error !== stop) throw error;
  } finally {
    await executor.close();
  }
}

/** All that does not tell of the run itself. */
export function outcomeOf(folder, { checksum, iterations, solvers, warnings, time, converged }) {
  const names = readdirSync(folder).filter((name) => !/^(\.|result|report)/.test(name));
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "base64")]));
  return { converged, checksum, iterations, solvers, warnings, time: { ...time, resumedAt: 0 }, files };
}

export async function expectSameAfterResuming(config, workers = [1, 1]) {
  const [whole, broken] = [temporaryFolder(), temporaryFolder()];
  const expected = outcomeOf(whole, await runIn(whole, config));
  expect(expected.converged).toBe(true);
  await runIn(broken, config, { last: 33, workers: workers[0] });
  const resumed = await runIn(broken, config, { workers: workers[1] });
  expect(resumed.time.resumedAt).toBeGreaterThan(0);
  expect(outcomeOf(broken, resumed)).toEqual(expected);
  return resumed;
}
