import { expect, test } from "vitest";
import { sourceFromData } from "../../src/io/config/document.js";
import { resolveConfig } from "../../src/io/config/resolve.js";
import { estimateMemory } from "../../src/studies/memory.js";
import { patchfem, temporaryFolder, unitBox } from "../helpers.js";
import { WITH_STATE } from "../time/problems.js";

const heat = { type: "elliptic", diffusion: "1 + x*y", source: 1, boundary: [{ on: "all", dirichlet: 0 }] };
const cavity = {
  type: "navier-stokes",
  viscosity: 0.01,
  boundary: [
    { on: "top", velocity: [1, 0] },
    { on: "rest", velocity: 0 },
  ],
};

function run(config, ...options) {
  const folder = temporaryFolder({ "c.json": JSON.stringify(config) });
  return JSON.parse(patchfem(folder, "solve", "c.json", "--json", ...options).stdout);
}

test.each([
  ["2D", { mesh: unitBox(2, 64, 32), problem: heat }, 2],
  ["3D", { mesh: unitBox(3, 16, 8), problem: heat }, 1],
  ["a tight tolerance", { mesh: unitBox(2, 32, 32), problem: heat, method: { tolerance: 1e-10 } }, 1],
  ["one level", { mesh: unitBox(2, 32, 16), problem: heat, element: "P2", method: { name: "galerkin" } }, 1],
  ["an unrefined mesh", { mesh: unitBox(3, 32), problem: heat }, 1],
  ["a flow", { mesh: unitBox(2, 32, 4), problem: cavity }, 2],
])("the estimate for %s is near the peak", (_, config, workers) => {
  const ratio =
    estimateMemory(resolveConfig(sourceFromData(config)), workers) /
    2 ** 20 /
    run(config, "--workers", `${workers}`).peakMiB;
  expect(ratio).toBeGreaterThan(0.8);
  expect(ratio).toBeLessThan(1.6);
});

/** The result under the least budget that is admitted, times a factor. */
function runWithin(factor, config, workers) {
  const folder = temporaryFolder({ "c.json": JSON.stringify(config) });
  const under = (budget) =>
    patchfem(folder, "solve", "c.json", "--json", "--workers", `${workers}`, "--memory", `${budget}MiB`);
  let budget = 1;
  for (;;) {
    const outcome = under(Math.ceil(factor * budget));
    if (outcome.status === 0) return { budget: Math.ceil(factor * budget), ...JSON.parse(outcome.stdout) };
    const [, amount, unit] = outcome.stderr.match(/need about ([\d.]+) ([MG])iB/);
    budget = Math.max(budget, Number(amount) * (unit === "G" ? 1024 : 1)) + 1;
  }
}

test.each([
  ["2D", 1, { mesh: unitBox(2, 64, 32), problem: heat }, 2],
  ["3D", 1, { mesh: unitBox(3, 16, 8), problem: heat }, 1],
  ["a tight tolerance", 1, { mesh: unitBox(2, 32, 32), problem: heat, method: { tolerance: 1e-10 } }, 2],
  ["a tight tolerance", 1.5, { mesh: unitBox(2, 32, 32), problem: heat, method: { tolerance: 1e-10 } }, 1],
  ["an unrefined mesh", 1, { mesh: unitBox(3, 32), problem: heat }, 2],
  [
    "algebraic multigrid",
    3,
    { mesh: unitBox(2, 32, 32), problem: { ...heat, diffusion: "if(sin(23*x)*sin(19*y) > 0.6, 1e6, 1)" } },
    2,
  ],
  ["a flow", 1, { mesh: unitBox(2, 32, 4), problem: cavity }, 2],
  ["a flow", 1.3, { mesh: unitBox(2, 32, 4), problem: cavity }, 1],
  ["a flow on large subdomains", 1, { mesh: unitBox(2, 32, 8), problem: cavity }, 4],
  ["an unrefined flow", 1, { mesh: unitBox(2, 96), problem: cavity }, 5],
  [
    "a factorisation in 3D",
    1,
    { mesh: unitBox(3, 10), problem: { ...cavity, boundary: [{ on: "all", velocity: ["y", 0, 0] }] } },
    5,
  ],
  ["a large coarse problem", 1, { mesh: unitBox(2, 64, 2), problem: cavity }, 2],
  ["heat in time", 1, { mesh: unitBox(2, 32, 32), problem: heat, time: { end: 0.25, step: 0.01 } }, 2],
  [
    "a flow in time",
    1,
    { mesh: unitBox(2, 32, 4), problem: cavity, time: { end: 0.5, step: 0.02, tolerance: 0.1 } },
    2,
  ],
  ["an unrefined flow in time", 1, { mesh: unitBox(2, 64), problem: cavity, time: { end: 0.5, step: 0.02 } }, 2],
  ["a paper's method", 1, { mesh: unitBox(2, 32, 4), problem: cavity, method: { name: "multilevel" } }, 2],
  ["one with more states", 1, { mesh: unitBox(2, 32, 4), problem: cavity, method: { name: "error-correction" } }, 2],
])("%s stays within %f times the least budget that is admitted", (_, factor, config, workers) => {
  const { budget, peakMiB, warnings } = runWithin(factor, config, workers);
  expect(peakMiB).toBeLessThanOrEqual(budget);
  expect(warnings.join()).not.toMatch(/budget/);
});

test("memory does not grow with the number of time steps", () => {
  const peakOf = (steps) =>
    run({ ...WITH_STATE.flow, time: { end: steps / 100, step: 0.01 } }, "--workers", "1").peakMiB;
  expect(peakOf(3000)).toBeLessThan(1.1 * peakOf(600));
});
