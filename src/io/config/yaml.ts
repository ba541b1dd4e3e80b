import { isDeepStrictEqual } from "node:util";
import { type Document, isNode, Lexer, LineCounter, parseDocument, visit, type YAMLError } from "yaml";
import { InputError } from "../../support/errors.js";

/** Aliases of aliases let a short file stand for a huge value. */
const MAX_ALIASES = 10_000;
const MAX_NESTING = 64;
/** Counted with every alias written out. */
const MAX_VALUES = 1_000_000;

interface Yaml {
  readonly document: Document;
  readonly data: unknown;
  readonly lines: LineCounter;
}

const ADVICE: Partial<Record<YAMLError["code"], string>> = {
  DUPLICATE_KEY: "this key is given twice; keep one",
  MULTIPLE_DOCS: "a second document starts here; keep one in a file",
  RESOURCE_EXHAUSTION: `the file nests deeper than ${MAX_NESTING} levels`,
};

/** Undoes what word processors and web pages do to text, and drops code fences and the // comments of JSON files. Every line keeps its number. */
function plainText(text: string): string {
  return text
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, " ")
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/^[ \t]*(```|\/\/ ).*/gm, "")
    .replace(/(?<=^|[\s[{,:])[“„]([^“„”"\n]*)[”“]/g, '"$1"')
    .replace(/(?<=^|[\s[{,:])‘([^‘’'\n]*)’/g, "'$1'");
}

function expandTabs(text: string, width: number): string {
  return text.replace(/^[ \t-]+/gm, (indent) =>
    indent.split("\t").reduce((done, part) => done + " ".repeat(width - (done.length % width)) + part),
  );
}

/** The parser is slow to find that brackets nest too deeply; its lexer is quick. */
function checkBrackets(text: string, place: string): void {
  let depth = 0;
  for (const token of new Lexer().lex(text)) {
    if (token === "]" || token === "}") depth--;
    else if ((token === "[" || token === "{") && ++depth > MAX_NESTING)
      throw new InputError(`${place}: ${ADVICE.RESOURCE_EXHAUSTION}`);
  }
}

function checkExpansion(data: unknown): void {
  let values = 0;
  const walk = (node: unknown, depth: number): void => {
    if (++values > MAX_VALUES)
      throw new Error(`with its aliases written out, the file has more than ${MAX_VALUES} values`);
    if (depth > MAX_NESTING) throw new Error(`${ADVICE.RESOURCE_EXHAUSTION}, or an alias holds itself`);
    if (typeof node === "object" && node !== null) for (const item of Object.values(node)) walk(item, depth + 1);
  };
  walk(data, 0);
}

function parseStrictly(text: string, place: string): Yaml {
  const lines = new LineCounter();
  // Under the schema of YAML 1.1, which a directive could choose, the key `on` would be a boolean.
  const options = { lineCounter: lines, prettyErrors: false, merge: true, schema: "core", logLevel: "error" } as const;
  const document = parseDocument(text, options);
  const refuse = (offset: number, cause: string): InputError =>
    new InputError(`${place}:${lines.linePos(offset).line}: ${cause}`);
  const [error] = document.errors;
  if (error) throw refuse(error.pos[0], ADVICE[error.code] ?? error.message);
  visit(document, (_, node) => {
    if (!isNode(node)) return;
    const [offset = 0] = node.range ?? [];
    if (node.tag?.startsWith("!"))
      throw refuse(offset, "YAML takes a leading ! for a tag, and tags are not supported; put a formula in quotes");
    if ("value" in node && typeof node.value === "string" && /[\ufffd\0]/.test(node.value))
      throw refuse(offset, "the text here is neither UTF-8 nor UTF-16; save the file as UTF-8");
  });
  try {
    const data: unknown = document.toJS({ maxAliasCount: MAX_ALIASES });
    checkExpansion(data);
    return { document, data, lines };
  } catch (error) {
    const { message } = error as Error;
    throw new InputError(
      `${place}: ${/alias count/.test(message) ? `aliases repeat a value more than ${MAX_ALIASES} times` : message}`,
    );
  }
}

/** Parses YAML or JSON. Tabs may indent, if every usual tab width that gives valid YAML gives the same data. */
export function parseYaml(given: string, place: string): Yaml {
  const text = plainText(given);
  checkBrackets(text, place);
  const firstTab = text.search(/^ *\t/m);
  if (firstTab < 0) return parseStrictly(text, place);
  const readings: Yaml[] = [];
  const errors: unknown[] = [];
  for (const width of [2, 4, 8]) {
    try {
      readings.push(parseStrictly(expandTabs(text, width), place));
    } catch (error) {
      errors.push(error);
    }
  }
  if (readings.length === 0) throw errors[0];
  if (readings.every(({ data }) => isDeepStrictEqual(data, readings[0].data))) return readings[0];
  throw new InputError(
    `${place}:${text.slice(0, firstTab).split("\n").length}: the meaning depends on the width of a tab; indent with spaces alone`,
  );
}
