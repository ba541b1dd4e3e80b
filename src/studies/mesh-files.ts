import type { ResolvedConfig } from "../io/config/schema.js";

/** The config with the path of every mesh file changed: its own, and those of its method's levels. */
export function withMeshFiles(config: ResolvedConfig, change: (file: string) => string): ResolvedConfig {
  const visit = (value: unknown, key?: string): unknown => {
    if (key === "file" && typeof value === "string") return change(value);
    // In a level's `problem`, "file" could only be the name of a region.
    if (typeof value !== "object" || value === null || key === "problem") return value;
    if (Array.isArray(value)) return value.map((inner) => visit(inner));
    return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, visit(inner, name)]));
  };
  return { ...config, mesh: visit(config.mesh), method: visit(config.method) } as ResolvedConfig;
}

export function meshFilesOf(config: ResolvedConfig): string[] {
  const files = new Set<string>();
  withMeshFiles(config, (file) => {
    files.add(file);
    return file;
  });
  return [...files];
}

/** With those of the method that `adapt` takes on the refined meshes. */
export function everyMeshFileOf(config: ResolvedConfig): string[] {
  const method = config.adapt?.method;
  return [...meshFilesOf(config), ...(method ? meshFilesOf({ ...config, method }) : [])];
}
