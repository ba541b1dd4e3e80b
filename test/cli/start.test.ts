import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { cacheFileOf, compileBundle, runBundle } from "../../src/support/code-cache.js";
import { packagePath, temporaryFolder, unitBox } from "../helpers.js";

const command = packagePath("dist", "cli.cjs");

test.each(["cli.js", "process.js", "thread.js"])("V8 accepts the code cache of %s", (name) => {
  const check = `const { readFileSync } = require("node:fs");
    const [bundle, ...caches] = process.argv.slice(1);
    const load = (cache) => new (require("node:vm").Script)(readFileSync(bundle, "latin1"), { cachedData: readFileSync(cache) });
    console.log(caches.some((cache) => !load(cache).cachedDataRejected));`;
  const folder = packagePath("dist", "bundles");
  const files = readdirSync(folder).filter((file) => file.startsWith(name));
  expect(execFileSync(process.execPath, ["-e", check, ...files.sort()], { cwd: folder, encoding: "utf8" })).toBe(
    "true\n",
  );
});

test.each([
  ["no", () => undefined],
  ["an empty", () => Buffer.alloc(0)],
  ["a truncated", (cache) => cache.subarray(0, 100)],
  ["a whole", (cache) => cache],
])("a bundle runs with %s cache, and writes none", (_, spoil) => {
  const folder = temporaryFolder({ "a.js": "(function (require, file) { require(file); })" });
  const bundle = join(folder, "a.js");
  const cache = spoil(compileBundle(bundle).createCachedData());
  if (cache) writeFileSync(cacheFileOf(bundle), cache);
  const contents = () => readdirSync(folder).map((file) => readFileSync(join(folder, file)));
  const before = contents();
  const asked = [];
  runBundle(compileBundle(bundle), bundle, (name) => asked.push(name));
  expect(asked).toEqual([bundle]);
  expect(contents()).toEqual(before);
});

test("the command runs under V8 flags that no cache was made for", () => {
  const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  expect(execFileSync(process.execPath, ["--no-opt", command, "--version"], { encoding: "utf8" })).toBe(`${version}\n`);
});

test("a slow reader gets all of a long output", async () => {
  const probes = Array.from({ length: 5000 }, (_, k) => [k / 5000, 0.5]);
  const config = {
    mesh: unitBox(2, 2, 2),
    problem: { type: "elliptic", exact: { u: "x" } },
    output: { fields: false, probes },
  };
  const cwd = temporaryFolder({ "c.json": JSON.stringify(config) });
  const child = spawn(process.execPath, [command, "solve", "c.json", "--json"], {
    cwd,
    stdio: ["ignore", "pipe", "ignore"],
  });
  await once(child.stdout, "readable");
  await setTimeout(100);
  expect(JSON.parse(await text(child.stdout)).probes).toHaveLength(probes.length);
});
