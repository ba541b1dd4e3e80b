import { expect, test } from "vitest";
import { addAction } from "../../src/fem/action.js";
import { assembleMatrix } from "../../src/fem/assembly.js";
import { Patch } from "../../src/fem/patch.js";
import { assembleStencil } from "../../src/fem/stencil.js";
import { stencilFit } from "../../src/fem/stencil-fit.js";
import { addProduct, cellByCell } from "../../src/linalg/cellwise.js";
import { wholeMesh } from "../../src/mesh/submesh.js";
import { Cache } from "../../src/support/cache.js";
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
    "P2 with constants",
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
])("a matrix, its action, and a mask of all cells agree: %s", async (_, config) => {
  const { forms, integration, x } = await setting(config);
  const form = forms.jacobian("newton");
  const [product, action, masked] = [0, 1, 2].map(() => new Float64Array(x.length));
  addProduct(product, 1, assembleMatrix(form, integration), x);
  addAction(action, 1, form, integration, x);
  addProduct(masked, 1, assembleMatrix(form, { ...integration, active: new Uint8Array(forms.cellCount).fill(1) }), x);
  expect(gap(product, action)).toBeLessThan(1e-12);
  expect(gap(product, masked)).toBeLessThan(1e-12);
});

async function setting(config) {
  const { system } = await solveFully({
    ...config,
    method: { name: "local-parallel", subdomains: 1 },
    output: { errors: false },
  });
  const { spec, size, mesh } = system.level;
  const [values, x] = [3, 4].map((seed) => Float64Array.from({ length: size }, randomNumbers(seed)));
  const patch = new Patch(wholeMesh(mesh), new Cache({ bytes: 0, cheapBytes: 0 }));
  return { forms: system.forms, x, integration: { patch, spec, inputs: [{ spec, values }] } };
}

const gap = (a, b) => Math.max(...a.map((value, k) => Math.abs(value - b[k]))) / Math.max(...a.map(Math.abs));

const cooled = [{ on: "top", robin: { coefficient: 3 } }];

test.each([
  ["P1 in 2D", unitBox(2, 3, 7), "P1", { type: "elliptic", advection: [1, 2], boundary: cooled }],
  ["P1 in 3D", unitBox(3, 2, 5), "P1", { type: "elliptic", advection: [1, 2, 3], boundary: cooled }],
  ["P2 in 3D", unitBox(3, 1, 3), "P2", { type: "elliptic", reaction: 2, boundary: cooled }],
  ["a lattice too small to have every kind", unitBox(3, 2, 2), "P1", { type: "elliptic", boundary: cooled }],
  ["the mini element", unitBox(2, 3, 4), "P1b-P1", { type: "stokes", boundary: [{ on: "all", velocity: 0 }] }],
])("with constant coefficients, the stencil is the matrix: %s", async (_, mesh, element, problem) => {
  const { forms, integration } = await setting({ mesh, element, problem });
  const { patch, spec } = integration;
  const form = forms.jacobian("newton");
  expect(stencilFit(form, patch, spec)).toBe("exact");
  const both = [assembleMatrix(form, integration), assembleStencil(form, patch, spec)];
  expect(gap(...both.map((matrix) => cellByCell(matrix, patch.cells.length)))).toBeLessThan(1e-13);
});

test.each([
  ["a slow change", { diffusion: "2 + x*y" }, "near"],
  ["a jump outside the mesh", { diffusion: "if(x > 2, 100, 1)" }, "near"],
  ["a weak varying reaction", { reaction: "1 + sin(9*x)" }, "near"],
  ["a strong one", { reaction: "1e4*(1 + sin(9*x))" }, "poor"],
  ["a fast change", { diffusion: "2 + sin(50*x)" }, "poor"],
  ["a channel between all quadrature points", { diffusion: "if(abs(y - 0.3001) < 1e-7, 100, 1)" }, "poor"],
  [
    "a weak direction that varies",
    {
      diffusion: [
        [1, 0],
        [0, "1e-3*(1.1 + sin(50*x))"],
      ],
    },
    "poor",
  ],
  ["a coefficient of the solution", { diffusion: "1 + u^2" }, "poor"],
])("frozen coefficients serve only if they vary little in a coarse cell: %s", async (_, data, fit) => {
  const problem = { type: "elliptic", source: 1, boundary: [{ on: "all", dirichlet: 0 }], ...data };
  const { forms, integration } = await setting({ mesh: unitBox(2, 8, 2), problem });
  expect(stencilFit(forms.jacobian("newton"), integration.patch, integration.spec)).toBe(fit);
});
