import type { Config } from "./io/config/schema.js";
import { factsOfFile, type MeshFacts } from "./io/mesh/facts.js";
import { checkOptions } from "./library/options.js";
import { type Pool, SharedThreads } from "./library/pool.js";
import { defaultWorkers } from "./runtime/resources.js";

export { ConvergenceError, type Result } from "./io/result.js";
export type { SolveOptions } from "./library/options.js";
export type { Progress } from "./library/order.js";
export type { Solution } from "./library/solution.js";
export { solve } from "./library/solve.js";
export { InputError, SolveError } from "./support/errors.js";
export type { Config, MeshFacts, Pool };

/** Up to `workers` threads, by default one for each usable core, for the solves that are given the pool. */
export function createPool(options: { readonly workers?: number } = {}): Pool {
  checkOptions(options, ["workers"]);
  return new SharedThreads(options.workers ?? defaultWorkers());
}

/** Reads a mesh file and reports its size and its groups. Rejects with an `InputError` if it cannot be used. */
export async function inspectMesh(file: string): Promise<MeshFacts> {
  return factsOfFile(file);
}
