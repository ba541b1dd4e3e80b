import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "./helpers.js";

test("a folder imports only from those above it in the manual's layout", () => {
  const order = [...readFileSync(packagePath("docs", "architecture.md"), "utf8").matchAll(/^\| `src\/(\w+)`/gm)].map(
    ([, folder]) => folder,
  );
  const source = packagePath("src");
  const rankOf = (path) => [...order, "index.ts"].indexOf(relative(source, path).split(sep)[0]);
  const files = readdirSync(source, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join(source, file));
  expect(files.filter((file) => rankOf(file) < 0)).toEqual([]);
  const upward = files.flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g)]
      .filter(([, target]) => rankOf(join(dirname(file), target)) > rankOf(file))
      .map(([, target]) => `${relative(source, file)} imports ${target}`),
  );
  expect(upward).toEqual([]);
});
