import * as z from "zod";
import { remember } from "../../support/arrays.js";
import { RecentMap } from "../../support/recent.js";
import type { Numbers } from "../mesh/arrays.js";
import { adaptSchema, estimateSchema } from "./adapt-schema.js";
import { count, interval, name, peek, point, positive, section, selector, value } from "./building-blocks.js";
import { dataSchema } from "./data-schema.js";
import { methodSchema } from "./method-schema.js";
import { outputSchema } from "./output-schema.js";
import { elementSchema, problemSchema } from "./problem-schema.js";

/** Beyond this, rounding would show in the times. */
const MAX_STEPS = 1e9;
const MAX_FRAMES = 100_000;

const round = { center: point, radius: positive };

const curveSchema = section({
  on: selector,
  circle: section(round).optional(),
  sphere: section(round).optional(),
  cylinder: section({
    ...round,
    axis: point.refine((axis) => axis.length === 3 && axis.some(Boolean), "expected a direction in 3D"),
  }).optional(),
}).refine((curve) => Object.keys(curve).length === 2, "give one of circle, sphere and cylinder");

const isTyped = (given: unknown): given is Float64Array => ArrayBuffer.isView(given) && "length" in given;

/** The entries are checked as the mesh is built. They are copied here, so that the caller may change them during the solve. */
const numbers = z
  .custom<Numbers>((given) => Array.isArray(given) || isTyped(given), "expected a list or a typed array of numbers")
  .overwrite((given) => (isTyped(given) ? Float64Array.from(given) : structuredClone(given)))
  .meta({ type: "array" });

const arraysSchema = section({
  dimension: z.literal([2, 3]),
  points: numbers.describe("The coordinates, point after point"),
  cells: numbers.describe("The points of each triangle or tetrahedron, counted from 0"),
  nodesPerCell: count.optional().describe("6 or 10 for second-order cells, in VTK's order"),
  groups: z.record(z.string(), numbers).optional().describe("By name, the points of each facet"),
  regions: z.record(z.string(), numbers).optional().describe("By name, the numbers of cells"),
});

const meshSchema = section({
  box: z.array(interval).min(2).max(3).optional().describe("Two or three coordinate ranges"),
  cells: z.array(count).min(2).max(3).optional().describe("The coarse cells of the box along each axis"),
  split: z
    .enum(["kuhn", "freefem"])
    .optional()
    .describe("The diagonals along which the tetrahedra of a box are refined. Default kuhn"),
  file: z.string().optional().describe("A mesh file, relative to the config"),
  arrays: arraysSchema.optional().describe("A mesh that a program has made"),
  refine: count.default(1).describe("Each coarse edge becomes this many fine edges"),
  curves: z.array(curveSchema).optional().describe("Shapes that refinement places the new boundary vertices on"),
}).check(({ value: { box, cells, file, arrays, split }, issues }) => {
  const refuse = (message: string, ...path: string[]): number =>
    issues.push({ code: "custom", message, path, input: undefined });
  if ([box, file, arrays].filter((given) => given !== undefined).length !== 1)
    refuse("give either box and cells, or file, or arrays");
  else if (!box && cells) refuse("cells belongs to a box; refine makes any other mesh finer", "cells");
  else if (split && box?.length !== 3) refuse("split belongs to a box in 3D", "split");
  else if (box && cells?.length !== box.length)
    refuse(`a box of ${box.length} ranges needs ${box.length} cell counts`, "cells");
});

const timeSchema = section({
  end: positive.describe("The run goes from t = 0 to here"),
  step: positive.describe("The longest step. With a tolerance, the first one to try"),
  scheme: z.enum(["bdf2", "backward-euler"]).default("bdf2").describe("Of second order, or of first"),
  tolerance: positive
    .lt(1)
    .optional()
    .describe("Chooses the steps, so that each adds at most this share of a field's variation to its error"),
  maxStep: positive.optional().describe("With a tolerance, the longest step. By default a fiftieth of the run"),
}).refine(({ end, step, tolerance, maxStep = end }) => end / (tolerance ? maxStep : step) <= MAX_STEPS, {
  error: `that makes more than ${MAX_STEPS} steps`,
});

const schemaOfKinds = (problemType: unknown, methodName: unknown, adaptMethodName: unknown) =>
  section({
    $schema: z.string().optional(),
    parameters: z
      .record(name, value)
      .optional()
      .describe("Names for numbers and formulas. Each may use those before it"),
    data: dataSchema().optional(),
    mesh: meshSchema,
    time: timeSchema.optional().describe("Makes the problem unsteady. Formulas may then use t"),
    problem: problemSchema(problemType),
    element: elementSchema,
    quadrature: count
      .max(30)
      .optional()
      .describe("The degree that assembly integrates exactly. By default it follows from the form and the mesh"),
    method: methodSchema(methodName).prefault({}),
    estimate: estimateSchema.optional(),
    adapt: adaptSchema(adaptMethodName).optional(),
    output: outputSchema.prefault({}),
  }).check(({ value: { estimate, adapt, time, method, output }, issues }) => {
    const refuse = (message: string, ...path: (string | number)[]): number =>
      issues.push({ code: "custom", message, path, input: undefined });
    if (adapt && estimate === false) refuse("adapt needs an estimate", "estimate");
    if (!time) return;
    if (adapt) refuse("the mesh of an unsteady problem stays as it is; adapt a steady one, and save its mesh", "adapt");
    if (method.name !== "schwarz" && method.name !== "galerkin")
      refuse('this method is for steady problems; use "schwarz" or "galerkin"', "method", "name");
    if (output.times && !Array.isArray(output.times) && time.end / output.times.every > MAX_FRAMES)
      refuse(`that makes more than ${MAX_FRAMES} files`, "output", "times", "every");
    const late = Array.isArray(output.times) ? output.times.findIndex((one) => one > time.end) : -1;
    if (late >= 0) refuse(`this is past time.end, ${time.end}`, "output", "times", late);
  });

type ConfigSchema = ReturnType<typeof schemaOfKinds>;

const schemas = new RecentMap<ConfigSchema>(32);

/** The schema with the problem and the methods that `data` names. It judges that data as the whole schema would. */
export function configSchemaFor(data: unknown): ConfigSchema {
  const kinds = [
    peek(peek(data, "problem"), "type"),
    peek(peek(data, "method"), "name"),
    peek(peek(peek(data, "adapt"), "method"), "name"),
  ].map((kind) => (typeof kind === "string" || kind === undefined ? kind : null));
  return remember(schemas, kinds.map((kind) => JSON.stringify(kind)).join(), () =>
    schemaOfKinds(kinds[0], kinds[1], kinds[2]),
  );
}

/** A config as users write it. */
export type Config = z.input<ConfigSchema>;
/** A config that has been checked, with its defaults filled in. */
export type ResolvedConfig = z.output<ConfigSchema>;

/** The JSON Schema of a config, for editors. */
export function configJsonSchema(): object {
  const schema = z.toJSONSchema(schemaOfKinds(null, null, null), {
    io: "input",
    unrepresentable: "any",
    target: "draft-7",
    // A constant formula may stand for any number.
    override: ({ jsonSchema }) => {
      if (jsonSchema.type === "number" || jsonSchema.type === "integer")
        Object.assign(jsonSchema, { type: [jsonSchema.type, "string"] });
      // Many validators know no Unicode classes.
      if (jsonSchema.pattern) jsonSchema.pattern = jsonSchema.pattern.replaceAll("\\p{L}", "A-Za-z\\u00aa-\\uffff");
    },
  });
  return { title: "patchfem config", ...schema };
}
