import { execFile } from "node:child_process";
import { rmSync } from "node:fs";
import { promisify } from "node:util";
import { build } from "esbuild";

const TOOLS = "dist/build-tools.js";

/** V8 takes a cache only under the flags that made it. A thread may start before or after a command has set its own. */
const CACHES = [
  ["cli.js", "rehearsed"],
  ["process.js", "whole"],
  ["coordinator.js", "whole"],
  ["thread.js", "whole"],
  ["thread.js", "whole-tuned"],
  ["host.js", "whole-tuned"],
];

/** Stores V8's bytecode beside the bundles. They run without it too, so a failure here is only a warning. */
export async function buildCaches() {
  const contents = 'export * from "./src/support/code-cache.ts"; export * from "./src/cli/jit.ts";';
  await build({ stdin: { contents, resolveDir: "." }, bundle: true, platform: "node", format: "esm", outfile: TOOLS });
  // Options that the build was given, such as a heap size, would tie the caches to them.
  const env = { ...process.env, NODE_OPTIONS: "" };
  await Promise.all(
    CACHES.map((cache) =>
      promisify(execFile)(process.execPath, ["scripts/build-one-cache.mjs", ...cache], { env }).catch(({ message }) =>
        console.warn(`${cache[0]} has no complete code cache, and will start more slowly. ${message}`),
      ),
    ),
  );
  rmSync(TOOLS);
}
