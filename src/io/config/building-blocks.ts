import * as z from "zod";
import type { Value } from "../../physics/values.js";
import { remember } from "../../support/arrays.js";
import { didYouMean } from "../../support/suggest.js";

/** An object that refuses unknown keys, and suggests the nearest known one. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown key.${didYouMean(issue.keys[0], known) || ` The keys here are ${known.join(", ")}.`}`
        : undefined,
  });
}

export const real = z.number();
export const positive = z.number().positive();
export const count = z.int().min(1);
export const interval = z.tuple([real, real]).refine(([low, high]) => low < high, "a range must run from low to high");
export const name = z
  .string()
  .regex(/^[\p{L}_][\p{L}\d_]*$/u, "a name has letters, digits and underscores, and starts with no digit");
export const point = z.array(real).min(2).max(3);

export const formula = z.union([z.number(), z.string()], { error: "expected a number or a formula" });

export const value: z.ZodType<Value, Value> = z.union(
  [formula, z.array(formula).min(1), z.array(z.array(formula).min(1)).min(1)],
  {
    error: "expected a number, a formula, or a list of them",
  },
);

export const regionalValue = z.union([value, z.record(z.string(), value)], {
  error: "expected a number, a formula, a list of them, or a map from region to any of these",
});

const simpleSelector = z.union([z.string(), z.int(), section({ where: z.string() }), section({ point })], {
  error: 'expected all, rest, the name or number of a group, { where: "…" }, or { point: […] }',
});

export const selector = z
  .union([simpleSelector, z.array(simpleSelector).min(1)], {
    error: 'expected all, rest, the name or number of a group, { where: "…" }, { point: […] }, or a list of these',
  })
  .describe("all, rest, a box side, a mesh group, { where: formula }, { point: coordinates }, or a list of these");

/** The keys that an entry of `boundary` has in every type of problem. */
export const placement = {
  on: selector,
  periodic: selector
    .optional()
    .describe("The sides onto which a translation maps these. All fields are periodic between them"),
};

/** What `data` holds under `key`, whatever it is. */
export function peek(data: unknown, key: string): unknown {
  return (data as Record<string, unknown> | null | undefined)?.[key];
}

const builtSections = new WeakMap<() => z.ZodObject, z.ZodObject>();

/**
 * One of several sections, which `key` tells apart. Building them all would take longer than a small solve, so only the
 * one named `expected` is built. If there is no such section, all are, and the error can list them.
 */
export function oneOf<Sections extends Record<string, () => z.ZodObject>>(
  key: string,
  sections: Sections,
  expected: unknown,
): z.ZodDiscriminatedUnion<[ReturnType<Sections[keyof Sections]>]> {
  const isKnown = typeof expected === "string" && Object.hasOwn(sections, expected);
  const built = (isKnown ? [sections[expected]] : Object.values(sections)).map((build) =>
    remember(builtSections, build, build),
  );
  return z.discriminatedUnion(key, built as [ReturnType<Sections[keyof Sections]>]);
}

export const axisymmetric = z
  .boolean()
  .optional()
  .describe("The 2D mesh turns around the y axis, and x is the radius. Default false");
