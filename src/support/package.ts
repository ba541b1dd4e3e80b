import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path inside the package, whether this code runs from src/ or from the bundle in dist/. */
export function packagePath(...segments: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && dirname(folder) !== folder) folder = dirname(folder);
  return join(folder, ...segments);
}

let version: string | undefined;

export function packageVersion(): string {
  version ??= JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version as string;
  return version;
}
