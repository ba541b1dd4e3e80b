import { expect, test } from "vitest";
import { sourceFromFile } from "../../src/io/config/document.js";
import { packagePath, solved } from "../helpers.js";

async function stepsOf(name, adapt, more = {}) {
  const config = sourceFromFile(packagePath("configs", `${name}.yaml`)).data as object;
  return (await solved({ ...config, adapt, ...more })).adapt.steps;
}

/** The exponent of N by which the error falls, over the last factor of ten in N or a little more. */
function rateOf(steps) {
  const last = steps.at(-1);
  const first = steps.findLast(({ unknowns }) => 10 * unknowns <= last.unknowns);
  return Math.log(first.errors.u.h1 / last.errors.u.h1) / Math.log(last.unknowns / first.unknowns);
}

function expectSteadyRatio(steps, from) {
  const ratios = steps.filter(({ unknowns }) => unknowns >= from).map(({ estimate, errors }) => estimate / errors.u.h1);
  expect(Math.max(...ratios) / Math.min(...ratios)).toBeLessThan(1.2);
}

test.each([
  ["l-shape", "P1", 1 / 2, 1 / 3],
  ["l-shape", "P2", 1, 1 / 3],
  ["slit-disc", "P1", 1 / 2, 1 / 4],
])("on the %s, adaptivity restores the rate of %s", async (name, element, optimal, lost) => {
  const adaptive = await stepsOf(name, { maxUnknowns: 20_000 }, { element });
  const uniform = await stepsOf(name, { maxUnknowns: 20_000, marking: "uniform" }, { element });
  expect(rateOf(adaptive)).toBeGreaterThan(0.95 * optimal);
  expect(rateOf(uniform)).toBeLessThan(1.1 * lost);
  expectSteadyRatio(adaptive, 500);
});

test("on the Fichera corner, adaptivity beats uniform refinement", async () => {
  const adaptive = await stepsOf("fichera", { maxUnknowns: 10_000 });
  const uniform = await stepsOf("fichera", { maxUnknowns: 40_000, marking: "uniform" });
  expect(adaptive.at(-1).errors.u.h1).toBeLessThan(uniform.at(-1).errors.u.h1);
  expect(rateOf(adaptive)).toBeGreaterThan(0.3);
  expectSteadyRatio(adaptive, 500);
});

test.each([
  ["l-shape", 44],
  ["slit-disc", 20],
  ["fichera", 44],
])("on the %s, twenty steps keep every angle above %i degrees", async (name, least) => {
  const steps = await stepsOf(name, { maxSteps: 20, marking: "maximum", fraction: 0.9 });
  expect(steps).toHaveLength(21);
  expect(Math.min(...steps.map(({ smallestAngle }) => smallestAngle))).toBeGreaterThan(least);
});
