import { CheckpointFile } from "../io/checkpoint.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import { readInputFile } from "../io/input-file.js";
import { MAX_MESH_BYTES } from "../io/mesh/read.js";
import type { OutputFolder } from "../io/output/folder.js";
import type { Plan } from "../methods/plan.js";
import type { Team } from "../runtime/team.js";
import { digest } from "../support/digest.js";
import { everyInputFileOf, withInputFiles } from "./input-files.js";

/** Has a solve on a cluster keep checkpoints in its folder, and go on from one that is there. */
export function keepCheckpoints(
  config: ResolvedConfig,
  { allowance }: Plan,
  { executor: { cluster }, reporter }: Team,
  out: OutputFolder,
  seconds: number,
): CheckpointFile | undefined {
  if (!cluster) return undefined;
  let known: string | undefined;
  const fingerprint = (): string => {
    const files = (): string[] => everyInputFileOf(config).map((file) => digest(readInputFile(file, MAX_MESH_BYTES)));
    known ??= digest(JSON.stringify([cluster.version, withInputFiles(config, () => ""), files(), allowance]));
    return known;
  };
  const checkpoints = new CheckpointFile(out, { seconds, fingerprint, warn: reporter.warn });
  cluster.useCheckpoints(checkpoints);
  return checkpoints;
}
