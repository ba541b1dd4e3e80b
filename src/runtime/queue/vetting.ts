import { OPERATIONS } from "../../expression/operations.js";
import { SolveError } from "../../support/errors.js";

type Entries = Readonly<Record<string, unknown>>;

/** Something arrived through the queue that patchfem would not have sent. */
export function malformed(cause: string): SolveError {
  return new SolveError(`A message on the queue is malformed: ${cause}.`);
}

export function isWhole(value: unknown, least = 0, most = Number.MAX_SAFE_INTEGER): value is number {
  return Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
}

function isFormula({ op, value, name, operands }: Entries): boolean {
  if (op === "number") return typeof value === "number";
  if (op === "variable") return typeof name === "string";
  return (
    typeof op === "string" &&
    Object.hasOwn(OPERATIONS, op) &&
    Array.isArray(operands) &&
    operands.length > 0 &&
    operands.every((operand) => typeof operand?.op === "string")
  );
}

/**
 * The keys whose values the form compiler writes into a kernel's source, or uses to pick a piece of source. Everything
 * else there is its own text, or the length of an array. The rules go by key and not by the shape of the object,
 * so they hold in every task, wherever the object stands.
 */
const RULES: Readonly<Record<string, (value: unknown, owner: Entries) => boolean>> = {
  op: (_, node) => isFormula(node),
  dimension: (value) => isWhole(value, 0, 3),
  refine: (value) => isWhole(value, 1),
  derivative: (axes) => Array.isArray(axes) && axes.every((axis) => isWhole(axis, 0, 2)),
  element: (name) => typeof name === "string" && /^P\d[a-z]*$/.test(name),
};

/** Refuses an object of a task through which anything could become code. */
export function vet(entries: Entries): void {
  for (const [key, value] of Object.entries(entries)) {
    if (value !== undefined && Object.hasOwn(RULES, key) && !RULES[key](value, entries))
      throw malformed(`a task has an invalid "${key}"`);
  }
}
