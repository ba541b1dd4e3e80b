import * as z from "zod";
import { didYouMean } from "../../support/suggest.js";
import { axisymmetric, formula, name, placement, regionalValue, section, value } from "./building-blocks.js";

/** A vector of which some components may be null, and so free. */
export const partialVector = z.union([formula, z.array(formula.nullable()).min(2).max(3)], {
  error: "expected a list with a number, a formula or null for each component",
});

const field = () =>
  section({
    test: name.describe("The name of its test function"),
    shape: z.enum(["scalar", "vector"]).optional().describe("Default scalar"),
    element: z.enum(["P1", "P2", "P1b", "P1nc"]).optional().describe("By default the config's element"),
    multiplier: z.boolean().optional().describe("Set for a Lagrange multiplier, such as a pressure"),
    source: regionalValue
      .optional()
      .describe("The right side of its equation. Default 0, or what the exact solution needs"),
  });

const weakForm = z.string({ error: "expected a formula that is linear in the test functions" });

export const customProblem = () =>
  section({
    type: z.literal("custom").describe("An equation of your own, in weak form"),
    axisymmetric,
    fields: z.record(name, field()).describe("The unknowns, by name"),
    coefficients: z.record(name, regionalValue).optional().describe("Like parameters, but they may differ by region"),
    definitions: z
      .record(name, value)
      .optional()
      .describe("Names for formulas of the fields. Each may use those before it"),
    residual: weakForm.describe("The integrand over the cells. Its integral is zero for every test function"),
    stabilisation: weakForm.optional().describe("A further integrand, which manufactured sources ignore"),
    exact: z
      .record(name, value)
      .optional()
      .describe("Gives errors, and the sources and boundary data where they are absent"),
    initial: z
      .record(name, value)
      .optional()
      .describe("By field, its value at t = 0, or where the nonlinear iteration starts"),
    boundary: z
      .array(
        section({
          ...placement,
          dirichlet: z
            .record(name, partialVector)
            .optional()
            .describe("By field, its value. null leaves a component free"),
          neumann: z.record(name, value).optional().describe("By field, the flux g. The residual gains -g . v"),
          contact: z
            .union([value, z.record(name, value)])
            .optional()
            .describe(
              "For all fields or by field: it may jump across this interior group, and the flux is this times the jump",
            ),
          residual: weakForm.optional().describe("An integrand over these facets. It may use the normal n"),
        }),
      )
      .optional()
      .describe("Where two entries on one field meet, the later wins"),
  }).check(({ value: { fields, exact, initial, boundary = [] }, issues }) => {
    const refuse = (message: string, ...path: (string | number)[]): number =>
      issues.push({ code: "custom", message, path, input: undefined });
    const names = Object.keys(fields);
    const checkKeys = (byField: object | undefined, ...path: (string | number)[]): void => {
      for (const key of Object.keys(byField ?? {})) {
        if (!names.includes(key))
          refuse(
            `there is no such field.${didYouMean(key, names) || ` The fields are ${names.join(", ")}.`}`,
            ...path,
            key,
          );
        else if (path[0] === "boundary" && fields[key].multiplier)
          refuse(
            "a multiplier takes no boundary values; where it is open up to a constant, it gets zero mean",
            ...path,
            key,
          );
      }
    };
    if (names.length === 0) refuse("give at least one field, such as u: { test: v }", "fields");
    checkKeys(exact, "exact");
    checkKeys(initial, "initial");
    boundary.forEach(({ dirichlet, neumann, contact }, k) => {
      if (typeof contact === "object" && !Array.isArray(contact)) checkKeys(contact, "boundary", k, "contact");
      checkKeys(dirichlet, "boundary", k, "dirichlet");
      checkKeys(neumann, "boundary", k, "neumann");
    });
    for (const missing of names.filter((key) => exact && !(key in exact)))
      refuse("an exact solution needs every field", "exact", missing);
  });
