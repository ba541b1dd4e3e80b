import { expect, test } from "vitest";
import { packagePath, solveFully, solveOnThreads, unitBox } from "../helpers.js";

const problem = { type: "elliptic", diffusion: "1 + x", source: "sin(9*y)", boundary: [{ on: 1, dirichlet: "y" }] };

test.each([
  ["schwarz on a box", { mesh: unitBox(2, 24, 13), problem }],
  [
    "schwarz on a Gmsh mesh",
    { mesh: { file: packagePath("configs", "heat-sink.msh"), refine: 5 }, element: "P2", problem },
  ],
  [
    "expandable on vertex patches",
    { mesh: unitBox(3, 3, 3), problem, method: { name: "expandable", subdomains: "vertices" } },
  ],
])("%s has one checksum for 1, 2 and 5 workers, and with no cache", async (_, config) => {
  const { result } = await solveFully(config, { bytes: 0, cheapBytes: 0 });
  expect(result.subdomains).toBeGreaterThan(5);
  for (const workers of [1, 2, 5]) {
    expect(await solveOnThreads(config, workers)).toMatchObject({
      workers,
      checksum: result.checksum,
      norms: result.norms,
    });
  }
});

test("an input error in a worker reaches the caller as one", async () => {
  const config = {
    mesh: unitBox(2, 2, 2),
    problem: { type: "elliptic", boundary: [{ on: "all", dirichlet: "1/(x - 0.25)" }] },
  };
  await expect(solveOnThreads(config, 2)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(/problem.boundary.0.dirichlet.*Infinity at \(0.25, /),
  });
});
