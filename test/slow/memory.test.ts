import { expect, test } from "vitest";
import { sourceFromData } from "../../src/io/config/document.js";
import { resolveConfig } from "../../src/io/config/resolve.js";
import { estimateMemory } from "../../src/studies/memory.js";
import { patchfem, temporaryFolder, unitBox } from "../helpers.js";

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
