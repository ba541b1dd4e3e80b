import { describe, expect, test } from "vitest";
import { solved, solveFully, unitBox } from "../helpers.js";

const heat = { type: "elliptic", source: 1, boundary: [{ on: "all", dirichlet: 0 }] };
const walls = [
  { on: "all", velocity: 0 },
  { on: "top", velocity: [1, 0] },
];
const flow = { type: "navier-stokes", boundary: walls };
const custom = {
  type: "custom",
  fields: { u: { test: "v", element: "P1", source: 1 } },
  residual: "dot(grad(u), grad(v)) + u*v + u^3*v",
};

describe("with friction", () => {
  const sliding = (method) => ({
    mesh: unitBox(2, 4, 2),
    problem: { type: "stokes", boundary: [...walls, { on: "bottom", slip: { friction: 0.2 } }] },
    method,
  });

  test("the tolerance decides when the iteration ends", async () => {
    const [loose, tight] = [await solved(sliding({ tolerance: 1e-2 })), await solved(sliding({ tolerance: 1e-9 }))];
    expect(loose.iterations.fine).toBeLessThan(tight.iterations.fine / 2);
    expect([...loose.warnings, ...tight.warnings]).toEqual([]);
  });

  test("maxSweeps ends it early, as a failure", async () => {
    const { result } = await solveFully(sliding({ maxSweeps: 2 }));
    expect(result.converged).toBe(false);
    expect(result.failure).toMatch(/method\.maxSweeps/);
  });

  test("a small problem gets the subdomains that it asks for", async () => {
    expect((await solved(sliding({ subdomains: 4, tolerance: 1e-3 }))).subdomains).toBe(4);
  });
});

const stepwise = { name: "fixed-point", linearisation: "newton" };

test.each([
  ["method.tolerance method.maxSweeps", { mesh: unitBox(2, 3), method: { tolerance: 1e-3, maxSweeps: 9 } }],
  ["method.subdomains", { mesh: unitBox(2, 3), problem: flow, method: { subdomains: 2, tolerance: 1e-10 } }],
  ["method.overlap", { method: { subdomains: 1, overlap: 2 } }],
  ["method.relative method.linearisation", { method: { ...stepwise, relative: 0.1 } }],
  ["method.maxSteps", { problem: flow, method: { ...stepwise, steps: 1, maxSteps: 4 } }],
  ["method.relative", { problem: flow, method: { ...stepwise, absolute: 1, relative: 0.1 } }],
  ["method.norm", { problem: flow, method: { ...stepwise, balance: 0.1, norm: "l2" } }],
  ["method.subdomains", { method: { name: "multilevel", subdomains: 2 } }],
  ["", { method: { name: "multilevel", subdomains: 2, solver: "parallel", tolerance: 1e-3 } }],
  ["method.solver", { mesh: unitBox(2, 3), method: { name: "error-correction", solver: "parallel" } }],
  ["method.coarseIteration", { method: { name: "local-parallel", coarseIteration: { linearisation: "oseen" } } }],
  [
    "method.coarse.iteration.relative",
    {
      problem: flow,
      method: { name: "multilevel", coarse: { iteration: { linearisation: "oseen", steps: 1, relative: 1 } } },
    },
  ],
  ["method.linearisation", { method: { name: "local-multigrid", firstRefine: 2, linearisation: "newton" } }],
  ["method.linearisation", { problem: custom, method: stepwise }],
  ["problem.initial problem.supg", { problem: { ...heat, initial: { u: 1 }, supg: true } }],
  ["", { problem: { ...heat, reaction: "u^2", advection: [1, 0], initial: { u: 1 }, supg: true } }],
  [
    "problem.pressureStabilisation problem.subgridProjection",
    { problem: { ...flow, pressureStabilisation: 1, subgridProjection: "continuous" } },
  ],
  [
    "",
    { problem: { ...flow, pressureStabilisation: 0.1 }, method: { name: "multilevel", coarse: { element: "P1-P1" } } },
  ],
  [
    "method.coarse.problem.pressureStabilisation",
    { problem: flow, method: { name: "multilevel", coarse: { problem: { pressureStabilisation: 1 } } } },
  ],
  ["problem.subgridViscosity", { element: "P1-P1", problem: { ...flow, subgridViscosity: 1 } }],
  ["element problem.coefficients.k", { element: "P2", problem: { ...custom, coefficients: { k: 1 } } }],
  ["mesh.curves", { mesh: { file: "slit-disc.msh", curves: [{ on: "arc", circle: { center: [0, 0], radius: 1 } }] } }],
  ["adapt.fraction", { adapt: { maxSteps: 1, marking: "uniform", fraction: 0.3 } }],
  ["adapt.method.relative", { adapt: { maxSteps: 1, method: { name: "fixed-point", relative: 0.1 } } }],
  ["output.vorticity", { problem: flow, output: { fields: false, vorticity: true } }],
])("the keys without effect are [%s], case %#", async (keys, changes) => {
  const { warnings } = await solved({ mesh: unitBox(2, 3, 2), problem: heat, ...changes });
  expect(warnings.flatMap((warning) => warning.match(/^(\S+) has no effect/)?.[1] ?? []).join(" ")).toBe(keys);
});
