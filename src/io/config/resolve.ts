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
export function resolveConfig({ data, folder, dataFolders }: Source): ResolvedConfig {
  const config = validate(configSchemaFor(data), data);
  const located = <T extends { file?: string }>(mesh: T): T =>
    mesh.file === undefined ? mesh : { ...mesh, file: locate(folder, mesh.file) };
  const withFiles = (method: ResolvedConfig["method"]): ResolvedConfig["method"] => {
    if (method.name === "multilevel")
      return { ...method, coarse: located(method.coarse), between: method.between.map(located) };
    if (method.name === "local-parallel" && method.coarseMesh)
      return { ...method, coarseMesh: located(method.coarseMesh) };
    // Unless it lies beside the config, this file is sought in the working folder.
    const isBeside = method.name === "composite-meshes" && existsSync(located(method.coarse).file ?? "");
    return isBeside ? { ...method, coarse: located(method.coarse) } : method;
  };
  const { adapt, data: files } = config;
  return {
    ...config,
    ...(files && {
      data: mapValues(files, (entry, name) => ({ ...entry, file: locate(dataFolders?.[name] ?? folder, entry.file) })),
    }),
    mesh: located(config.mesh),
    method: withFiles(config.method),
    ...(adapt?.method && { adapt: { ...adapt, method: withFiles(adapt.method) } }),
  };
}
