import { readdirSync } from "node:fs";
import { basename } from "node:path";
import * as z from "zod";
import { section } from "../../io/config/building-blocks.js";
import { blaming, sourceFromFile } from "../../io/config/document.js";
import { validate } from "../../io/config/validate.js";
import { InputError } from "../../support/errors.js";
import { packagePath } from "../../support/package.js";
import { didYouMean } from "../../support/suggest.js";

/** Dotted config keys with their values. */
const settings = z.record(z.string(), z.unknown());

const figure = section({
  /** The key of `runs` that gives the figure. The default is the base config as the case sets it. */
  run: z.string().optional(),
  /** A key of `measures`, or a formula. */
  measure: z.string(),
  /** Another run. The norms of the difference to it are then known as `distance`. */
  against: z.string().optional(),
  published: z.number().optional(),
  independent: z.number().optional(),
  /** Relative. It applies to the independent figure if there is one. */
  tolerance: z.number(),
  /** The key of `notes` that says why the published figure is not met. */
  note: z.string().optional(),
});

const paperSchema = section({
  authors: z.string(),
  title: z.string(),
  base: z.record(z.string(), z.unknown()),
  runs: z.record(z.string(), settings).default({}),
  /** Formulas of the result's numbers, which they name by dotted paths. */
  measures: z.record(z.string(), z.string()).default({}),
  notes: z.record(z.string(), z.string()).default({}),
  cases: z.record(
    z.string(),
    section({ small: z.boolean().default(false), set: settings.default({}), values: z.record(z.string(), figure) }),
  ),
});

export type Paper = z.output<typeof paperSchema>;
export type Figure = z.output<typeof figure>;

export const PAPER_FOLDER: string = packagePath("configs", "papers");

export function paperNames(): string[] {
  return readdirSync(PAPER_FOLDER)
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => basename(file, ".yaml"))
    .sort();
}

/** The paper of that name, or the only one whose name starts so. */
export function findPaper(wanted: string): string {
  const names = paperNames();
  const matches = names.includes(wanted) ? [wanted] : names.filter((name) => name.startsWith(wanted));
  if (matches.length === 1) return matches[0];
  throw new InputError(
    `"${wanted}" names ${matches.length === 0 ? "no" : "more than one"} paper.${didYouMean(wanted, names)} The papers are:\n  ${names.join("\n  ")}`,
  );
}

export function readPaper(name: string): Promise<Paper> {
  const source = sourceFromFile(packagePath("configs", "papers", `${name}.yaml`));
  return blaming(source, () => validate(paperSchema, source.data));
}
