import type { ResolvedConfig } from "../io/config/schema.js";
import { OutputFolder } from "../io/output/folder.js";
import { Inputs } from "../io/output/inputs.js";
import { lineFilesOf } from "../io/output/line-files.js";
import type { Command } from "../io/output/record.js";
import { everyInputFileOf } from "./input-files.js";

export const RESULT_FILE = "result.json";
export const ADAPTED_MESH = "adapted.msh";

/** What a solve writes, except for the fields, whose files depend on the size of the last mesh. */
export function plannedFilesOf(config: ResolvedConfig): string[] {
  return [RESULT_FILE, ...lineFilesOf(config).values(), ...(config.adapt?.saveMesh ? [ADAPTED_MESH] : [])];
}

/** The output folder of a run that reads one config, from `configFile` if it has one. */
export function folderFor(command: Command, out: string, config: ResolvedConfig, configFile?: string): OutputFolder {
  return new OutputFolder(out, command, new Inputs([configFile ?? [], everyInputFileOf(config)].flat()));
}
