import type * as z from "zod";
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
  const meant = issue.errors.map((issues) => innermost(foremost(issues))).find((inner) => !isWrongKind(inner));
  return meant ? { ...meant, path: [...issue.path, ...meant.path] } : issue;
}

/** A misspelt key also shows as a missing one, and the misspelling is the better news. */
function foremost(issues: readonly Issue[]): Issue {
  return issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
}

/** Checks data against a schema. The error names the key at fault. */
export function validate<Schema extends z.ZodType>(schema: Schema, data: unknown): z.output<Schema> {
  const parsed = schema.safeParse(data, { error: describe, jitless: true });
  if (parsed.success) return parsed.data;
  const issue = innermost(foremost(parsed.error.issues));
  const path = issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]] : issue.path;
  throw new InputError(issue.message, path.map(String).join("."));
}
