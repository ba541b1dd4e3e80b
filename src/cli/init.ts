import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { CommandModule } from "yargs";
import { entryAt, prepareFolder, writeWhole } from "../io/files.js";
import { InputError } from "../support/errors.js";
import { packagePath } from "../support/package.js";
import { didYouMean } from "../support/suggest.js";

/** Every example in configs/ is a template. Its mesh and geometry files have the same stem. */
function templates(): string[] {
  return readdirSync(packagePath("configs"))
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => basename(name, ".yaml"));
}

function templateList(): string {
  const titleOf = (name: string): string =>
    readFileSync(packagePath("configs", `${name}.yaml`), "utf8")
      .split("\n")[0]
      .replace(/^# */, "");
  const width = Math.max(...templates().map(({ length }) => length)) + 2;
  return templates()
    .map((name) => `  ${name.padEnd(width)}${titleOf(name)}`)
    .join("\n");
}

const SCHEMA_FILE = "config.schema.json";

export const initCommand: CommandModule<object, { template?: string; out: string }> = {
  command: "init [template]",
  describe: "Copy an example config to start from; without a template, list them",
  builder: (yargs) =>
    yargs
      .positional("template", { type: "string" })
      .options({ out: { type: "string", requiresArg: true, default: ".", describe: "The folder to copy it to" } }),
  handler({ template, out }): void {
    if (template === undefined) {
      process.stdout.write(`Templates:\n${templateList()}\n`);
      return;
    }
    if (!templates().includes(template)) {
      throw new InputError(
        `there is no template "${template}".${didYouMean(template, templates())} The templates are:\n${templateList()}`,
      );
    }
    const files = readdirSync(packagePath("configs")).filter((name) => name.startsWith(`${template}.`));
    const taken = files.find((name) => entryAt(join(out, name)));
    if (taken)
      throw new InputError(`${join(out, taken)}: the file exists; move it, or choose another folder with --out`);
    prepareFolder(out);
    if (!entryAt(join(out, SCHEMA_FILE)))
      writeWhole(join(out, SCHEMA_FILE), readFileSync(packagePath("dist", SCHEMA_FILE)));
    for (const name of files) {
      const header = name.endsWith(".yaml") ? `# yaml-language-server: $schema=${SCHEMA_FILE}\n` : "";
      writeWhole(join(out, name), header, readFileSync(packagePath("configs", name)));
    }
    process.stdout.write(
      `Wrote ${files.map((name) => join(out, name)).join(", ")}.\nSolve it with: patchfem solve ${join(out, template)}.yaml\n`,
    );
  },
};
