import type { ElementName } from "../fem/element.js";
import { HOOP_TERM } from "./axisymmetry.js";
import type { ElementChoice, Equation } from "./equation.js";
import { withSubgridDiffusion } from "./subgrid.js";

/** Ways to write (w·grad u, v). They agree if div w = 0 and v vanishes on the boundary. */
export const CONVECTION = {
  plain: (w: string, u: string, v: string): string => `dot(dot(grad(${u}), ${w}), ${v})`,
  /** It makes no energy, and keeps the outflow condition of the plain form. */
  skew: (w: string, u: string, v: string): string => `(${CONVECTION.plain(w, u, v)} + div(${w})*dot(${u}, ${v})/2)`,
  antisymmetric: (w: string, u: string, v: string): string =>
    `(${CONVECTION.plain(w, u, v)} - ${CONVECTION.plain(w, v, u)})/2`,
};

/** The flux that a form of the convection of a field moves from the cells to the boundary. */
export function carriedBy({ convection }: FlowOptions, amount: string): string | undefined {
  return convection === "antisymmetric" ? `dot(lag(u), n)*${amount}/2` : undefined;
}

export interface FlowOptions {
  readonly isUnsteady?: boolean;
  readonly axisymmetric?: boolean;
  readonly viscousForm?: "stress" | "gradient";
  readonly convection?: keyof typeof CONVECTION;
  readonly pressureStabilisation?: unknown;
  readonly subgridViscosity?: unknown;
  readonly subgridProjection?: "cell-mean" | "continuous";
}

/** −div(2 viscosity sym grad u) + grad p = force, div u = 0 */
export function stokes({ pressureStabilisation, viscousForm, axisymmetric, isUnsteady }: FlowOptions): Equation {
  const weight = pressureStabilisation === undefined ? "0.1/viscosity" : "pressureStabilisation";
  // Without it, a linear velocity cannot see a pressure whose mean is zero on every cell.
  const stabilised = { stabilisation: `-${weight}*(p*q - centroid(p*q))`, weightKey: "pressureStabilisation" };
  return {
    unknowns: {
      u: {
        shape: "vector",
        test: "v",
        source: "force",
        value: "velocity",
        flux: "traction",
        stress: "stress",
        open: "outflow",
        slip: { key: "slip", stiffness: "viscosity" },
        needsCondition: true,
      },
      p: { shape: "scalar", test: "q", multiplier: true },
    },
    coefficients: {
      viscosity: { shapes: ["scalar"], fallback: 1, positive: true },
      pressureStabilisation: { shapes: ["scalar"], fallback: 0, meshDependent: true },
    },
    residual: [
      "viscosity*inner(grad(u), grad(v)) - p*div(v) - q*div(u)",
      ...(axisymmetric ? [`viscosity*${HOOP_TERM}`] : []),
      ...(isUnsteady ? ["dot(dt(u), v)"] : []),
    ].join(" + "),
    elements: {
      "P2-P1": { elements: { u: "P2", p: "P1" } },
      "P1b-P1": { elements: { u: "P1b", p: "P1" } },
      "P1-P1": { elements: { u: "P1", p: "P1" }, ...stabilised },
      "P1nc-P1": { elements: { u: "P1nc", p: "P1" }, ...stabilised },
    },
    velocity: "u",
    hasTrueStress: viscousForm !== "gradient",
    balance: {
      cell: "0",
      facet: "-dot(velocity, n)",
      describe: (net) =>
        `the domain is closed, but the velocities on its boundary give a net inflow of ${net}, and the fluid is incompressible. ` +
        "Balance them, or open a boundary with outflow: true",
    },
  };
}

/** A flow's elements with one for a further field: "P2-P1-P1b", say. A pair alone takes P2 beside P2, and P1 otherwise. */
export function withFurtherField(pairs: Equation["elements"], name: string): Equation["elements"] {
  const entries = Object.entries(pairs).flatMap(([pair, choice]) => {
    const including = (element: ElementName): ElementChoice => ({
      ...choice,
      elements: { ...choice.elements, [name]: element },
    });
    return [
      [pair, including(choice.elements.u === "P2" ? "P2" : "P1")],
      ...(["P1", "P1b", "P2"] as const).map((element) => [`${pair}-${element}`, including(element)]),
    ];
  });
  return Object.fromEntries(entries);
}

/** Stokes with convection. `lag` marks the factor that an Oseen step freezes. */
export function navierStokes(options: FlowOptions): Equation {
  const creeping = stokes(options);
  const flow = {
    ...creeping,
    unknowns: { ...creeping.unknowns, u: { ...creeping.unknowns.u, carried: carriedBy(options, "u") } },
    residual: `${creeping.residual} + ${CONVECTION[options.convection ?? "plain"]("lag(u)", "u", "v")}`,
  };
  return options.subgridViscosity === undefined
    ? flow
    : withSubgridDiffusion(flow, "u", "subgridViscosity", options.subgridProjection);
}
