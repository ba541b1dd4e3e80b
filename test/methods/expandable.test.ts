import { describe, test } from "vitest";
import { distance, expectClose, solved, solveFully, unitBox } from "../helpers.js";

// Du, "Expandable parallel finite element methods for linear elliptic problems".
// The reference values come from an independent FreeFEM computation.

const walls = [{ on: "all", dirichlet: 0 }];
const u = "100*(x^2 - 2*x^3 + x^4)*(y - 3*y^2 + 2*y^3)";
const example1 = { type: "elliptic", advection: [1, 1], exact: { u }, boundary: walls };
const example2 = {
  type: "elliptic",
  advection: ["2*x - e^y", "3*y*cos(pi*x)"],
  source: "70*ln((x + 0.1)*(sin(pi*y) + 1))",
  boundary: walls,
};
const example3 = { type: "elliptic", advection: [1, 1, 1], exact: { u: `${u}*(z^3 - z)` }, boundary: walls };

const galerkin = { name: "galerkin" };
const patches = (sweeps, overlap, weighting = "exact") => ({
  name: "expandable",
  subdomains: "vertices",
  sweeps,
  overlap,
  weighting,
});

describe("Du's tables", () => {
  test.each([
    ["1 at 8, coarse", unitBox(2, 8), galerkin, 0.683712, 1e-5, 0.03125802],
    ["1 at 8, fine", unitBox(2, 8, 8), galerkin, 0.08799493, 1e-5, 0.0005183184],
    ["1 at 8, Algorithm 1", unitBox(2, 8, 8), patches(2, 1), 0.08802119, 1e-5, 0.0005716124],
    ["1 at 8, Algorithm 2", unitBox(2, 8, 8), patches(1, 2), 0.09038222, 1e-5, 0.001325999],
    ["1 at 8, Algorithm 1, nodal", unitBox(2, 8, 8), patches(2, 1, "nodal"), 0.08802498, 1e-5, 0.0005862299],
    ["1 at 8, no layer", unitBox(2, 8, 8), patches(1, 0), 0.1486938, 1e-5, undefined],
    ["1 at 16, coarse", unitBox(2, 16), galerkin, 0.349491, 2e-5, 0.008172794],
    ["1 at 16, fine", unitBox(2, 16, 16), galerkin, 0.02200857, 2e-5, 3.242488e-5],
    ["1 at 16, Algorithm 1", unitBox(2, 16, 16), patches(2, 1), 0.02201499, 2e-5, 3.639259e-5],
    ["1 at 16, Algorithm 2", unitBox(2, 16, 16), patches(1, 2), 0.02291783, 2e-5, 0.0001584227],
    ["2 at 25, coarse", unitBox(2, 25), galerkin, undefined, 0, 0.00337839],
    ["2 at 25, fine", unitBox(2, 25, 5), galerkin, undefined, 0, 0.000135973],
    ["2 at 25, one sweep", unitBox(2, 25, 5), patches(1, 1), undefined, 0, 0.0001149794],
    ["2 at 25, nodal", unitBox(2, 25, 5), patches(1, 1, "nodal"), undefined, 0, 0.0001190117],
    ["5 on Kuhn cells, coarse", unitBox(3, 4), galerkin, 0.4105351, 2e-4, 0.0346038],
    ["5 on Kuhn cells, fine", unitBox(3, 4, 4), galerkin, 0.1171537, 2e-4, 0.002856804],
    ["5 on Kuhn cells, Algorithm 1", unitBox(3, 4, 2), patches(2, 1), 0.2277788, 2e-4, 0.01076959],
    ["5 on Kuhn cells, Algorithm 2", unitBox(3, 4, 4), patches(1, 2), 0.1174578, 2e-4, 0.003253799],
  ])("Table %s", async (_, mesh, method, h1, h1Tolerance, l2) => {
    const { errors } = await solved({ mesh, problem: mesh.box.length === 2 ? example1 : example3, method });
    if (h1) expectClose(errors.u.h1, h1, h1Tolerance);
    if (l2) expectClose(errors.u.l2, l2, 2e-4);
  });

  test("Table 3 at 8: the distance to the fine Galerkin solution", async () => {
    const by = (method) => solveFully({ mesh: unitBox(2, 8, 8), problem: example2, method });
    const fine = await by(galerkin);
    expectClose((await distance(await by(patches(1, 1)), fine))[0].h1, 0.09472405, 3e-4);
    expectClose((await distance(await by(patches(1, 1, "nodal")), fine))[0].h1, 0.09453294, 3e-4);
  });
});

test.each(["exact", "nodal"])(
  "grouped hats with %s weighting reach the fine error in two sweeps",
  async (weighting) => {
    const { errors } = await solved({
      mesh: unitBox(2, 16, 16),
      problem: example1,
      method: { name: "expandable", subdomains: [4, 4], weighting },
    });
    expectClose(errors.u.h1, 0.02200857, 1e-4);
  },
);
