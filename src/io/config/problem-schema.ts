import * as z from "zod";
import { formula, regionalValue, section, selector, value } from "./building-blocks.js";

const ellipticProblem = section({
  type: z.literal("elliptic").describe("-div(diffusion grad u) + advection . grad u + reaction u = source"),
  diffusion: regionalValue.optional().describe("A scalar or a matrix. Default 1"),
  advection: regionalValue.optional().describe("A vector. Default 0"),
  reaction: regionalValue.optional().describe("Default 0"),
  source: regionalValue.optional().describe("Default 0, or what the exact solution needs"),
  supg: z.boolean().optional().describe("Streamline-upwind stabilisation, for when advection dominates. Default false"),
  exact: section({ u: formula })
    .optional()
    .describe("Gives errors, and the source and boundary data where they are absent"),
  boundary: z
    .array(
      section({
        on: selector,
        dirichlet: formula.optional().describe("The value of u"),
        neumann: formula.optional().describe("The flux (diffusion grad u) . n"),
        robin: section({ coefficient: formula, value: formula.optional() })
          .optional()
          .describe("flux + coefficient u = value"),
      }),
    )
    .optional()
    .describe("Where two entries meet, the later wins"),
});

/** A vector of which some components may be null, and so free. */
const partialVector = z.union([formula, z.array(formula.nullable()).min(2).max(3)], {
  error: "expected a list with a number, a formula or null for each component",
});

const flowConditions = {
  on: selector,
  velocity: partialVector.optional().describe("null leaves a component free"),
  traction: value.optional().describe("viscosity du/dn - p n, for the components that are free"),
  slip: z
    .union([z.literal(true), section({ traction: value.optional(), friction: formula.optional() })], {
      error: "expected true, or { traction, friction }",
    })
    .optional()
    .describe("No flow through the wall. Along it: a given traction, and friction up to a threshold"),
  outflow: z.literal(true).optional().describe("Short for a traction of zero"),
};

const flow = {
  viscosity: regionalValue.optional().describe("Kinematic. Default 1"),
  force: regionalValue.optional().describe("A vector. Default 0, or what the exact solution needs"),
  pressureStabilisation: regionalValue
    .optional()
    .describe("The weight of the stabilisation of P1-P1. It may use the cell size h. Default 0.1/viscosity"),
  exact: section({ u: value, p: formula })
    .optional()
    .describe("Gives errors, and the force and boundary data where they are absent"),
  boundary: z.array(section(flowConditions)).optional().describe("Where two entries meet, the later wins"),
};

const convection = z
  .enum(["plain", "skew", "antisymmetric"])
  .optional()
  .describe("The form of the convection term. Default plain");

const stokesProblem = section({
  type: z.literal("stokes").describe("-div(viscosity grad u) + grad p = force, div u = 0"),
  ...flow,
});

const navierStokesProblem = section({
  type: z.literal("navier-stokes").describe("-div(viscosity grad u) + (u . grad) u + grad p = force, div u = 0"),
  ...flow,
  convection,
  subgridViscosity: regionalValue
    .optional()
    .describe("Variational multiscale stabilisation: a viscosity for the small scales, such as 0.1*h^2"),
  subgridProjection: z
    .enum(["cell-mean", "continuous"])
    .optional()
    .describe("What counts as the large scales. Default cell-mean"),
});

export const problemSchema = z.discriminatedUnion("type", [ellipticProblem, stokesProblem, navierStokesProblem]);
