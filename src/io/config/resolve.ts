import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { mapValues } from "../../support/records.js";
import type { Source } from "./document.js";
import { configSchemaFor, type ResolvedConfig } from "./schema.js";
import { validate } from "./validate.js";

/** An absolute path. Unless a file has that very name, ~ is the home folder and a backslash parts folders. */
function locate(folder: string, file: string): string {
  const literal = resolve(folder, file);
  if (existsSync(literal)) return literal;
  return resolve(folder, file.replaceAll("\\", "/").replace(/^~(?=\/)/, homedir));
}

/** Checks a config, fills in its defaults, and makes its paths absolute. The result is a valid config again. */
export function resolveConfig({ data, folder, folderOf }: Source): ResolvedConfig {
  const config = validate(configSchemaFor(data), data);
  const located = <T extends { file?: string }>(entry: T, key: string): T =>
    entry.file === undefined ? entry : { ...entry, file: locate(folderOf?.(`${key}.file`) ?? folder, entry.file) };
  const withFiles = (method: ResolvedConfig["method"], key: string): ResolvedConfig["method"] => {
    if (method.name === "multilevel") {
      const between = method.between.map((level, k) => located(level, `${key}.between.${k}`));
      return { ...method, coarse: located(method.coarse, `${key}.coarse`), between };
    }
    if (method.name === "local-parallel" && method.coarseMesh)
      return { ...method, coarseMesh: located(method.coarseMesh, `${key}.coarseMesh`) };
    if (method.name !== "composite-meshes") return method;
    // Unless it lies beside the config, this file is sought in the working folder.
    const coarse = located(method.coarse, `${key}.coarse`);
    return existsSync(coarse.file ?? "") ? { ...method, coarse } : method;
  };
  const { adapt, data: files } = config;
  return {
    ...config,
    ...(files && { data: mapValues(files, (entry, name) => located(entry, `data.${name}`)) }),
    mesh: located(config.mesh, "mesh"),
    method: withFiles(config.method, "method"),
    ...(adapt?.method && { adapt: { ...adapt, method: withFiles(adapt.method, "adapt.method") } }),
  };
}
