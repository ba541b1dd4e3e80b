import { describe, expect, test } from "vitest";
import { distance, expectClose, solved, solveFully, unitBox } from "../helpers.js";

const walls = { on: "all", velocity: 0 };
const heated = [walls, { on: "left", temperature: 1 }, { on: "right", temperature: 0 }];
const cavity = { type: "natural-convection", rayleigh: 1e4, prandtl: 0.71, boundary: heated };
const output = { nusselt: { hot: "left", cold: "right" } };

describe("the heated cavity", () => {
  const config = { mesh: unitBox(2, 8, 2), problem: cavity, output };

  test("has de Vahl Davis's Nusselt number, and loses at one wall what it gains at the other", async () => {
    const { nusselt, warnings } = await solved({ ...config, method: { subdomains: 4, tolerance: 1e-8 } });
    expectClose(nusselt.hot, 2.243, 0.003);
    expectClose(-nusselt.cold, nusselt.hot, 1e-3);
    expect(warnings).toEqual([]);
  });

  test("is the same flow in other units, and on its side", async () => {
    const [length, difference, conductivity, heatCapacity] = [2, 10, 3, 5];
    const diffusivity = conductivity / heatCapacity;
    const { nusselt } = await solved({
      mesh: { box: Array(2).fill([0, length]), cells: [8, 8] },
      problem: {
        type: "natural-convection",
        viscosity: 0.71 * diffusivity,
        buoyancy: (0.71e4 * diffusivity ** 2) / (difference * length ** 3),
        up: [7, 0],
        conductivity,
        heatCapacity,
        boundary: [walls, { on: "bottom", temperature: 300 + difference }, { on: "top", temperature: 300 }],
      },
      output: { nusselt: { hot: { on: "bottom", length, temperatureDifference: difference } } },
    });
    const plain = await solved({ ...config, mesh: unitBox(2, 8) });
    expectClose(nusselt.hot, plain.nusselt.hot, 1e-7);
  });

  test("local-parallel comes close in one sweep", async () => {
    const { nusselt } = await solved({ ...config, method: { name: "local-parallel", subdomains: 4 } });
    expectClose(nusselt.hot, 2.243, 0.01);
  });

  test("an Oseen iteration, which takes the temperature first, has Newton's limit with either solver", async () => {
    const small = { mesh: unitBox(2, 4, 2), element: "P1-P1-P1", problem: { ...cavity, rayleigh: 1e3 } };
    const newton = await solveFully({ ...small, method: { name: "galerkin" } });
    for (const solver of ["direct", "parallel"]) {
      const oseen = await solveFully({
        ...small,
        method: { name: "fixed-point", solver, subdomains: 4, relative: 1e-8 },
      });
      for (const { l2 } of await distance(oseen, newton)) expect(l2).toBeLessThan(1e-5);
    }
  });
});

test("heat flux and heat transfer give the linear profile of conduction", async () => {
  const { probes, fluxes } = await solved({
    mesh: unitBox(2, 2),
    problem: {
      ...cavity,
      rayleigh: 0,
      conductivity: 2,
      boundary: [walls, { on: "left", heatFlux: 6 }, { on: "right", heatTransfer: { coefficient: 3, ambient: 10 } }],
    },
    output: { probes: [[0, 0.3]], fluxes: { right: { on: "right", field: "T" } } },
  });
  expect(probes[0].T).toBeCloseTo(10 + 6 / 3 + 6 / 2, 9);
  expect(fluxes.right).toBeCloseTo(6, 9);
});

describe("a layer that is heated from below", () => {
  const layer = (more) =>
    solved({
      mesh: unitBox(2, 6),
      problem: {
        type: "natural-convection",
        rayleigh: 1e4,
        prandtl: 1,
        boundary: [walls, { on: "bottom", temperature: 1 }, { on: "top", temperature: 0 }],
        ...more,
      },
      output: { nusselt: { floor: "bottom" }, probes: [[0.2, 0.5]] },
    });

  test("stays at rest without a guess, and says so", async () => {
    const { nusselt, warnings } = await layer({});
    expectClose(nusselt.floor, 1, 0.01);
    expect(warnings.join()).toMatch(/problem\.initial/);
  });

  test.each([1, -1])("turns as a small seed of sign %d says", async (sign) => {
    const { nusselt, probes, warnings } = await layer({ initial: { T: `1 - y + ${sign}*0.05*cos(pi*x)*sin(pi*y)` } });
    expect(nusselt.floor).toBeGreaterThan(2);
    expect(sign * probes[0].u[1]).toBeGreaterThan(10);
    expect(warnings).toEqual([]);
  });
});

test.each([
  [{ viscosity: 1 }, /problem\.viscosity.*does not go with rayleigh/s],
  [{ prandtl: undefined }, /problem\.prandtl.*missing/s],
  [{ prandtl: -1 }, /problem\.prandtl.*positive/s],
  [{ boundary: [walls, { on: "left", heatFlux: 1 }] }, /nothing fixes the level of T/],
  [{ boundary: [{ ...walls, temperature: 1, insulated: true }] }, /temperature and insulated contradict/],
  [{ initial: { T: "u" } }, /problem\.initial\.T.*unknown name/s],
])("refuses %j", async (change, message) => {
  await expect(solveFully({ mesh: unitBox(2, 2), problem: { ...cavity, ...change } })).rejects.toThrow(message);
});
