import type { Equation } from "./equation.js";

/** −div(diffusion grad u) + advection · grad u + reaction u = source */
const steady: Equation = {
  unknowns: {
    u: {
      shape: "scalar",
      test: "v",
      source: "source",
      value: "dirichlet",
      flux: "neumann",
      robin: "robin",
      takesContact: true,
    },
  },
  coefficients: {
    diffusion: { shapes: ["scalar", "matrix"], fallback: 1, positive: true },
    advection: { shapes: ["vector"], fallback: 0 },
    reaction: { shapes: ["scalar"], fallback: 0 },
  },
  residual: "dot(diffusion*grad(u), grad(v)) + dot(advection, grad(u))*v + reaction*u*v",
  elements: { P1: { elements: { u: "P1" } }, P2: { elements: { u: "P2" } } },
  transport: {
    peclet: "if(norm(advection) > 0, h*norm(advection)^3 / (2*dot(advection, diffusion*advection)), 0)",
    remedy: "Set problem.supg: true",
  },
  balance: {
    cell: "source",
    facet: "neumann",
    skewedBy: "advection",
    describe: (net) =>
      "with no Dirichlet or Robin boundary and no reaction, a solution exists only if the source and the boundary " +
      `flux add up to zero; they add up to ${net}. Balance them, or add a dirichlet condition`,
  },
};

/**
 * The streamline-upwind term, with Shakib's time scale: the harmonic blend of the times that advection, diffusion
 * along the stream and reaction take on the spacing of the nodes. Diffusion's factor 12 is that of the 1D optimum.
 * It weights all of the strong residual, which keeps the method consistent.
 */
function streamlineUpwinding(order: number, storage: string): string {
  const spacing = `(h/${order})`;
  const speedSquared = "dot(advection, advection)";
  const alongStream = `dot(advection, diffusion*advection)/${speedSquared}`;
  const time = `1/sqrt(4*${speedSquared}/${spacing}^2 + (12*${alongStream}/${spacing}^2)^2 + reaction^2)`;
  const strong = `(-div(diffusion*grad(u)) + dot(advection, grad(u)) + reaction*u - source + ${storage})`;
  return `if(${speedSquared} > 0, ${time}, 0) * ${strong} * dot(advection, grad(v))`;
}

interface EllipticOptions {
  /** Set for streamline-upwind Petrov–Galerkin test functions. */
  readonly supg?: boolean;
  /** If given, the equation gains capacity · ∂u/∂t, and formulas know the capacity by this name. */
  readonly capacity?: string;
}

export function elliptic({ supg, capacity }: EllipticOptions): Equation {
  const storage = capacity ? `${capacity}*dt(u)` : "0";
  const plain: Equation = capacity
    ? {
        ...steady,
        coefficients: {
          ...steady.coefficients,
          [capacity]: { key: "capacity", shapes: ["scalar"], fallback: 1, positive: "or zero" },
        },
        residual: `${steady.residual} + ${storage}*v`,
      }
    : steady;
  if (!supg) return plain;
  return {
    ...plain,
    transport: undefined,
    elements: {
      P1: { ...plain.elements.P1, stabilisation: streamlineUpwinding(1, storage) },
      P2: { ...plain.elements.P2, stabilisation: streamlineUpwinding(2, storage) },
    },
  };
}
