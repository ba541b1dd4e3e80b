import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packagePath, temporaryFolder } from "../helpers.js";

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });

const program = `import { createPool, solve, type Config } from "patchfem";
const config: Config = { mesh: { box: [[0, 1], [0, 1]], cells: [8, 8], refine: 4 }, problem: { type: "elliptic", exact: { u: "x*y^2" } } };
const { workers, errors } = await solve(config, { workers: 2 });
const pool = createPool({ workers: 2 });
const pooled = await solve(config, { pool });
await pool.close();
const refine: number = pooled.config.mesh.refine;
console.log(workers, (errors?.u.h1 ?? 1) < 0.05, refine);

export const mistakes: Config[] = [
  // @ts-expect-error
  { mesh: { refine: true }, problem: config.problem },
  // @ts-expect-error
  { mesh: config.mesh, problem: { type: "elliptic", viscosity: 1 } },
  // @ts-expect-error
  { ...config, method: { name: "shwarz" } },
];
// @ts-expect-error
pooled.config.mesh.refined;`;

const sources = {
  "the tarball": () => {
    const folder = temporaryFolder();
    run(packagePath(), "npm", "pack", "--pack-destination", folder);
    return join(folder, readdirSync(folder)[0]);
  },
  "a git URL": () => `git+${pathToFileURL(packagePath())}`,
};

test.each(Object.keys(sources))("%s installs in a folder with a space in its name, and solves there", (name) => {
  const folder = temporaryFolder({ "package.json": '{ "type": "module" }', "use.ts": program });
  run(folder, "npm", "install", sources[name]());
  expect(readdirSync(join(folder, "node_modules")).filter((entry) => !entry.startsWith("."))).toEqual(["patchfem"]);
  expect(readFileSync(join(folder, "node_modules", "patchfem", "LICENSE"), "utf8")).toMatch(/^MIT License/);
  run(folder, "npx", "patchfem", "init", "heat-sink");
  expect(
    JSON.parse(run(folder, "npx", "patchfem", "solve", "heat-sink.yaml", "--workers", "2", "--json")),
  ).toMatchObject({ converged: true, workers: 2 });
  run(
    folder,
    packagePath("node_modules", ".bin", "tsc"),
    "use.ts",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
  );
  expect(run(folder, process.execPath, "use.js")).toBe("2 true 4\n");
});
