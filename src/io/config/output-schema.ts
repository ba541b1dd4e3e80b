import * as z from "zod";
import { count, point, positive, real, section, selector, value } from "./building-blocks.js";

const label = z
  .string()
  .regex(
    /^[\p{L}\d][\p{L}\d _.+-]*$/u,
    "a name has letters, digits, spaces and _.+-, and starts with a letter or a digit",
  );

const integral = z.union(
  [
    value,
    section({
      formula: value,
      on: selector.optional(),
      in: z.union([z.string(), z.int()]).optional().describe("A region"),
    }).refine((request) => request.on === undefined || request.in === undefined, "give on or in, not both"),
  ],
  { error: "expected a formula, or { formula, on } for a boundary, or { formula, in } for a region" },
);

const flux = z.union(
  [selector, section({ on: selector, field: z.string().describe("Whose equation the flux is of") })],
  {
    error: "expected a boundary, or { on, field }",
  },
);

const nusselt = z.union(
  [selector, section({ on: selector, length: positive.optional(), temperatureDifference: positive.optional() })],
  { error: "expected a boundary, or { on, length, temperatureDifference }" },
);

export const outputSchema = section({
  fields: z.boolean().default(true).describe("Write solution.vtu, or a .pvtu with pieces"),
  times: z
    .union([z.array(real.min(0)), section({ every: positive })], { error: "expected a list of times, or { every }" })
    .optional()
    .describe("When an unsteady problem writes its fields, besides at the end. By default about ten times"),
  errors: z.boolean().default(true).describe("Integrate the norms, and the errors against the exact solution"),
  probes: z.array(point).default([]).describe("Points at which to report the solution"),
  forces: z.record(label, selector).optional().describe("By name, boundaries on which to report the force"),
  fluxes: z.record(label, flux).optional().describe("By name, boundaries through which to report the outward flux"),
  nusselt: z.record(label, nusselt).optional().describe("By name, walls on which to report the mean Nusselt number"),
  integrals: z.record(label, integral).optional().describe("By name, formulas of the solution to integrate"),
  lines: z
    .record(label, section({ from: point, to: point, points: count.min(2).max(1_000_000).default(201) }))
    .optional()
    .describe("By name, lines along which to write the solution to NAME.csv"),
  vorticity: z.boolean().optional().describe("Add the vorticity to the fields, probes and lines"),
  streamFunction: z
    .boolean()
    .optional()
    .describe("Add the 2D stream function to the fields, probes and lines, and report its extremes"),
});
