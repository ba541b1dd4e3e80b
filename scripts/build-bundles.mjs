import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";

// Libraries are bundled too: loading their hundreds of files would take a quarter of a second at every start.
const COMMON = {
  bundle: true,
  platform: "node",
  target: "node20",
  metafile: true,
  // The same libraries as ES modules, from which what is unused can be left out.
  alias: {
    // Only as CommonJS does it wrap the help between words.
    cliui: "./node_modules/cliui/build/index.cjs",
    "ml-matrix": "./node_modules/ml-matrix/src/index.js",
    yaml: "./node_modules/yaml/browser/index.js",
  },
};

/** What starts a process or a thread. They are CommonJS, which Node starts sooner, and load from a code cache. */
const PROGRAMS = {
  cli: "src/cli/main.ts",
  process: "workers/process.ts",
  coordinator: "workers/coordinator.ts",
  thread: "workers/thread.ts",
  host: "workers/host.ts",
};

/** Larger than all the rest, and only the queue needs them. */
const QUEUE_LIBRARIES = ["bullmq", "ioredis"];

/** Leaves the queue's libraries, except `own`, to their files in dist/. */
const queueLibrariesApart = (own) => ({
  name: "queue-libraries-apart",
  setup: ({ onResolve }) =>
    onResolve({ filter: new RegExp(`^(${QUEUE_LIBRARIES.join("|")})$`) }, ({ path }) =>
      path === own ? undefined : { path: `./${path}.cjs`, external: true },
    ),
});

function buildModules() {
  return build({
    ...COMMON,
    entryPoints: { index: "src/index.ts", schema: "src/io/config/schema.ts" },
    splitting: true,
    format: "esm",
    outdir: "dist",
    banner: {
      js: 'import { createRequire as requireFor } from "node:module"; const require = requireFor(import.meta.url);',
    },
  });
}

function buildLibrary(name) {
  return build({
    ...COMMON,
    stdin: { contents: `module.exports = require("${name}");`, resolveDir: "." },
    outfile: `dist/${name}.cjs`,
    plugins: [queueLibrariesApart(name)],
  });
}

/** Writes dist/bundles/NAME.js in the form that src/support/code-cache.ts loads, and its launcher dist/NAME.cjs. */
async function buildProgram([name, entry]) {
  const result = await build({
    ...COMMON,
    entryPoints: [entry],
    format: "cjs",
    write: false,
    minify: !process.env.PATCHFEM_PROFILE,
    lineLimit: process.env.PATCHFEM_PROFILE ? 0 : 200,
    plugins: [queueLibrariesApart()],
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "bundleUrl" },
    banner: {
      js: '(function (require, __filename) { "use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;',
    },
    footer: { js: "})" },
  });
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const file = `dist/bundles/${name}.js`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, result.outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
  await build({
    ...COMMON,
    entryPoints: ["workers/launcher.ts"],
    outfile: `dist/${name}.cjs`,
    define: { BUNDLE: JSON.stringify(`${name}.js`) },
    banner: { js: name === "cli" ? "#!/usr/bin/env node" : "" },
  });
  return result;
}

/** Builds all the JavaScript of dist/, and lists the source files that went into it. */
export async function buildBundles() {
  const results = await Promise.all([
    buildModules(),
    ...QUEUE_LIBRARIES.map(buildLibrary),
    ...Object.entries(PROGRAMS).map(buildProgram),
  ]);
  writeFileSync(
    "dist/cli.js",
    '#!/usr/bin/env node\nimport { createRequire } from "node:module";\ncreateRequire(import.meta.url)("./cli.cjs");\n',
  );
  for (const file of ["dist/cli.js", "dist/cli.cjs"]) chmodSync(file, 0o755);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
