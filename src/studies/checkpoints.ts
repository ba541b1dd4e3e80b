import { ErrandCheckpoints } from "../io/checkpoints/errands.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import { readInputFile } from "../io/input-file.js";
import { MAX_MESH_BYTES } from "../io/mesh/read.js";
import type { OutputFolder } from "../io/output/folder.js";
import type { Plan } from "../methods/plan.js";
import type { Team } from "../runtime/team.js";
import { digest } from "../support/digest.js";
import { everyInputFileOf, withInputFiles } from "./input-files.js";

/** A digest of a config, of the files that it reads and of some further facts. It is computed once it is needed. */
export function fingerprintOf(config: ResolvedConfig, ...facts: unknown[]): () => string {
  let known: string | undefined;
  return () => {
    const files = (): string[] => everyInputFileOf(config).map((file) => digest(readInputFile(file, MAX_MESH_BYTES)));
    known ??= digest(JSON.stringify([withInputFiles(config, () => ""), files(), facts]));
    return known;
  };
}

/** Has a steady solve on a cluster keep checkpoints in its folder, and go on from one that is there. */
export function keepCheckpoints(
  config: ResolvedConfig,
  { allowance }: Plan,
  { executor: { cluster }, reporter: { warn } }: Team,
  out: OutputFolder,
  seconds: number,
): ErrandCheckpoints | undefined {
  if (!cluster) return undefined;
  const fingerprint = fingerprintOf(config, cluster.version, allowance);
  const dependsOn = "config, input file, memory budget or build";
  const checkpoints = new ErrandCheckpoints(out, { seconds, fingerprint, dependsOn, warn });
  cluster.useCheckpoints(checkpoints);
  return checkpoints;
}
