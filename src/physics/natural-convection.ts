import { range } from "../support/arrays.js";
import type { Caution, Equation } from "./equation.js";
import { CONVECTION, carriedBy, type FlowOptions, navierStokes, withFurtherField } from "./flow.js";
import { withSubgridDiffusion } from "./subgrid.js";

interface ConvectionOptions extends FlowOptions {
  readonly rayleigh?: unknown;
  readonly subgridConductivity?: unknown;
}

/** Above this Rayleigh number, a layer at rest between two walls is unstable. */
const CRITICAL_RAYLEIGH = 1708;

/** Rest solves the equations of a layer that is heated from below, even where no real fluid would stay so. */
function unstableRest(lift: string): Caution {
  return {
    means: ["(heatCapacity/conductivity)^2*dot(u, u)", `-heatCapacity*dot(${lift}, grad(T))/(viscosity*conductivity)`],
    warning: ([speedSquared, overturning], width) =>
      // A Péclet number that small means that the flow carries less heat than conduction does.
      Math.sqrt(speedSquared) * width < 0.5 && overturning * width ** 4 > CRITICAL_RAYLEIGH
        ? "The fluid is nearly at rest although it is heated from below, so this solution is probably unstable. " +
          "Seed the rolls with problem.initial."
        : undefined,
  };
}

/**
 * Boussinesq's equations: Navier–Stokes with the force buoyancy · T · up, and
 * −div(conductivity grad T) + heatCapacity u · grad T = heatSource.
 * Without dimensions, the viscosity is Prandtl's number and the buoyancy is Prandtl's times Rayleigh's.
 * Scaling the lagged velocity by s is the same as scaling the buoyancy, so continuation raises the Rayleigh number.
 */
export function naturalConvection(options: ConvectionOptions): Equation {
  const flow = navierStokes(options);
  const isDimensionless = options.rayleigh !== undefined;
  const lift = `${isDimensionless ? "viscosity*rayleigh" : "buoyancy"}*up/norm(up)`;
  const carried = CONVECTION[options.convection ?? "plain"]("lag(u)", "T", "s");
  const transport = options.isUnsteady ? `(dt(T)*s + ${carried})` : carried;
  const { u, p, ...projections } = flow.unknowns;
  const heated: Equation = {
    ...flow,
    unknowns: {
      u,
      p,
      T: {
        shape: "scalar",
        test: "s",
        source: "heatSource",
        value: "temperature",
        flux: "heatFlux",
        carried: carriedBy(options, "heatCapacity*T"),
        open: "insulated",
        exchange: "heatTransfer",
        takesContact: true,
        needsAnchor: options.isUnsteady
          ? undefined
          : "Give a temperature or a heatTransfer on some part of the boundary",
      },
      ...projections,
    },
    coefficients: {
      ...flow.coefficients,
      viscosity: { ...flow.coefficients.viscosity, key: isDimensionless ? "prandtl" : "viscosity" },
      [isDimensionless ? "rayleigh" : "buoyancy"]: { shapes: ["scalar"], fallback: 0 },
      up: { shapes: ["vector"], fallback: (dimension) => range(dimension).map((k) => Number(k === dimension - 1)) },
      conductivity: { shapes: ["scalar"], fallback: 1, positive: true },
      heatCapacity: { shapes: ["scalar"], fallback: 1 },
    },
    residual: `${flow.residual} - T*dot(${lift}, v) + conductivity*dot(grad(T), grad(s)) + heatCapacity*${transport}`,
    elements: withFurtherField(flow.elements, "T"),
    heat: { temperature: "T", conductivity: "conductivity" },
    cautions: options.isUnsteady ? [] : [unstableRest(lift)],
  };
  return options.subgridConductivity === undefined
    ? heated
    : withSubgridDiffusion(heated, "T", "subgridConductivity", options.subgridProjection);
}
