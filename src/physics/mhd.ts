import type { Caution, Equation } from "./equation.js";
import { type FlowOptions, navierStokes, withFurtherField } from "./flow.js";

/** No multiplier enforces div b = 0. It follows from the data, if they allow it. */
const DIVERGENCE: Caution = {
  means: ["div(b)^2", "inner(grad(b), grad(b))", "dot(b, b)"],
  warning: ([divergence, gradient, size], width) =>
    // These are squares. The second term keeps rounding in a uniform field from giving a warning.
    divergence > 0.1 * gradient + (1e-12 * size) / width ** 2
      ? `The magnetic field is far from free of divergence: div b is ${(100 * Math.sqrt(divergence / gradient)).toFixed(0)} % of grad b. ` +
        "Refine the mesh, and check that magneticSource has no divergence and that no net flux crosses the boundary. " +
        "normalField and tangentialField keep div b at zero; magneticField need not."
      : undefined,
};

/**
 * Incompressible magnetohydrodynamics: Navier–Stokes with the force coupling · curl b × b, and
 * curl(magneticDiffusivity curl b − u × b) = magneticSource, div b = 0.
 */
export function mhd(options: FlowOptions): Equation {
  const flow = navierStokes(options);
  const { u, p, ...projections } = flow.unknowns;
  const inertia = options.isUnsteady ? " + dot(dt(b), d)" : "";
  return {
    ...flow,
    unknowns: {
      u,
      p,
      b: {
        shape: "vector",
        test: "d",
        source: "magneticSource",
        value: "magneticField",
        parts: { normal: "normalField", tangential: "tangentialField", stiffness: "magneticDiffusivity" },
        needsCondition: true,
        needsAnchor: options.isUnsteady
          ? undefined
          : "Give a normalField across it, or a tangentialField along it, on some part of the boundary",
      },
      ...projections,
    },
    coefficients: {
      ...flow.coefficients,
      magneticDiffusivity: { shapes: ["scalar"], fallback: 1, positive: true },
      coupling: { shapes: ["scalar"], fallback: 1 },
    },
    residual: `${flow.residual} - coupling*dot(cross(curl(b), lag(b)), v)
      + magneticDiffusivity*(dot(curl(b), curl(d)) + div(b)*div(d)) - dot(cross(u, lag(b)), curl(d))${inertia}`,
    elements: withFurtherField(flow.elements, "b"),
    cautions: [DIVERGENCE],
  };
}
