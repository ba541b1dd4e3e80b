import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "./helpers.js";

const sourcesIn = (folder: string): string[] =>
  readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => packagePath(folder, file));

/** Imports of types, dynamic ones and re-exports count too. */
const importsOf = (file: string): string[] =>
  [...readFileSync(file, "utf8").matchAll(/(?:from |import[ (])"(\.[^"]+?)(?:\.js)?"/g)].map(([, target]) =>
    join(dirname(file), `${target}.ts`),
  );

test("no imports run in a circle", () => {
  const files = ["src", "workers"].flatMap(sourcesIn);
  const unvisited = new Set(files);
  const circles = new Set<string>();
  const visit = (file: string, trail: readonly string[]): void => {
    if (trail.includes(file)) {
      const circle = trail.slice(trail.indexOf(file)).map((one) => basename(one));
      circles.add(circle.sort().join(", "));
    } else if (unvisited.delete(file)) for (const target of importsOf(file)) visit(target, [...trail, file]);
  };
  for (const file of files) visit(file, []);
  expect([...circles]).toEqual([]);
});

test("a folder imports only from those above it in the manual's layout", () => {
  const order = [...readFileSync(packagePath("docs", "architecture.md"), "utf8").matchAll(/^\| `src\/(\w+)`/gm)].map(
    ([, folder]) => folder,
  );
  const source = packagePath("src");
  const rankOf = (path) => [...order, "index.ts"].indexOf(relative(source, path).split(sep)[0]);
  const files = sourcesIn("src");
  expect(files.filter((file) => rankOf(file) < 0)).toEqual([]);
  const upward = files.flatMap((file) =>
    importsOf(file)
      .filter((target) => rankOf(target) > rankOf(file))
      .map((target) => `${relative(source, file)} imports ${relative(source, target)}`),
  );
  expect(upward).toEqual([]);
});
