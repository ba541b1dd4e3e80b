import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeGmsh } from "../../src/io/mesh/write-gmsh.js";
import { boxMesh } from "../../src/mesh/box.js";
import { centroids, positionOf, verticesOfSide } from "../../src/mesh/mesh.js";
import { indices, range } from "../../src/support/arrays.js";
import { alone } from "../../src/support/loops.js";
import { solved, temporaryFolder, unitBox } from "../helpers.js";

const method = { name: "galerkin" };
const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 9));
const total = (values) => values.reduce((a, b) => a + b);
const sidesOfBox = (dimension) => ["left", "right", "bottom", "top", ...(dimension === 3 ? ["front", "back"] : [])];
const byName = (names, request = (on) => on) => Object.fromEntries(names.map((name) => [name, request(name)]));

/** A unit box of 4 cells a side, with further groups and with regions, each given by a test of its centres. */
function taggedBox(dimension, groups, regions = {}) {
  const mesh = boxMesh({ ranges: Array(dimension).fill([0, 1]), cells: Array(dimension).fill(4) });
  const centres = centroids(mesh);
  const centreOfCell = (cell) => centres.subarray(cell * dimension, (cell + 1) * dimension);
  const centreOfSide = (side) =>
    range(dimension).map((k) => total(verticesOfSide(mesh, side).map((at) => positionOf(mesh, at)[k])) / dimension);
  const tagged = (tests, count, centreOf) =>
    Object.entries(tests).map(([name, holds]: [string, (...point) => boolean], k) => ({
      name,
      tag: 10 + k,
      members: indices(count).filter((member) => holds(...centreOf(member))),
    }));
  const { cellCount } = mesh.topology;
  const file = join(temporaryFolder(), "box.msh");
  alone(
    writeGmsh(file, {
      ...mesh,
      groups: [...mesh.groups, ...tagged(groups, cellCount * (dimension + 1), centreOfSide)],
      regions: tagged(regions, cellCount, centreOfCell),
    }),
  );
  return { file };
}

describe.each([2, 3])("in %iD", (dimension) => {
  const sides = sidesOfBox(dimension);

  test.each(["P1", "P2"])("%s: each side has its load, and the sides add up to the source", async (element) => {
    const { fluxes, integrals } = await solved({
      element,
      method,
      mesh: unitBox(dimension, 2, 2),
      problem: {
        type: "elliptic",
        source: "6*x",
        boundary: [
          { on: "top", neumann: "4*x" },
          { on: "right", robin: { coefficient: 5, value: 1 } },
          { on: ["left", "bottom"], dirichlet: "y^2" },
        ],
      },
      output: {
        fluxes: { ...byName(sides), held: ["left", "bottom"] },
        integrals: { exchanged: { formula: "5*u - 1", on: "right" } },
      },
    });
    expect([fluxes.top, fluxes.right]).toEqual(near([-2, integrals.exchanged]));
    expect(fluxes.left + fluxes.bottom).toEqual(near(fluxes.held));
    expect(total(sides.map((side) => fluxes[side]))).toEqual(near(3));
  });

  test.each(["P2-P1", "P1b-P1", "P1-P1", "P1nc-P1"])("%s: the forces on the walls bear the weight", async (element) => {
    const padded = (x, y) => [x, ...Array(dimension - 2).fill(0), y];
    const { forces } = await solved({
      element,
      method,
      mesh: unitBox(dimension, 3),
      problem: {
        type: "stokes",
        force: padded("2*y", -3),
        boundary: [
          { on: "all", velocity: 0 },
          { on: "bottom", slip: { stress: padded(0.5, 9) } },
        ],
      },
      output: { forces: byName(sides) },
    });
    const net = range(dimension).map((axis) => total(sides.map((side) => forces[side][axis])));
    expect([forces.bottom[0], ...net.slice(0, -1)]).toEqual(near([-0.5, ...padded(1, -3).slice(0, -1)]));
    // The normal stress on a wall that slips takes the slope along it, which is rough for P1nc.
    expect(net.at(-1)).toBeCloseTo(-3, element === "P1nc-P1" ? 1 : 9);
  });

  describe("an interior group", () => {
    const isMiddle = (x) => x === 0.5;
    const groups = {
      lower: (x, y) => isMiddle(x) && y < 0.5,
      upper: (x, y) => isMiddle(x) && y > 0.5,
    };
    const fluxes = { ...byName(["lower", "upper", "left", "right"]), middle: ["lower", "upper"] };
    const heated = { type: "elliptic", source: "12*x*y", boundary: [{ on: "left", dirichlet: 0 }] };

    test.each([
      ["along the axis that it faces", {}, -2.25],
      ["out of the region of the lower number", { west: (x) => x < 0.5, east: (x) => x > 0.5 }, -2.25],
      ["out of that region on the other bank", { east: (x) => x > 0.5, west: (x) => x < 0.5 }, 2.25],
    ])("counts %s, and its parts add up", async (_, regions, expected) => {
      const mesh = taggedBox(dimension, groups, regions);
      const result = await solved({ method, mesh, problem: heated, output: { fluxes } });
      expect([result.fluxes.middle, result.fluxes.lower + result.fluxes.upper]).toEqual(near([expected, expected]));
    });

    test("counts outwards if it is closed, and so does its normal", async () => {
      const shell = (...point) => Math.max(...point.map((value) => Math.abs(value - 0.5))) === 0.25;
      const result = await solved({
        method,
        mesh: { ...taggedBox(dimension, { shell }), refine: 2 },
        problem: heated,
        output: { fluxes: { shell: "shell" }, integrals: { volume: { formula: "x*n[0]", on: "shell" } } },
      });
      expect([result.fluxes.shell, result.integrals.volume]).toEqual(near([3 / 2 ** dimension, 1 / 2 ** dimension]));
    });

    test("is exact where it ends inside the mesh, and one cell from another, if the solution is", async () => {
      const strips = (x, y) => (x === 0.25 || x === 0.5) && y > 0.25 && y < 0.75;
      const result = await solved({
        method,
        element: "P2",
        mesh: taggedBox(dimension, { strips }),
        problem: { type: "elliptic", exact: { u: "x^2 + x*y" } },
        output: { fluxes: { strips: "strips" } },
      });
      expect(result.fluxes.strips).toEqual(near(-1.25));
    });

    test.each([
      [{ dirichlet: 0 }, 3],
      [{ neumann: 2 }, -2],
    ])("with %j takes from both banks", async (condition, expected) => {
      const held = "dirichlet" in condition ? [] : heated.boundary;
      const problem = { ...heated, boundary: [...held, { on: fluxes.middle, ...condition }] };
      const result = await solved({ method, mesh: taggedBox(dimension, groups), problem, output: { fluxes } });
      expect([result.fluxes.middle, result.fluxes.middle + result.fluxes.left]).toEqual(near([expected, 3]));
    });
  });
});

test("a flow passes volume, force and heat through an interior group", async () => {
  const { fluxes, forces, nusselt } = await solved({
    method,
    mesh: taggedBox(2, { cut: (x, y) => x === 0.5 && y < 0.5 }),
    problem: {
      type: "natural-convection",
      viscosity: 2,
      buoyancy: 0,
      conductivity: 3,
      exact: { u: ["y^2", 0], p: "x + y - 1", T: "-x" },
    },
    output: {
      fluxes: { volume: "cut", heat: { on: "cut", field: "T" } },
      forces: { cut: "cut" },
      nusselt: { cut: "cut" },
    },
  });
  expect([fluxes.volume, fluxes.heat, nusselt.cut]).toEqual(near([1 / 24, 1.5, -1]));
  expect(forces.cut).toEqual(near([-0.125, -0.5]));
});

test.each(["plain", "skew", "antisymmetric"])(
  "%s convection adds nothing to a force or a heat flux",
  async (convection) => {
    const { forces, nusselt } = await solved({
      method,
      mesh: unitBox(2, 2),
      problem: {
        type: "natural-convection",
        convection,
        viscosity: 1,
        buoyancy: 0,
        exact: { u: ["1 + y", 0], p: 0, T: "2 - x" },
        boundary: [
          { on: "right", stress: [0, 1] },
          { on: "top", heatFlux: 0 },
        ],
      },
      output: { forces: byName(["left", "right"]), nusselt: byName(["left", "top"]) },
    });
    expect([forces.left, forces.right, nusselt.left, nusselt.top]).toEqual(near([[0, 1], [0, -1], 1, 0]));
  },
);

test("the forces on walls with friction balance the load, and a wall that slides bears its threshold", async () => {
  const sides = sidesOfBox(2);
  const { forces } = await solved({
    mesh: unitBox(2, 4),
    problem: {
      type: "stokes",
      force: [3, 0],
      boundary: [
        { on: ["left", "right"], stress: 0 },
        { on: "top", velocity: 0 },
        { on: "bottom", slip: { friction: 0.25 } },
      ],
    },
    output: { forces: byName(sides) },
  });
  expect(forces.bottom[0]).toBeCloseTo(0.25, 4);
  expect(total(sides.map((side) => forces[side][0]))).toBeCloseTo(3, 6);
});

test("the sides of a magnetic field add up to its source", async () => {
  const sides = sidesOfBox(2);
  const { fluxes } = await solved({
    method,
    mesh: unitBox(2, 3),
    problem: {
      type: "mhd",
      magneticSource: ["2*y", 3],
      boundary: [
        { on: "all", velocity: 0, normalField: 0 },
        { on: "top", tangentialField: [1, 0] },
      ],
    },
    output: { fluxes: byName(sides, (on) => ({ on, field: "b" })) },
  });
  expect([0, 1].map((axis) => total(sides.map((side) => fluxes[side][axis])))).toEqual(near([1, 3]));
});

test.each([
  ["a traction", { traction: [0, 0] }],
  ["an outflow", { outflow: true }],
  ["a free component", { velocity: [null, 0] }],
])("antisymmetric convection keeps the meaning of %s, and of a side without a condition on T", async (_, outlet) => {
  const [skew, antisymmetric] = await Promise.all(
    ["skew", "antisymmetric"].map((convection) =>
      solved({
        method,
        mesh: unitBox(2, 4),
        problem: {
          type: "natural-convection",
          convection,
          viscosity: 0.1,
          buoyancy: 1,
          heatSource: 1,
          boundary: [
            { on: "right", ...outlet },
            { on: "left", velocity: ["4*y*(1 - y)", 0], temperature: 1 },
            { on: ["top", "bottom"], velocity: 0 },
          ],
        },
        output: { probes: [[1, 0.4]], forces: byName(["right"]), nusselt: byName(["left", "right"]) },
      }),
    ),
  );
  // On continuous elements, the two forms differ by the term on the boundary alone.
  const readings = ({ probes: [{ u, p, T }], forces, nusselt }) => [
    ...u,
    p,
    T,
    ...forces.right,
    nusselt.left,
    nusselt.right,
  ];
  expect(readings(antisymmetric)).toEqual(readings(skew).map((value) => expect.closeTo(value, 7)));
});
