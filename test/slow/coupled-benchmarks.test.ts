import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { expectClose, packagePath, solved, unitBox } from "../helpers.js";

const shipped = (name) => parse(readFileSync(packagePath("configs", `${name}.yaml`), "utf8"));
const order = (coarse, fine, field, norm) => Math.log2(coarse.errors[field][norm] / fine.errors[field][norm]);

// De Vahl Davis, "Natural convection of air in a square cavity: a bench mark numerical solution".
test.each([
  [1e3, 1.118, 3.649, 3.697],
  [1e4, 2.243, 16.178, 19.617],
  [1e5, 4.519, 34.73, 68.59],
  [1e6, 8.8, 64.63, 219.36],
])("the heated cavity at Ra %d is within one per cent of the benchmark", async (rayleigh, nu, uMax, vMax) => {
  const config = shipped("heated-cavity");
  const { nusselt, lines } = await solved({ ...config, problem: { ...config.problem, rayleigh } });
  expectClose(nusselt.hot, nu, 0.01);
  expectClose(lines.vertical.u_x.max, uMax, 0.01);
  expectClose(lines.horizontal.u_y.max, vMax, 0.01);
});

test("Hartmann flow at Ha 10 converges at second order", async () => {
  const config = shipped("hartmann");
  const [coarse, fine] = [await solved(config), await solved({ ...config, mesh: { ...config.mesh, refine: 8 } })];
  for (const field of ["u", "b"]) expect(order(coarse, fine, field, "h1")).toBeGreaterThan(1.9);
  expect(order(coarse, fine, "p", "l2")).toBeGreaterThan(1.9);
});

const flow = { u: "curl([sin(2*y)*z, cos(x + z), sin(2*x*y)])", p: "sin(x + 2*y)*z" };
const magnetic = [
  { on: ["left", "right", "top"], normalField: "exact" },
  { on: "rest", tangentialField: "exact" },
];

test.each([
  ["T", { type: "natural-convection", rayleigh: 10, prandtl: 1, exact: { ...flow, T: "cos(2*x)*exp(y*z)" } }],
  ["b", { type: "mhd", exact: { ...flow, b: "curl([cos(y + z), sin(2*x)*z, exp(x*y)])" }, boundary: magnetic }],
])("in 3D, u, p and %s converge at second order", async (third, problem) => {
  const [coarse, fine] = [
    await solved({ mesh: unitBox(3, 2, 2), problem }),
    await solved({ mesh: unitBox(3, 4, 2), problem }),
  ];
  for (const field of ["u", third]) expect(order(coarse, fine, field, "h1")).toBeGreaterThan(1.9);
  expect(order(coarse, fine, "p", "l2")).toBeGreaterThan(1.9);
});

test("in 3D, a two-level method with P1nc converges at first order", async () => {
  const problem = { type: "mhd", exact: { ...flow, b: "curl([cos(y + z), sin(2*x)*z, x*y])" }, boundary: magnetic };
  const config = (cells) => ({
    mesh: unitBox(3, cells, 2),
    element: "P1nc-P1",
    problem,
    method: { name: "multilevel" },
  });
  const [coarse, fine] = [await solved(config(2)), await solved(config(4))];
  for (const field of ["u", "b"]) expect(order(coarse, fine, field, "h1")).toBeGreaterThan(0.9);
});

test("the seeded layer forms rolls", async () => {
  const { nusselt, warnings } = await solved(shipped("benard"));
  expect(nusselt.floor).toBeGreaterThan(1.7);
  expect(warnings).toEqual([]);
});
