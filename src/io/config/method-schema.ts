import * as z from "zod";
import { count, section } from "./building-blocks.js";

const countOrGrid = z.union([count, z.array(count).min(2).max(3)], {
  error: "expected a count, or a grid such as [4, 4]",
});

const subdomains = z
  .union([z.literal("vertices"), countOrGrid], { error: 'expected "vertices", a count, or a grid such as [4, 4]' })
  .optional()
  .describe("One for each coarse vertex, a count, or a grid. By default it follows from the size of the problem");

const layers = z.int().min(0);

const schwarz = section({
  name: z
    .literal("schwarz")
    .default("schwarz")
    .describe("Sweeps, with Krylov and Newton acceleration, until the tolerance holds"),
  subdomains,
  overlap: layers.optional().describe("Coarse layers around each subdomain's hat function"),
  tolerance: z
    .union([z.literal("auto"), z.number().positive().lt(1)], { error: 'expected "auto", or a number between 0 and 1' })
    .default("auto")
    .describe("auto: an H1 error within 5 % of the fine Galerkin solution's. A number: a relative residual"),
  maxSweeps: count.default(500),
});

const galerkin = section({ name: z.literal("galerkin").describe("One level, on the fine mesh, on one thread") });

const expandable = section({
  name: z.literal("expandable").describe("A fixed number of sweeps: Du's Algorithms 1 and 2"),
  subdomains,
  overlap: layers.default(1).describe("Coarse layers around each subdomain's hat function"),
  sweeps: count.default(2),
  weighting: z
    .enum(["exact", "nodal"])
    .default("exact")
    .describe("Whether the hats weight the test functions or the nodal residual"),
});

export const methodSchema = z.discriminatedUnion("name", [schwarz, galerkin, expandable]);
