import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { solveOnThreads, unitBox } from "../helpers.js";

const walls = { on: "all", velocity: 0 };
const convection = {
  type: "natural-convection",
  rayleigh: 1000,
  prandtl: 0.71,
  boundary: [walls, { on: ["left", "right"], temperature: "1 - x" }],
};
const mhd = {
  type: "mhd",
  boundary: [
    { ...walls, tangentialField: [1, 0] },
    { on: "top", velocity: [1, 0] },
  ],
};

test.each([
  ["schwarz", convection],
  ["composite-meshes", convection],
  ["local-parallel", mhd],
])("%s gives a coupled problem one checksum on one worker and on three (%#)", async (name, problem) => {
  const config = { mesh: unitBox(2, 6, 2), element: "P1-P1-P1", problem, method: { name, subdomains: 4 } };
  const [alone, together] = [await solve(config, { workers: 1 }), await solveOnThreads(config, 3)];
  expect(together.checksum).toBe(alone.checksum);
});
