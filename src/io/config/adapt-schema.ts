import * as z from "zod";
import { count, positive, section } from "./building-blocks.js";
import { methodSchema } from "./method-schema.js";

const estimateOptions = section({
  estimator: z.enum(["residual", "mean-residual", "summed-residual", "local-stokes"]).default("residual"),
  residualOf: z
    .enum(["equation", "last-step"])
    .default("equation")
    .describe("last-step takes the residual of the method's last linear problem"),
  scaled: z
    .boolean()
    .default(true)
    .describe("Divide the residuals by the diffusion or the viscosity, so that the estimate is one of the H1 error"),
  jumpWeight: positive
    .optional()
    .describe("For local-stokes: the share of a jump that each triangle takes. Default 0.5"),
}).refine(({ estimator, jumpWeight }) => jumpWeight === undefined || estimator === "local-stokes", {
  error: "it belongs to the estimator local-stokes",
  path: ["jumpWeight"],
});

export const estimateSchema = z
  .union([z.boolean(), estimateOptions], {
    error: "expected true, false, or a section such as { estimator: residual }",
  })
  .describe("An estimate of the error. By default there is one if output.errors is on and no exact solution is given");

export const DEFAULT_FRACTION = 0.5;

export const adaptSchema = (methodName: unknown) =>
  section({
    tolerance: positive.optional().describe("Stop once the estimate of the error is at most this"),
    maxUnknowns: count.optional().describe("Solve on no mesh with more unknowns than this. Default 1000000"),
    maxSteps: z.int().min(0).optional().describe("Refine at most this often. Default 100"),
    marking: z.enum(["bulk", "maximum", "uniform"]).default("bulk"),
    fraction: positive
      .max(1)
      .default(DEFAULT_FRACTION)
      .describe("bulk: the share of the squared estimate that is refined. maximum: the share of the largest indicator"),
    refinement: z.enum(["bisection", "red-green"]).default("bisection").describe("red-green is for 2D"),
    method: methodSchema(methodName)
      .optional()
      .describe("The method on the refined meshes, if it is not that of the first"),
    saveMesh: z.boolean().default(true).describe("Write the last mesh to adapted.msh"),
  })
    .refine(
      ({ tolerance, maxUnknowns, maxSteps }) => (tolerance ?? maxUnknowns ?? maxSteps) !== undefined,
      "say when to stop: give tolerance, maxUnknowns or maxSteps",
    )
    .describe("Solve, estimate the error, refine the mesh where that is large, and repeat");
