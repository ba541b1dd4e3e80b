import * as z from "zod";
import { formula, regionalValue, section, selector } from "./building-blocks.js";

const ellipticProblem = section({
  type: z.literal("elliptic").describe("-div(diffusion grad u) + advection . grad u + reaction u = source"),
  diffusion: regionalValue.optional().describe("A scalar or a matrix. Default 1"),
  advection: regionalValue.optional().describe("A vector. Default 0"),
  reaction: regionalValue.optional().describe("Default 0"),
  source: regionalValue.optional().describe("Default 0, or what the exact solution needs"),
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

export const problemSchema = z.discriminatedUnion("type", [ellipticProblem]);
