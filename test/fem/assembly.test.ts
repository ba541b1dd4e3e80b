import { expect, test } from "vitest";
import { assembleMatrix, assembleVector } from "../../src/fem/assembly.js";
import { cellByCell } from "../../src/linalg/cellwise.js";
import { randomNumbers, solveFully, unitBox } from "../helpers.js";

const everyOperation =
  "2 + min(x, y)*max(x, 0.3)/sqrt(1 + abs(y - 0.4)) + if(x < y && y <= 0.7, sin(x), atan2(y, 1)) + (floor(3.1*x) == 1) + (1 + x)^y";
const lid = (dimension) => [
  { on: "top", velocity: [1, 0, 0].slice(0, dimension) },
  { on: "rest", slip: { traction: 0 } },
];

test.each([
  [
    "P1 with every operation",
    {
      mesh: unitBox(2, 3, 3),
      problem: {
        type: "elliptic",
        diffusion: everyOperation,
        source: everyOperation,
        boundary: [{ on: "top", robin: { coefficient: "1 + x" } }],
      },
    },
  ],
  [
    "P2 with constants, which cells share",
    { mesh: unitBox(3, 3, 2), element: "P2", problem: { type: "elliptic", advection: [1, 2, 3], reaction: 1 } },
  ],
  [
    "regions of a curved mesh",
    {
      mesh: { file: "heat-sink.msh", refine: 2 },
      problem: { type: "elliptic", diffusion: { copper: 3, rest: "1 + x" }, reaction: 1 },
    },
  ],
  [
    "a stabilised flow",
    { mesh: unitBox(2, 3, 2), problem: { type: "navier-stokes", subgridViscosity: "h", boundary: lid(2) } },
  ],
  [
    "the mini element in 3D",
    { mesh: unitBox(3, 1, 2), element: "P1b-P1", problem: { type: "navier-stokes", boundary: lid(3) } },
  ],
])("the SIMD path and the general one agree: %s", async (_, config) => {
  const { run } = await solveFully({ ...config, method: { name: "galerkin" }, output: { errors: false } });
  const {
    fine,
    coarse: { patch },
  } = run;
  const state = { spec: fine.spec, values: Float64Array.from({ length: fine.numbering.size }, randomNumbers(3)) };
  // A mask of the active cells, even a full one, takes the general path.
  const [fast, general] = [undefined, new Uint8Array(fine.cellCount).fill(1)].map((active) => {
    const integration = { patch, spec: fine.spec, inputs: [state], active };
    return [
      ...assembleVector(fine.defect, integration),
      ...cellByCell(assembleMatrix(fine.jacobian("newton"), integration), patch.cells.length),
    ];
  });
  expect(fast.reduce((most, value, k) => Math.max(most, Math.abs(value - general[k])), 0)).toBeLessThan(1e-12);
});
