import { blaming, sourceFromData, sourceFromFile } from "../io/config/document.js";
import { resolveConfig } from "../io/config/resolve.js";
import type { Config } from "../io/config/schema.js";
import { ConvergenceError, type Result } from "../io/result.js";
import { startExecutor } from "../runtime/resources.js";
import type { Watch } from "./coordinator.js";
import { budgetOf, checkOptions, type SolveOptions } from "./options.js";
import { type Answer, carryOut, type Order } from "./order.js";
import { type SharedThreads, solveWithoutPool } from "./pool.js";
import { type Solution, solutionOf } from "./solution.js";

/** As in Node's own functions, the signal's reason is the error's cause. */
function abortError({ reason }: AbortSignal): Error {
  return Object.assign(new Error("The solve was aborted.", { cause: reason }), {
    name: "AbortError",
    code: "ABORT_ERR",
  });
}

/** Runs `work` under a signal that the user's sets off, and so does an error in `onProgress`. */
async function watched<T>({ signal, onProgress }: SolveOptions, work: (watch: Watch) => Promise<T>): Promise<T> {
  const own = new AbortController();
  const abort = (): void => own.abort(abortError(signal as AbortSignal));
  if (signal?.aborted) throw abortError(signal);
  signal?.addEventListener("abort", abort);
  const guarded: Watch["onProgress"] = (progress) => {
    try {
      if (!own.signal.aborted) onProgress?.(progress);
    } catch (error) {
      own.abort(error);
    }
  };
  try {
    return await work({ signal: own.signal, onProgress: onProgress && guarded });
  } finally {
    signal?.removeEventListener("abort", abort);
    // It outranks whatever became of the work.
    own.signal.throwIfAborted();
  }
}

function answerTo(order: Order, { workers, pool }: SolveOptions, watch: Watch): Promise<Answer> {
  if (pool) return (pool as SharedThreads).solve(order, workers, watch);
  if (workers !== 1) return solveWithoutPool(order, workers, watch);
  return carryOut(order, startExecutor(1, watch.signal), watch.onProgress);
}

/**
 * Solves a config, given as an object or as the path of a YAML or JSON file.
 * Rejects with an `InputError` for bad input, and with a `SolveError` if the computation fails or does not converge.
 */
export function solve(
  config: Config | string,
  options: SolveOptions & { readonly keepSolution: true },
): Promise<Result & { readonly solution: Solution }>;
export function solve(config: Config | string, options?: SolveOptions): Promise<Result>;
export async function solve(config: Config | string, options: SolveOptions = {}): Promise<Result> {
  checkOptions(options);
  const configFile = typeof config === "string" ? config : undefined;
  const source = configFile === undefined ? sourceFromData(config) : sourceFromFile(configFile);
  const { result, fields } = await watched(options, (watch) =>
    blaming(source, () => {
      const { out, keepSolution: keepsSolution = false } = options;
      const order = { config: resolveConfig(source), configFile, out, memory: budgetOf(options), keepsSolution };
      return answerTo(order, options, watch);
    }),
  );
  // It is not enumerable, so that the result stays plain data.
  if (fields) Object.defineProperty(result, "solution", { value: solutionOf(fields) });
  if (!result.converged) throw new ConvergenceError(result);
  return result;
}
