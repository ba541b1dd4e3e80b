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
  /** A key of `measures`, or a formula. The default is the figure's own name. */
  measure: z.string().optional(),
  /** Another run. The norms of the difference to it are then known as `distance`. */
  against: z.string().optional(),
  published: z.number().optional(),
  independent: z.number().optional(),
  /** Relative. It applies to the independent figure if there is one. */
  tolerance: z.number().optional(),
  /** What a figure may differ by besides, for one that is zero. */
  absolute: z.number().optional(),
  /** The key of `notes` that says why the published figure is not met, though the independent one is. */
  note: z.string().optional(),
  /** The key of `notes` that says why no reference is met. Our figure is shown, and fails nothing. */
  missed: z.string().optional(),
  /** The key of `notes` that says why we have no figure. */
  notRun: z.string().optional(),
});

const paperCase = section({
  small: z.boolean().default(false),
  set: settings.default({}),
  /** As for each of its figures. */
  notRun: z.string().optional(),
  values: z.record(z.string(), figure),
});

const paperSchema = section({
  authors: z.string(),
  title: z.string(),
  base: z.record(z.string(), z.unknown()),
  runs: z.record(z.string(), settings).default({}),
  /** Formulas of the result's numbers, which they name by dotted paths. */
  measures: z.record(z.string(), z.string()).default({}),
  notes: z.record(z.string(), z.string()).default({}),
  cases: z.record(z.string(), paperCase),
}).check(({ value: { cases, notes }, issues }) => {
  for (const [id, { notRun, values }] of Object.entries(cases)) {
    for (const [name, own] of Object.entries(values)) {
      const refuse = (message: string): number =>
        issues.push({ code: "custom", message, path: ["cases", id, "values", name], input: undefined });
      const reason = own.notRun ?? notRun ?? own.missed;
      for (const key of [reason, own.note]) if (key !== undefined && !notes[key]) refuse(`there is no note "${key}"`);
      if ((own.published ?? own.independent) === undefined) refuse("a figure needs a reference");
      if ((reason ?? own.tolerance ?? own.absolute) === undefined) refuse("a figure needs a tolerance, or a reason");
    }
  }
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
