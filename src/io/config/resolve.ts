import { resolve } from "node:path";
import type { Source } from "./document.js";
import { configSchema, type ResolvedConfig } from "./schema.js";
import { validate } from "./validate.js";

/** Checks a config, fills in its defaults, and makes its paths absolute. The result is a valid config again. */
export function resolveConfig({ data, folder }: Source): ResolvedConfig {
  const config = validate(configSchema, data);
  const { file } = config.mesh;
  return file === undefined ? config : { ...config, mesh: { ...config.mesh, file: resolve(folder, file) } };
}
