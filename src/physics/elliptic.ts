import type { Equation } from "./equation.js";

/** −div(diffusion grad u) + advection · grad u + reaction u = source */
export const elliptic: Equation = {
  unknowns: {
    u: { shape: "scalar", test: "v", source: "source", value: "dirichlet", flux: "neumann", robin: "robin" },
  },
  coefficients: {
    diffusion: { shapes: ["scalar", "matrix"], fallback: 1, positive: true },
    advection: { shapes: ["vector"], fallback: 0 },
    reaction: { shapes: ["scalar"], fallback: 0 },
  },
  residual: "dot(diffusion*grad(u), grad(v)) + dot(advection, grad(u))*v + reaction*u*v",
  elements: { P1: { elements: { u: "P1" } }, P2: { elements: { u: "P2" } } },
  balance: {
    cell: "source",
    facet: "neumann",
    skewedBy: "advection",
    describe: (net) =>
      "with no Dirichlet or Robin boundary and no reaction, a solution exists only if the source and the boundary " +
      `flux add up to zero; they add up to ${net}. Balance them, or add a dirichlet condition`,
  },
};
