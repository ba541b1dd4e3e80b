import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { packagePath, simplexFile, solved, solveFully, unitBox } from "../helpers.js";

const hartmann = parse(readFileSync(packagePath("configs", "hartmann.yaml"), "utf8"));
const order = (coarse, fine, field) => Math.log2(coarse.errors[field].h1 / fine.errors[field].h1);

test("Hartmann flow converges at first order with P1nc", async () => {
  const config = (refine) => ({
    ...hartmann,
    parameters: { ...hartmann.parameters, Re: 2, Sc: 2 },
    mesh: { ...hartmann.mesh, cells: [6, 4], refine },
    method: { subdomains: 2 },
    element: "P1nc-P1-P1",
  });
  const [coarse, fine] = [await solved(config(2)), await solved(config(4))];
  for (const field of ["u", "b"]) expect(order(coarse, fine, field)).toBeCloseTo(1, 0.7);
  expect(fine.warnings).toEqual([]);
});

// biome-ignore format: a square on its corner
const diamond = () => simplexFile([[1, 0], [0, 1], [-1, 0], [0, -1], [0, 0]], [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]]);
const quadratic = { u: ["y^2", "x"], p: "x - y", b: ["x^2 + y", "1 - 2*x*y"] };

test.each(["normalField", "tangentialField"])("a %s on slanted walls holds a quadratic field exactly", async (key) => {
  const { errors } = await solved({
    mesh: { file: diamond(), refine: 2 },
    problem: { type: "mhd", coupling: 2, exact: quadratic, boundary: [{ on: "all", [key]: "exact" }] },
    method: { name: "galerkin" },
  });
  for (const field of ["u", "p", "b"]) expect(errors[field].l2).toBeLessThan(1e-9);
});

test("on a round conductor the field converges, and is not pinned at the wall's vertices", async () => {
  const rim = [0, 1, 2, 3, 4, 5];
  const nodes = [...rim.map((k) => [Math.cos((k * Math.PI) / 3), Math.sin((k * Math.PI) / 3)]), [0, 0]];
  const file = simplexFile(
    nodes,
    rim.map((k) => [k, (k + 1) % 6, 6]),
  );
  const error = async (refine) => {
    const { errors } = await solved({
      mesh: { file, refine, curves: [{ on: "all", circle: { center: [0, 0], radius: 1 } }] },
      element: "P1-P1-P1",
      problem: {
        type: "mhd",
        coupling: 0,
        exact: { u: 0, p: 0, b: "curl((1 - x^2 - y^2)*(3 - x^2 - y^2))" },
        boundary: [{ on: "all", normalField: 0 }],
      },
      method: { name: "galerkin" },
    });
    return errors.b.l2;
  };
  expect(Math.log2((await error(4)) / (await error(8)))).toBeGreaterThan(1.9);
});

const still = (...boundary) => ({ type: "mhd", boundary: [{ on: "all", velocity: 0 }, ...boundary] });

test("a scalar normalField points outwards", async () => {
  const { probes, warnings } = await solved({
    mesh: unitBox(2, 2),
    problem: still({ on: "left", normalField: -3 }, { on: "right", normalField: 3 }, { on: "rest", normalField: 0 }),
    output: { probes: [[0.3, 0.6]] },
  });
  expect(probes[0].b[0]).toBeCloseTo(3, 9);
  expect(probes[0].b[1]).toBeCloseTo(0, 9);
  expect(warnings).toEqual([]);
});

test("warns of a net magnetic flux, and of a re-entrant corner", async () => {
  const leaking = await solved({ mesh: unitBox(2, 2), problem: still({ on: "all", normalField: 1 }) });
  expect(leaking.warnings.join()).toMatch(/div b/);
  const { warnings } = await solved({
    mesh: { file: packagePath("configs", "papers", "liu-l-shape.msh"), refine: 2 },
    problem: still({ on: "all", tangentialField: [1, 0] }),
    method: { name: "galerkin" },
  });
  expect(warnings.join()).toMatch(/re-entrant corner at \(0, 0\)/);
});

test.each([
  [[], /no normalField or tangentialField/],
  [[{ on: "all", normalField: 0, tangentialField: [1, 0] }], /contradict/],
  [[{ on: "all", tangentialField: 1 }], /tangentialField.*vector of 2/s],
  [
    [
      { on: ["left", "right"], normalField: 0 },
      { on: "rest", tangentialField: 0 },
    ],
    /level of the y component of b/,
  ],
])("refuses the conditions %j", async (boundary, message) => {
  await expect(solveFully({ mesh: unitBox(2, 2), problem: still(...boundary) })).rejects.toThrow(message);
});
