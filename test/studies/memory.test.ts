import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { sourceFromData } from "../../src/io/config/document.js";
import { resolveConfig } from "../../src/io/config/resolve.js";
import { startExecutor } from "../../src/runtime/resources.js";
import { admit } from "../../src/studies/memory.js";
import { outlineOf } from "../../src/studies/outline.js";
import { overrunOf } from "../../src/studies/peak-memory.js";
import { parseBytes } from "../../src/support/bytes.js";
import { alone } from "../../src/support/loops.js";
import { patchfem, temporaryFolder, unitBox } from "../helpers.js";

const heat = (mesh, more = {}) => ({ mesh, problem: { type: "elliptic", reaction: 1 }, ...more });

test("sizes take decimal and binary units, and need one", () => {
  expect(["2GiB", "2g", "1.5 MB"].map(parseBytes)).toEqual([2 ** 31, 2 ** 31, 1.5e6]);
  for (const text of ["8", "-1G", "0MB", "lots"]) expect(() => parseBytes(text)).toThrow(/a number and a unit/);
});

test.each([
  [heat(unitBox(2, 4, 1e9)), /the limit of one process is 2,147,483,647 unknowns. To fit, lower mesh.refine to \d+/],
  [heat(unitBox(3, 1e5)), /1,000,030,000,300,\d+ unknowns .* start from a coarser mesh/],
  [heat(unitBox(3, 300)), /27,270,901 unknowns need about .*iB, and the budget is 1 GiB/],
  [
    heat(unitBox(2, 64, 32), { method: { name: "galerkin" } }),
    /lower mesh.refine to 16, or use the default method, or raise --memory/,
  ],
])("%j is refused unbuilt", async (config, message) => {
  await expect(solve(config, { workers: 1, memory: "1GiB" })).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test("the command takes a budget", () => {
  const folder = temporaryFolder({ "c.json": JSON.stringify(heat(unitBox(2, 64, 64))) });
  expect(patchfem(folder, "solve", "c.json", "--workers", "1", "--memory", "256M")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/c.json:1: mesh: 16,785,409 unknowns need about .* the budget is 256 MiB/),
  });
});

test("a budget that leaves the caches nothing gives the same result", async () => {
  const boundary = [
    { on: "top", velocity: [1, 0] },
    { on: "rest", velocity: 0 },
  ];
  const config = {
    mesh: unitBox(2, 8, 4),
    problem: { type: "navier-stokes", viscosity: 0.1, boundary },
    method: { subdomains: 4 },
  };
  const resolved = resolveConfig(sourceFromData(config));
  let cacheBytes = Infinity;
  const isAdmitted = (memory) => {
    try {
      cacheBytes = admit(resolved, alone(outlineOf(resolved)), false, { team: { executor: startExecutor(1) }, memory })
        .caches.bytes;
      return true;
    } catch (error) {
      if (error.name !== "InputError") throw error;
      return false;
    }
  };
  let memory = 2 ** 26;
  while (!isAdmitted(memory)) memory += 2 ** 18;
  expect(cacheBytes).toBeLessThan(2 ** 18);
  const [tight, free] = [await solve(config, { workers: 1, memory }), await solve(config, { workers: 1 })];
  expect(tight.checksum).toBe(free.checksum);
});

test("a tight budget shortens the history, alike for any number of workers", () => {
  const config = resolveConfig(sourceFromData(heat(unitBox(2, 32, 32), { method: { tolerance: 1e-10 } })));
  const historyUnder = (memory, workers) =>
    admit(config, alone(outlineOf(config)), true, { team: { executor: { workers } }, memory }).plan.allowance.history;
  expect(historyUnder(2 ** 29, 1)).toBeLessThan(historyUnder(2 ** 32, 1));
  expect(historyUnder(2 ** 29, 4)).toBe(historyUnder(2 ** 29, 1));
});

test("a solve that outgrows its budget says so", () => {
  expect(overrunOf(2 ** 20, 0)).toMatch(/The solve took .*, and the budget is 1 MiB/);
  expect(overrunOf(2 ** 40, 0)).toBeUndefined();
});
