import { expect, test } from "vitest";
import { solved, unitBox } from "../helpers.js";

test.each([
  ["a smooth problem", { advection: [1, "x", 2], exact: { u: "sin(3*x)*exp(y)*z" } }],
  ["a jump of 1e4", { source: 1, diffusion: "if(x > 0.5, 1e4, 1)", boundary: [{ on: "left", dirichlet: 0 }] }],
])(
  "a coarse problem that is solved by sweeps gives the answer of one that is factorised: %s",
  async (_, data) => {
    const problem = { type: "elliptic", ...data };
    const swept = await solved({ mesh: unitBox(3, 38, 2), problem });
    const factorised = await solved({ mesh: unitBox(3, 4, 19), problem, method: { tolerance: 1e-7 } });
    expect(swept.norms.u.l2 / factorised.norms.u.l2).toBeCloseTo(1, 5);
    expect(swept.norms.u.h1 / factorised.norms.u.h1).toBeCloseTo(1, 4);
  },
  600_000,
);
