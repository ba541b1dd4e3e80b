import type * as z from "zod";
import type { Scope } from "../../expression/formula.js";
import { readValue, userScope, type Value } from "../../physics/values.js";
import { InputError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";

type Issue = z.core.$ZodIssue;

const KINDS: Readonly<Record<string, string>> = {
  int: "a whole number",
  array: "a list",
  tuple: "a list",
  object: "a map of keys",
  record: "a map of keys",
  boolean: "true or false",
};

function show(input: unknown): string {
  if (Array.isArray(input)) return "a list";
  if (input === null) return "nothing";
  if (typeof input === "object") return "a map";
  return typeof input === "string" ? JSON.stringify(input.slice(0, 60)) : String(input);
}

function oneOf(choices: readonly unknown[], input: unknown): string {
  const names = choices.filter((choice) => choice !== undefined).map(String);
  if (input === undefined) return `this key is required; choose ${names.join(", ")}`;
  return `expected ${names.join(", ")}, but found ${show(input)}.${typeof input === "string" ? didYouMean(input, names) : ""}`;
}

/** Wording for the issues that a schema does not word itself. */
const describe: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === "invalid_value") return oneOf(issue.values, issue.input);
  if (issue.code === "invalid_union" && issue.discriminator) {
    return oneOf((issue.options as unknown[]) ?? [], (issue.input as Record<string, unknown>)[issue.discriminator]);
  }
  if (issue.code === "invalid_type") {
    return issue.input === undefined
      ? "this key is required"
      : `expected ${KINDS[issue.expected] ?? `a ${issue.expected}`}, but found ${show(issue.input)}`;
  }
  if (issue.code !== "too_small" && issue.code !== "too_big") return undefined;
  const [limit, inclusive, strict] =
    issue.code === "too_small" ? [issue.minimum, "at least", "more than"] : [issue.maximum, "at most", "less than"];
  if (issue.origin === "array") return `expected ${inclusive} ${limit} entries`;
  return `expected ${issue.inclusive ? inclusive : strict} ${limit}, but found ${show(issue.input)}`;
};

/** Follows a union into the alternative that the user evidently meant. */
function innermost(issue: Issue): Issue {
  if (issue.code === "invalid_key") return { ...issue, message: issue.issues[0].message };
  if (issue.code !== "invalid_union") return issue;
  const isWrongKind = ({ path, code }: Issue): boolean =>
    path.length === 0 && ["invalid_type", "invalid_value", "invalid_union"].includes(code);
  const fitting = issue.errors.map((issues) => innermost(foremost(issues))).filter((inner) => !isWrongKind(inner));
  const meant = fitting.find(({ path, code }) => path.length > 0 || code !== "unrecognized_keys") ?? fitting[0];
  return meant ? { ...meant, path: [...issue.path, ...meant.path] } : issue;
}

/** A misspelt key also shows as a missing one, and the misspelling is the better news. */
function foremost(issues: readonly Issue[]): Issue {
  return issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
}

/** The dotted keys at which the schema wanted a number, and found something else. */
function keysWantingNumbers(issues: readonly Issue[], above: readonly PropertyKey[] = []): string[] {
  return issues.flatMap((issue) => {
    const path = [...above, ...issue.path];
    if (issue.code === "invalid_union") return keysWantingNumbers(issue.errors.flat(), path);
    return issue.code === "invalid_type" && ["number", "int"].includes(issue.expected) ? path.join(".") : [];
  });
}

/** A copy of `data` in which the constant formulas at the given keys, such as 1/100 or 2*pi, have become numbers. */
function withNumbers(data: unknown, keys: ReadonlySet<string>): unknown {
  const parameters = (data as { parameters?: Record<string, Value> } | null)?.parameters ?? {};
  const attempt = <T>(action: () => T): T | undefined => {
    try {
      return action();
    } catch {
      // The schema, or the problem's own reading of the parameters, will say what is wrong.
      return undefined;
    }
  };
  // A parameter that reads the config's data is no constant, and the others must not suffer from it.
  const readable = (): Scope => {
    const names = new Map(userScope(3).names);
    for (const [name, value] of Object.entries(parameters))
      attempt(() => names.set(name, readValue(value, { dimension: 3, names }, name)));
    return { dimension: 3, names };
  };
  const scope = attempt(() => userScope(3, parameters)) ?? attempt(() => userScope(2, parameters)) ?? readable();
  const parents = new Set([...keys].flatMap((key) => key.split(".").map((_, k, steps) => steps.slice(0, k).join("."))));
  const convert = (node: unknown, key: string): unknown => {
    if (typeof node === "string" && keys.has(key)) {
      const entry = attempt(() => readValue(node, scope, key, ["scalar"]).entries[0]);
      return entry?.op === "number" ? entry.value : node;
    }
    if (typeof node !== "object" || node === null || !parents.has(key)) return node;
    const entries = Object.entries(node).map(([step, item]) => [step, convert(item, key ? `${key}.${step}` : step)]);
    return Array.isArray(node) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  };
  return convert(data, "");
}

/** Checks data against a schema, where a constant formula may stand for any number. The error names the key at fault. */
export function validate<Schema extends z.ZodType>(schema: Schema, data: unknown): z.output<Schema> {
  const options = { error: describe, jitless: true };
  let parsed = schema.safeParse(data, options);
  if (!parsed.success)
    parsed = schema.safeParse(withNumbers(data, new Set(keysWantingNumbers(parsed.error.issues))), options);
  if (parsed.success) return parsed.data;
  const issue = innermost(foremost(parsed.error.issues));
  const path = issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]] : issue.path;
  throw new InputError(issue.message, path.map(String).join("."));
}
