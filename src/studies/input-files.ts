import type { ResolvedConfig } from "../io/config/schema.js";
import { piecesOf } from "../io/data/pieces.js";
import { mapValues } from "../support/records.js";

/** The config with the path of every input file changed: its mesh, those of its methods' levels, and its data. */
export function withInputFiles(config: ResolvedConfig, change: (file: string) => string): ResolvedConfig {
  const visit = (value: unknown, key?: string): unknown => {
    if (key === "file" && typeof value === "string") return change(value);
    // In a level's `problem`, "file" could only be the name of a region, and so in a mesh's `arrays`.
    if (typeof value !== "object" || value === null || key === "problem" || key === "arrays") return value;
    if (Array.isArray(value)) return value.map((inner) => visit(inner));
    return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, visit(inner, name)]));
  };
  const [mesh, method] = [visit(config.mesh), visit(config.method)];
  const data = config.data && { data: mapValues(config.data, (entry) => visit(entry)) };
  const adapt = config.adapt && { adapt: visit(config.adapt) };
  return { ...config, mesh, method, ...data, ...adapt } as ResolvedConfig;
}

export function inputFilesOf(config: ResolvedConfig): string[] {
  const files = new Set<string>();
  withInputFiles(config, (file) => {
    files.add(file);
    return file;
  });
  return [...files];
}

/** With the pieces of its data. */
export function everyInputFileOf(config: ResolvedConfig): string[] {
  const pieces = Object.values(config.data ?? {}).flatMap(({ file, field }) => {
    try {
      return field === undefined ? [] : piecesOf(file);
    } catch {
      // Reading the data will say what is wrong.
      return [];
    }
  });
  return [...inputFilesOf(config), ...pieces];
}
