import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished } from "vitest";
import { fieldNorms, normsFromSquares } from "../src/fem/norms.js";
import { blaming, sourceFromData } from "../src/io/config/document.js";
import { resolveConfig } from "../src/io/config/resolve.js";
import { cacheBudget } from "../src/runtime/resources.js";
import { ThreadPool } from "../src/runtime/thread-pool.js";
import { solveConfig } from "../src/studies/solve.js";
import { packagePath } from "../src/support/package.js";

fc.configureGlobal({ seed: 20261220, numRuns: 60 });

export { fc, packagePath };

/** A folder of sample meshes from other projects. Tests that need it are skipped without it. */
export const corpus = process.env.PATCHFEM_MESH_CORPUS;

export function unitBox(dimension, cells, refine = 1) {
  return { box: Array(dimension).fill([0, 1]), cells: Array(dimension).fill(cells), refine };
}

/** Solves on the calling thread, and returns the system and the solution along with the result. */
export function solveFully(config, budget = cacheBudget()) {
  const source = sourceFromData(config, packagePath("configs"));
  return blaming(source, () => solveConfig(resolveConfig(source), { executor: new ThreadPool(1, budget) }));
}

/** The result of a solve that must converge. */
export async function solved(config) {
  const { result } = await solveFully(config);
  expect(result.failure).toBeUndefined();
  return result;
}

/** Solves on threads that have all started, so that even a small problem is shared out. */
export async function solveOnThreads(config, workers) {
  const source = sourceFromData(config, packagePath("configs"));
  const executor = await new ThreadPool(workers, cacheBudget()).startAll();
  const solving = blaming(source, () => solveConfig(resolveConfig(source), { executor }));
  return (await solving.finally(() => executor.close())).result;
}

/** A solution's coefficients, numbered by the entities of the mesh. */
export async function valuesOf({ solution: { field } }) {
  return (await field.level.gather(field)).values;
}

/** The norms, by field, of the difference of two solutions on one coarse mesh. */
export async function distance(a, b) {
  expect(a.result.coarseRefine).toBe(b.result.coarseRefine);
  const [own, other] = [await valuesOf(a), await valuesOf(b)];
  const difference = a.solution.field.level.scatter(own.map((value, i) => value - other[i]));
  return normsFromSquares(
    await a.system.integrate(
      fieldNorms(a.system.forms, () => ({ l2: true, h1: true })),
      difference,
    ),
  );
}

export function expectClose(value, reference, relativeTolerance) {
  expect(Math.abs(value / reference - 1), `${value} against ${reference}`).toBeLessThanOrEqual(relativeTolerance);
}

/** A folder that is removed when the test ends. */
export function temporaryFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "patchfem test "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content as string);
  return folder;
}

/** Runs the built command. */
export function patchfem(folder, ...args) {
  return spawnSync(process.execPath, [packagePath("dist", "cli.js"), ...args], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
}

/** A seeded generator of numbers in [0, 1). */
export function randomNumbers(seed) {
  let state = (Math.abs(seed) % 2147483646) + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** A temporary Gmsh file without groups. */
export function simplexFile(nodes, cells) {
  const type = cells[0].length === 3 ? 2 : 4;
  const text = [
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes",
    nodes.length,
    ...nodes.map((node, k) => `${k + 1} ${[...node, 0].slice(0, 3).join(" ")}`),
    "$EndNodes\n$Elements",
    cells.length,
    ...cells.map((cell, k) => `${k + 1} ${type} 0 ${cell.map((node) => node + 1).join(" ")}`),
    "$EndElements\n",
  ].join("\n");
  return join(temporaryFolder({ "m.msh": text }), "m.msh");
}
