// Builds dist/: the bundles, the WebAssembly kernels, the code caches, the type declarations and the config's JSON Schema.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildBundles } from "./build-bundles.mjs";
import { buildCaches } from "./build-caches.mjs";
import { buildKernels } from "./build-kernels.mjs";
import { keepPublicTypes } from "./build-types.mjs";

process.chdir(join(dirname(fileURLToPath(import.meta.url)), ".."));
rmSync("dist", { recursive: true, force: true });

function runTool(name, command, ...options) {
  const manifest = join("node_modules", name, "package.json");
  const script = join(dirname(manifest), JSON.parse(readFileSync(manifest, "utf8")).bin[command]);
  execFileSync(process.execPath, [script, ...options], { stdio: "inherit" });
}

const sources = await buildBundles();

const bundled = new Set(sources.flatMap((file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
const notices = [...bundled].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^licen[sc]e/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8"));
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
});
writeFileSync("dist/BUNDLED-LICENSES.txt", notices.join(`\n${"-".repeat(80)}\n`));

await buildKernels("dist/kernels.wasm");
runTool("typescript", "tsc");
keepPublicTypes();
await buildCaches();

const { configJsonSchema } = await import(pathToFileURL("dist/schema.js"));
writeFileSync("dist/config.schema.json", `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
