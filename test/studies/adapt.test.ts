import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  expectClose,
  packagePath,
  patchfem,
  solved,
  solveFully,
  solveOnThreads,
  temporaryFolder,
  unitBox,
} from "../helpers.js";

const PEAK = { type: "elliptic", exact: { u: "exp(-60*((x - 0.3)^2 + (y - 0.4)^2))" } };

test("the loop stops at the tolerance, or fails at a cap before it", async () => {
  const config = { mesh: unitBox(2, 4), problem: PEAK };
  const { adapt, estimate } = await solved({ ...config, adapt: { tolerance: 1.5 } });
  expect(adapt.stoppedBy).toBe("tolerance");
  expect(estimate.total).toBeLessThanOrEqual(1.5);
  expect(adapt.steps.at(-2).estimate).toBeGreaterThan(1.5);

  const { result } = await solveFully({ ...config, adapt: { tolerance: 1e-3, maxUnknowns: 100 } });
  expect(result.converged).toBe(false);
  expect(result.failure).toMatch(/adapt.maxUnknowns/);
  expect(result.unknowns.fine).toBeLessThanOrEqual(100);
});

test.each([
  ["bisection", 1, { name: "galerkin" }],
  ["red-green", 2, { name: "fixed-point", linearisation: "newton", relative: 1e-3 }],
])("%s carries the solution to the next mesh", async (refinement, refine, method) => {
  const problem = { type: "elliptic", reaction: "1e4*u^4", source: 1000, boundary: [{ on: "all", dirichlet: 0 }] };
  const { adapt } = await solved({ mesh: unitBox(2, 8, refine), problem, method, adapt: { maxSteps: 3, refinement } });
  const [first, , , last] = adapt.steps.map(({ iterations }) => iterations.fine);
  expect(last).toBeLessThan(first - 1);
});

test.each([
  [{ adapt: {} }, /adapt: say when to stop/],
  [{ adapt: { maxSteps: 1 }, estimate: false }, /estimate: adapt needs/],
  [{ adapt: { maxSteps: 1, refinement: "red-green" }, mesh: unitBox(3, 1) }, /adapt.refinement/],
])("%j is refused", async (change, message) => {
  await expect(solveFully({ mesh: unitBox(2, 2), problem: PEAK, ...change })).rejects.toThrow(message);
});

test("an adaptive run writes its mesh, which then serves a parallel run on any number of workers", async () => {
  const folder = temporaryFolder();
  const flags = ["--json", "--out", "a", "--workers", "1", "--set", "adapt.maxUnknowns=300"];
  const first = JSON.parse(patchfem(folder, "solve", packagePath("configs", "slit-disc.yaml"), ...flags).stdout);
  expect(readFileSync(join(folder, "a", "report.html"), "utf8")).toMatch(/Adapted mesh.*Error against unknowns/s);

  const vtu = readFileSync(join(folder, "a", "solution.vtu"));
  const [, offset] = /<CellData>\s*<DataArray type="Float64" Name="estimate"[^>]*offset="(\d+)"/.exec(
    vtu.toString("latin1"),
  );
  const start = vtu.indexOf('encoding="raw">\n_') + 17 + Number(offset) + 8;
  const cells = Array.from({ length: first.adapt.steps.at(-1).cells }, (_, k) => vtu.readDoubleLE(start + 8 * k));
  expectClose(Math.hypot(...cells), first.estimate.total, 1e-12);

  const { adapt, ...config } = first.config;
  const again = {
    ...config,
    mesh: { ...config.mesh, file: join(folder, "a", "adapted.msh"), refine: 9 },
    estimate: true,
  };
  const [serial, parallel] = [await solved(again), await solveOnThreads(again, 2)];
  expect(parallel.unknowns.coarse).toBe(first.unknowns.fine);
  expect(parallel.subdomains).toBeGreaterThan(1);
  expect(parallel.errors.u.h1).toBeLessThan(first.errors.u.h1 / 3);
  expect([parallel.checksum, parallel.estimate]).toEqual([serial.checksum, serial.estimate]);
});
