import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { API, TypeFormatFlags } from "typescript/sync";

const FOLDER = resolve("dist/types");
const ENTRY = resolve(FOLDER, "src/index.d.ts");
const SCHEMA = resolve(FOLDER, "src/io/config/schema.d.ts");
const IN_FULL = TypeFormatFlags.NoTruncation | TypeFormatFlags.InTypeAlias | TypeFormatFlags.MultilineObjectLiterals;

function withProgram(file, use) {
  const api = new API({ cwd: process.cwd() });
  try {
    return use(api.createProgram([file], { strict: true, types: [] }));
  } finally {
    api.close();
  }
}

/** The schema's declarations as the plain types that zod infers, and the imports of our own that those need. */
function withoutZod(program) {
  const { checker } = program.getProject();
  const source = program.getSourceFile(SCHEMA);
  const types = checker
    .getExportsOfModule(checker.getSymbolOfSourceFile(SCHEMA))
    .filter(({ name }) => name === "Config" || name === "ResolvedConfig")
    .map((symbol) => {
      const type = checker.typeToString(checker.getDeclaredTypeOfSymbol(symbol), source, IN_FULL);
      if (/\bany\b/.test(type)) throw new Error(`The type ${symbol.name} has decayed to any.`);
      return `/** ${symbol.getDocumentationComment(checker)} */\nexport type ${symbol.name} = ${type};`;
    });
  const imports = readFileSync(SCHEMA, "utf8").match(/^import .* from "\..*$/gm) ?? [];
  return `${[...imports, ...types].join("\n")}\n`;
}

/** The declarations that the entry reaches. They must stand alone, since users install none of our libraries. */
function reached(program) {
  const files = program.getSourceFileNames().filter((file) => !/\/lib\.[\w.]+\.d\.ts$/.test(file));
  const faults = [
    ...files.filter((file) => !resolve(file).startsWith(FOLDER + sep)).map((file) => `They need ${file}`),
    ...program.getSemanticDiagnostics().map(({ fileName, text }) => `${fileName}: ${text}`),
  ];
  if (faults.length > 0) throw new Error(`The public types do not stand alone.\n${faults.slice(0, 10).join("\n")}`);
  return files;
}

/** Reduces what tsc has written to the types of the public API. */
export function keepPublicTypes() {
  writeFileSync(SCHEMA, withProgram(SCHEMA, withoutZod));
  const kept = withProgram(ENTRY, reached).map((file) => [file, readFileSync(file)]);
  rmSync(FOLDER, { recursive: true });
  for (const [file, content] of kept) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  }
}
