import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath, patchfem, temporaryFolder } from "../helpers.js";

const poisson = packagePath("configs", "poisson.yaml");
const quick =
  "--repeats 1 --warmups 0 --workers 1,2 --out o --set mesh.cells=[8,8] mesh.refine=2 output.fields=false".split(" ");

test("weak scaling grows the problem, and counts unknowns per second", () => {
  const { measured } = JSON.parse(patchfem(temporaryFolder(), "scale", poisson, "--weak", "--json", ...quick).stdout);
  expect(measured.map(({ unknowns }) => unknowns)).toEqual([17 ** 2, 23 ** 2]);
  expect(measured[1].speedup).toBeCloseTo((23 ** 2 / measured[1].seconds) * (measured[0].seconds / 17 ** 2), 9);
});

test("the subdomain study parts the two gains, and times the other methods", () => {
  const folder = temporaryFolder();
  const { stdout } = patchfem(folder, "scale", poisson, "--grow-subdomains", ...quick);
  expect(stdout).toMatch(/subdomain gain +thread gain.*galerkin.*Projected, not measured/s);
  const { measured, oneWorkerMethods } = JSON.parse(readFileSync(join(folder, "o", "scale.json"), "utf8"));
  const [one, two] = measured;
  expect([one.subdomains, two.subdomains]).toEqual([1, 2]);
  expect(two.subdomainGain).toBeCloseTo(one.seconds / two.oneWorkerSeconds, 9);
  expect(two.threadGain).toBeCloseTo(two.oneWorkerSeconds / two.seconds, 9);
  expect(two.speedupOverBest).toBe(Math.min(...oneWorkerMethods.map(({ seconds }) => seconds)) / two.seconds);
});
