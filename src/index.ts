import { blaming, sourceFromData, sourceFromFile } from "./io/config/document.js";
import { resolveConfig } from "./io/config/resolve.js";
import type { Config } from "./io/config/schema.js";
import { factsOfFile, type MeshFacts } from "./io/mesh/facts.js";
import { ConvergenceError, type Result } from "./io/result.js";
import { startExecutor } from "./runtime/resources.js";
import { solveConfig } from "./studies/solve.js";
import { folderFor } from "./studies/solve-files.js";
import { parseBytes } from "./support/bytes.js";
import { InputError } from "./support/errors.js";

export { InputError, SolveError } from "./support/errors.js";
export type { Config, MeshFacts, Result };
export { ConvergenceError };

export interface SolveOptions {
  /** The number of threads. The default is one for each usable core; 1 works on the calling thread. */
  readonly workers?: number;
  /** The folder for result.json and the fields. Without it, nothing is written. */
  readonly out?: string;
  /** The memory budget, in bytes or with a unit, as in "4GiB". The default is the memory of the machine. */
  readonly memory?: number | string;
}

/**
 * Solves a config, given as an object or as the path of a YAML or JSON file.
 * Rejects with an `InputError` for bad input, and with a `SolveError` if the computation fails or does not converge.
 */
export async function solve(config: Config | string, { workers, out, memory }: SolveOptions = {}): Promise<Result> {
  const source = typeof config === "string" ? sourceFromFile(config) : sourceFromData(config);
  return blaming(source, async () => {
    const resolved = resolveConfig(source);
    const budget = typeof memory === "string" ? parseBytes(memory) : memory;
    if (budget !== undefined && !(budget > 0))
      throw new InputError(`memory must be a positive number of bytes, not ${budget}`);
    const file = typeof config === "string" ? config : undefined;
    const folder = out === undefined ? undefined : folderFor("solve", out, resolved, file);
    const executor = await startExecutor(workers);
    try {
      const { result } = await solveConfig(resolved, { executor, out: folder, memory: budget });
      folder?.finish();
      if (!result.converged) throw new ConvergenceError(result);
      return result;
    } finally {
      await executor.close();
    }
  });
}

/** Reads a mesh file and reports its size and its groups. Rejects with an `InputError` if it cannot be used. */
export async function inspectMesh(file: string): Promise<MeshFacts> {
  return factsOfFile(file);
}
