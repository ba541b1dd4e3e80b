import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { CommandModule } from "yargs";
import { entryAt, prepareFolder, writeWhole } from "../io/files.js";
import { InputError } from "../support/errors.js";
import { packagePath } from "../support/package.js";
import { didYouMean } from "../support/suggest.js";

/** Every example in configs/ is a template. */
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

/** A template with the mesh that it names, and the geometry of that. */
function filesOf(template: string): string[] {
  const mesh = readFileSync(packagePath("configs", `${template}.yaml`), "utf8").match(/\bfile: (\S+)\.msh/)?.[1];
  const wanted = [`${template}.yaml`, ...(mesh ? [`${mesh}.geo`, `${mesh}.msh`] : [])];
  return readdirSync(packagePath("configs")).filter((name) => wanted.includes(name));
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
    const files = filesOf(template);
    // Templates may share a mesh.
    const isThere = (name: string): boolean =>
      entryAt(join(out, name))?.isFile() === true &&
      readFileSync(join(out, name)).equals(readFileSync(packagePath("configs", name)));
    const taken = files.find((name) => entryAt(join(out, name)) && (name.endsWith(".yaml") || !isThere(name)));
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
