import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { distanceTo, placedField } from "../../src/studies/convergence/distance.js";
import { distance, expectClose, solveFully, temporaryFolder, unitBox } from "../helpers.js";

const cavity = {
  type: "navier-stokes",
  viscosity: 0.1,
  boundary: [
    { on: "top", velocity: [1, 0] },
    { on: "rest", velocity: 0 },
  ],
};

test("sweeps reach the Galerkin solution, although the coarse functions jump", async () => {
  const config = { mesh: unitBox(2, 6, 3), element: "P1nc-P1", problem: cavity };
  const swept = await solveFully({ ...config, method: { subdomains: 9 } });
  const direct = await solveFully({ ...config, method: { name: "fixed-point", linearisation: "newton" } });
  expect(swept.result.converged).toBe(true);
  for (const { l2 } of await distance(swept, direct)) expect(l2).toBeLessThan(1e-6);
});

test.each([2, 3])("in %dD a linear flow is exact, in the solution and in the file", async (dimension) => {
  const out = temporaryFolder();
  const u = ["y", "2*x", "x - y"].slice(0, dimension);
  const problem = { type: "stokes", exact: { u, p: 0 } };
  const { errors } = await solve({ mesh: unitBox(dimension, 2, 2), element: "P1nc-P1", problem }, { workers: 1, out });
  expect(errors.u.h1).toBeLessThan(1e-6);

  const bytes = readFileSync(join(out, "solution.vtu"));
  const array = (name) => {
    const offset = bytes.toString("latin1").match(new RegExp(`Name="${name}"[^>]*offset="(\\d+)"`))[1];
    const at = bytes.indexOf('"raw">\n_') + 8 + Number(offset);
    return new Float64Array(Uint8Array.from(bytes.subarray(at + 8, at + 8 + Number(bytes.readBigUInt64LE(at)))).buffer);
  };
  const [points, written] = [array("points"), array("u")];
  expect(points).toHaveLength(3 * 5 ** dimension);
  for (let k = 0; k < points.length; k += 3) expect(written[k + 1]).toBeCloseTo(2 * points[k], 6);
});

test("the distance to a finer run is about the error, and does not count the jumps", async () => {
  const problem = { type: "stokes", exact: { u: "curl(x^2*y^3)", p: "x" } };
  const run = (refine) =>
    solveFully({ mesh: unitBox(2, 3, refine), element: "P1nc-P1", problem, method: { name: "galerkin" } });
  const [coarse, fine] = [await run(1), await run(8)];
  expectClose((await distanceTo(fine, await placedField(coarse))).u.h1, coarse.result.errors.u.h1, 0.05);
});

test("the pressure needs its stabilisation", async () => {
  const problem = { ...cavity, pressureStabilisation: 0 };
  await expect(solveFully({ mesh: unitBox(2, 4, 2), element: "P1nc-P1", problem })).rejects.toThrow(/must be positive/);
});

test("one sweep cannot make up for the jumps, and is refused", async () => {
  const config = { mesh: unitBox(2, 4, 2), element: "P1nc-P1", problem: cavity, method: { name: "local-parallel" } };
  await expect(solveFully(config)).rejects.toThrow(/P1nc jumps; use "schwarz"/);
});
