import * as z from "zod";
import { DEFAULT_SWEEPS } from "../../methods/plan.js";
import { count, oneOf, positive, real, section } from "./building-blocks.js";

const countOrGrid = z.union([count, z.array(count).min(2).max(3)], {
  error: "expected a count, or a grid such as [4, 4]",
});

const subdomains = z
  .union([z.literal("vertices"), countOrGrid], { error: 'expected "vertices", a count, or a grid such as [4, 4]' })
  .optional()
  .describe("One for each coarse vertex, a count, or a grid. By default it follows from the size of the problem");

const layers = z.int().min(0);

const linearisation = z.enum(["newton", "oseen", "stokes"]);

const linearisations = z
  .union([linearisation, z.record(z.string(), linearisation)], {
    error: "expected newton, oseen or stokes, or a map from field to one of them",
  })
  .describe("stokes keeps one matrix, and takes the convection from the last state");

const stoppingRule = {
  relative: positive
    .default(1e-6)
    .describe("Stop once the L2 norm of the change is below this share of the solution's"),
  absolute: positive.optional().describe("Stop once the L2 norm of the change is below this, whatever `relative` is"),
  steps: layers.optional().describe("Take exactly this many steps after the Stokes start"),
  maxSteps: count.default(500),
};

const iteration = () =>
  section({ linearisation: linearisations, ...stoppingRule })
    .optional()
    .describe("A plain nonlinear iteration. The default is Newton's method with damping and continuation");

const otherMesh = () => ({
  cells: z.array(count).min(2).max(3).optional().describe("Other cells for the config's box"),
  file: z.string().optional().describe("Another mesh file"),
});

const hatOverlap = layers.optional().describe("Coarse layers around each subdomain's hat function");

const linearSolver = {
  solver: z
    .enum(["auto", "direct", "parallel"])
    .default("auto")
    .describe("Of the linear problems. auto takes the parallel one for large problems"),
  tolerance: positive.lt(1).default(1e-9).describe("The parallel solver's relative residual"),
  subdomains,
  overlap: hatOverlap,
  maxSweeps: count.default(DEFAULT_SWEEPS).describe("For each linear problem"),
};

const schwarz = () =>
  section({
    name: z
      .literal("schwarz")
      .default("schwarz")
      .describe("Sweeps, with Krylov and Newton acceleration, until the tolerance holds"),
    subdomains,
    overlap: hatOverlap,
    tolerance: z
      .union([z.literal("auto"), z.number().positive().lt(1)], {
        error: 'expected "auto", or a number between 0 and 1',
      })
      .default("auto")
      .describe("auto: an H1 error within 5 % of the fine Galerkin solution's. A number: a relative residual"),
    maxSweeps: count.default(DEFAULT_SWEEPS),
  });

const galerkin = () =>
  section({
    name: z.literal("galerkin").describe("One level, on the fine mesh, solved to rounding"),
  });

const expandable = () =>
  section({
    name: z.literal("expandable").describe("A fixed number of sweeps: Du's Algorithms 1 and 2"),
    subdomains,
    overlap: layers.default(1).describe("Coarse layers around each subdomain's hat function"),
    sweeps: count.default(2),
    weighting: z
      .enum(["exact", "nodal"])
      .default("exact")
      .describe("Whether the hats weight the test functions or the nodal residual"),
  });

const localParallel = () =>
  section({
    name: z.literal("local-parallel").describe("One sweep of local corrections, after Wang and Du, and Shang and Qin"),
    subdomains: countOrGrid
      .optional()
      .describe("A count or a grid. By default it follows from the size of the problem"),
    region: z
      .array(z.tuple([real, real]))
      .min(2)
      .max(3)
      .optional()
      .describe("Correct this box alone, and report errors and integrals on it"),
    overlap: z
      .union([count, section({ fine: count })], {
        error: "expected a number of coarse layers, at least 1, or { fine: N }",
      })
      .default(1)
      .describe("Coarse layers around each block, or { fine: N } for fine ones"),
    glue: z.enum(["piecewise", "partition-of-unity"]).optional().describe("Default partition-of-unity"),
    coarseCorrection: z
      .boolean()
      .optional()
      .describe("End with a coarse solve. Default true with a partition of unity"),
    linearisation: linearisation.default("oseen").describe("Of the local problems"),
    coarseIteration: iteration(),
    coarseMesh: section(otherMesh())
      .optional()
      .describe("A mesh for the coarse solve, which need not be nested in the fine one"),
    boundaryValues: z
      .enum(["fine", "coarse"])
      .default("fine")
      .describe("coarse keeps the coarse solution's boundary values, as the papers do"),
  }).check(({ value: { subdomains, region, glue, coarseCorrection, coarseMesh }, issues }) => {
    const refuse = (key: string, message: string): number =>
      issues.push({ code: "custom", message, path: [key], input: undefined });
    if (region && (subdomains || glue === "partition-of-unity"))
      refuse("region", "a region is one subdomain; leave out subdomains and glue");
    else if (coarseCorrection && (region || glue === "piecewise"))
      refuse("coarseCorrection", "a coarse correction needs glue: partition-of-unity");
    else if (coarseCorrection && coarseMesh)
      refuse("coarseCorrection", "a coarse correction needs nested meshes; leave out coarseMesh");
    else if (coarseMesh && Object.keys(coarseMesh).length !== 1) refuse("coarseMesh", "give either cells or file");
  });

const fixedPoint = () =>
  section({
    name: z.literal("fixed-point").describe("A Stokes, Oseen or Newton iteration on the fine mesh"),
    linearisation: linearisations.default("oseen"),
    averaged: z.boolean().optional().describe("Linearise at the mean of the last result and the last such mean"),
    norm: z.enum(["l2", "h1"]).optional().describe("The norm of the change. Default l2, and h1 with balance"),
    balance: positive
      .max(1)
      .optional()
      .describe("Stop once the change is below this share of the estimate of the discretisation error"),
    ...stoppingRule,
    ...linearSolver,
  });

const errorCorrection = () =>
  section({
    name: z
      .literal("error-correction")
      .describe("An Oseen step and a correction of its error, repeated on the fine mesh"),
    ...stoppingRule,
    ...linearSolver,
  });

const correction = () =>
  section({
    linearisation: linearisations,
    at: z
      .enum(["current", "start"])
      .default("current")
      .describe("start linearises at the earlier level's solution, and so keeps one matrix"),
    scale: real.default(1).describe("A factor on the residual"),
  });

const corrections = () =>
  z
    .array(
      z.union([linearisation, correction()], {
        error: "expected newton, oseen, stokes or { linearisation, at, scale }",
      }),
    )
    .min(1);

const level = () => ({
  ...otherMesh(),
  refine: count.default(1),
  element: z.string().optional(),
  problem: z.record(z.string(), z.unknown()).optional().describe("Keys of `problem` that differ on this level"),
});

const coarse = () =>
  section({ ...level(), iteration: iteration() })
    .prefault({})
    .describe("By default the config's mesh, unrefined");

const multilevel = () =>
  section({
    name: z
      .literal("multilevel")
      .describe("A nonlinear solve on a coarse level, then linear corrections on finer ones"),
    coarse: coarse(),
    between: z
      .array(section({ ...level(), steps: corrections() }))
      .default([])
      .describe("Further levels, from coarse to fine"),
    steps: corrections().default(["newton"]).describe("The corrections on the fine mesh"),
    ...linearSolver,
  });

const compositeMeshes = () =>
  section({
    name: z
      .literal("composite-meshes")
      .describe("A coarse solve, then for each subdomain one linear problem on a whole mesh that is fine only there"),
    coarse: coarse(),
    subdomains: countOrGrid.default(4).describe("A count or a grid"),
    overlap: layers.default(1).describe("Coarse layers around each block that are refined with it"),
    linearisation: linearisations.default("newton"),
  });

const localMultigrid = () =>
  section({
    name: z
      .literal("local-multigrid")
      .describe("Linear local corrections and a small nonlinear solve on each of a sequence of meshes"),
    firstRefine: count
      .default(1)
      .describe("The refinement of the first level, on which the nonlinear problem is solved"),
    subdomains: countOrGrid
      .optional()
      .describe("A count or a grid. By default it follows from the size of the problem"),
    overlap: count.default(1).describe("Coarse layers around each block"),
    margin: count
      .default(1)
      .describe("Coarse layers along the cuts of each block, in which its correction is not kept"),
    linearisation: linearisation.default("oseen").describe("Of the linear problems"),
    coarseCorrection: z.boolean().default(true).describe("End each level with the solve in the enriched coarse space"),
    solver: linearSolver.solver,
    tolerance: linearSolver.tolerance,
    maxSweeps: linearSolver.maxSweeps,
  });

const METHODS = {
  schwarz,
  galerkin,
  expandable,
  "local-parallel": localParallel,
  multilevel,
  "composite-meshes": compositeMeshes,
  "local-multigrid": localMultigrid,
  "fixed-point": fixedPoint,
  "error-correction": errorCorrection,
};

/** The schema of the method with this name, or else of every method. */
export const methodSchema = (name: unknown = "schwarz") => oneOf("name", METHODS, name);
