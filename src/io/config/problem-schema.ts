import * as z from "zod";
import { axisymmetric, formula, oneOf, placement, regionalValue, section, value } from "./building-blocks.js";
import { customProblem, partialVector } from "./custom-schema.js";

const ellipticProblem = () =>
  section({
    type: z.literal("elliptic").describe("-div(diffusion grad u) + advection . grad u + reaction u = source"),
    diffusion: regionalValue.optional().describe("A scalar or a matrix. Default 1"),
    advection: regionalValue.optional().describe("A vector. Default 0"),
    reaction: regionalValue.optional().describe("Default 0"),
    capacity: regionalValue.optional().describe("With time, the factor on du/dt. Default 1"),
    source: regionalValue.optional().describe("Default 0, or what the exact solution needs"),
    axisymmetric,
    supg: z
      .boolean()
      .optional()
      .describe("Streamline-upwind stabilisation, for when advection dominates. Default false"),
    initial: section({ u: formula })
      .optional()
      .describe("u at t = 0; or where the iteration starts, if the data depend on u"),
    exact: section({ u: formula })
      .optional()
      .describe("Gives errors, and the source and boundary data where they are absent"),
    boundary: z
      .array(
        section({
          ...placement,
          dirichlet: formula.optional().describe("The value of u"),
          neumann: formula.optional().describe("The flux (diffusion grad u) . n"),
          robin: section({ coefficient: formula, value: formula.optional() })
            .optional()
            .describe("flux + coefficient u = value"),
          contact: formula
            .optional()
            .describe("u may jump across this interior group, and the flux is this times the jump"),
        }),
      )
      .optional()
      .describe("Where two entries meet, the later wins"),
  });

const flowConditions = () => ({
  ...placement,
  velocity: partialVector.optional().describe("null leaves a component free"),
  traction: value.optional().describe("viscosity du/dn - p n, for the components that are free"),
  stress: value.optional().describe("(2 viscosity sym grad u - p I) n, for the components that are free"),
  slip: z
    .union(
      [
        z.literal(true),
        section({ stress: value.optional(), traction: value.optional(), friction: formula.optional() }),
      ],
      {
        error: "expected true, or { stress, traction, friction }",
      },
    )
    .optional()
    .describe("No flow through the wall. Along it: a given stress or traction, and friction up to a threshold"),
  outflow: z.literal(true).optional().describe("Short for a traction of zero"),
});

const flow = () => ({
  viscosity: regionalValue.optional().describe("Kinematic. Default 1"),
  viscousForm: z
    .enum(["stress", "gradient"])
    .optional()
    .describe("The viscous stress: 2 viscosity sym grad u, or viscosity grad u. Default stress"),
  force: regionalValue.optional().describe("A vector. Default 0, or what the exact solution needs"),
  pressureStabilisation: regionalValue
    .optional()
    .describe(
      "The weight of the stabilisation of P1-P1 and P1nc-P1. It may use the cell size h. Default 0.1/viscosity",
    ),
  exact: section({ u: value, p: formula })
    .optional()
    .describe("Gives errors, and the force and boundary data where they are absent"),
  boundary: z.array(section(flowConditions())).optional().describe("Where two entries meet, the later wins"),
});

const convection = z
  .enum(["plain", "skew", "antisymmetric"])
  .optional()
  .describe("The form of the convection term. Default plain");

const stokesProblem = () =>
  section({
    type: z.literal("stokes").describe("-div(2 viscosity sym grad u) + grad p = force, div u = 0"),
    axisymmetric,
    ...flow(),
    initial: section({ u: value }).partial().optional().describe("With time, the velocity at t = 0"),
  });

const inertialFlow = () => ({
  ...flow(),
  convection,
  subgridViscosity: regionalValue
    .optional()
    .describe("Variational multiscale stabilisation: a viscosity for the small scales, such as 0.1*h^2"),
  subgridProjection: z
    .enum(["cell-mean", "continuous"])
    .optional()
    .describe("What counts as the large scales. Default cell-mean"),
});

/** The keys that name every field of a problem. */
function solutionKeys<Shape extends z.ZodRawShape, Conditions extends z.ZodRawShape>(
  fields: Shape,
  conditions: Conditions,
) {
  return {
    exact: section({ ...fields, p: formula })
      .optional()
      .describe("Gives errors, and the sources and boundary data where they are absent"),
    initial: section(fields)
      .partial()
      .optional()
      .describe("The fields at t = 0, or where the nonlinear iteration starts"),
    boundary: z
      .array(section({ ...flowConditions(), ...conditions }))
      .optional()
      .describe("Where two entries on one field meet, the later wins"),
  };
}

const navierStokesProblem = () =>
  section({
    type: z
      .literal("navier-stokes")
      .describe("-div(2 viscosity sym grad u) + (u . grad) u + grad p = force, div u = 0"),
    axisymmetric,
    ...inertialFlow(),
    ...solutionKeys({ u: value }, {}),
  });

const thermalConditions = () => ({
  temperature: formula.optional(),
  heatFlux: formula.optional().describe("Into the domain: conductivity dT/dn"),
  insulated: z.literal(true).optional().describe("Short for a heat flux of zero, which is the default"),
  heatTransfer: section({ coefficient: formula, ambient: formula })
    .optional()
    .describe("The heat flux is coefficient (ambient - T)"),
  contact: formula
    .optional()
    .describe("T may jump across this interior group, and the heat flux is this times the jump"),
});

const convectionProblem = () =>
  section({
    type: z
      .literal("natural-convection")
      .describe("Navier-Stokes, driven by the buoyancy of a temperature T that it carries"),
    rayleigh: regionalValue.optional().describe("With prandtl, the form without dimensions"),
    prandtl: regionalValue.optional(),
    buoyancy: regionalValue
      .optional()
      .describe("With viscosity, the form with dimensions: gravity times thermal expansion"),
    up: value.optional().describe("The direction against gravity. By default the last axis"),
    conductivity: regionalValue.optional().describe("Default 1"),
    heatCapacity: regionalValue.optional().describe("By volume: the factor on u . grad T. Default 1"),
    heatSource: regionalValue.optional().describe("Default 0, or what the exact solution needs"),
    axisymmetric,
    ...inertialFlow(),
    subgridConductivity: regionalValue.optional().describe("What subgridViscosity is to u, for T"),
    ...solutionKeys({ u: value, T: formula }, thermalConditions()),
  }).check(({ value: problem, issues }) => {
    const refuse = (key: string, cause: string): number =>
      issues.push({
        code: "custom",
        message: `${cause}; give rayleigh and prandtl, or else buoyancy and viscosity`,
        path: [key],
        input: undefined,
      });
    const has = (key: keyof typeof problem): boolean => problem[key] !== undefined;
    const [dimensionless, dimensional] = [["rayleigh", "prandtl"] as const, ["buoyancy", "viscosity"] as const];
    const [pair, other] =
      dimensional.some(has) && !has("rayleigh") ? [dimensional, dimensionless] : [dimensionless, dimensional];
    for (const key of other.filter(has)) refuse(key, `it does not go with ${pair.find(has)}`);
    for (const key of pair) if (!has(key)) refuse(key, "this key is missing");
  });

const magneticConditions = () => ({
  normalField: value.optional().describe("b . n, or a vector with that normal part. 0 is a perfect conductor"),
  tangentialField: value.optional().describe("A vector whose tangential part b takes"),
  magneticField: partialVector.optional().describe("All of b. null leaves a component free"),
});

const mhdProblem = () =>
  section({
    type: z.literal("mhd").describe("Navier-Stokes, coupled to the induction equation of a magnetic field b"),
    magneticDiffusivity: regionalValue.optional().describe("One over the magnetic Reynolds number. Default 1"),
    coupling: regionalValue.optional().describe("The factor on the Lorentz force curl b x b. Default 1"),
    magneticSource: regionalValue.optional().describe("A vector. Default 0, or what the exact solution needs"),
    ...inertialFlow(),
    ...solutionKeys({ u: value, b: value }, magneticConditions()),
  });

const PROBLEMS = {
  elliptic: ellipticProblem,
  stokes: stokesProblem,
  "navier-stokes": navierStokesProblem,
  "natural-convection": convectionProblem,
  mhd: mhdProblem,
  custom: customProblem,
};

/** The schema of this type of problem, or else of every type. */
export const problemSchema = (type: unknown) => oneOf("type", PROBLEMS, type);

const FLOW_ELEMENTS = ["P2-P1", "P1b-P1", "P1-P1", "P1nc-P1"] as const;
const FURTHER_ELEMENTS = ["P1", "P1b", "P2"] as const;

export const elementSchema = z
  .enum([
    "P1",
    "P2",
    ...FLOW_ELEMENTS,
    ...FLOW_ELEMENTS.flatMap((pair) => FURTHER_ELEMENTS.map((further) => `${pair}-${further}` as const)),
  ])
  .optional()
  .describe("Default P1. For a flow: velocity, pressure, and perhaps temperature or magnetic field. Default P2-P1-P2");
