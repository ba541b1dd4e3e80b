// Run by the build, once for each cache: node build-one-cache.mjs BUNDLE rehearsed|whole|whole-tuned
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import v8 from "node:v8";
import { cacheFileOf, compileBundle, runBundle, tuneJit } from "../dist/build-tools.js";

const [name, kind] = process.argv.slice(2);
const bundle = resolve("dist", "bundles", name);

/** Compiles every function, not just the outermost. */
function whole() {
  v8.setFlagsFromString("--no-lazy");
  const script = compileBundle(bundle);
  v8.setFlagsFromString("--lazy");
  writeFileSync(cacheFileOf(bundle), script.createCachedData());
}

const REHEARSALS = [
  ["poisson.yaml", "mesh.cells=[4, 4]", "mesh.refine=4", "method.subdomains=4"],
  ["heat-sink.yaml", "mesh.refine=1"],
];

/** Compiles what a few small solves call. That is a fraction of the bundle, and so much quicker to load. */
async function rehearsed() {
  const script = compileBundle(bundle);
  const out = mkdtempSync(join(tmpdir(), "patchfem-"));
  // The command loads its cache before it sets any flag.
  v8.setFlagsFromString = () => {};
  const { exit } = process;
  try {
    for (const [config, ...settings] of REHEARSALS) {
      const options = ["--workers", "1", "--out", join(out, config), "--set", ...settings];
      process.argv.splice(2, Infinity, "solve", join("configs", config), ...options);
      await new Promise((ended) => {
        process.exit = ended;
        runBundle(script, bundle, createRequire(resolve("dist", "cli.cjs")));
      });
    }
  } finally {
    process.exit = exit;
    rmSync(out, { recursive: true, force: true });
  }
  writeFileSync(cacheFileOf(bundle), script.createCachedData());
}

if (kind === "whole-tuned") tuneJit();
await (kind === "rehearsed" ? rehearsed() : whole());
