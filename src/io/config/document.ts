import { dirname, resolve } from "node:path";
import { type Document, isMap, isNode, isScalar, isSeq } from "yaml";
import { explainAllocation, InputError } from "../../support/errors.js";
import { readInputFile } from "../input-file.js";
import { asUtf8 } from "../text.js";
import { parseYaml } from "./yaml.js";

const MAX_CONFIG_BYTES = 4 * 2 ** 20;

/** Settings as they were given, with the means to say where a key came from. */
export interface Source {
  readonly data: unknown;
  /** The folder that paths in the data are relative to. */
  readonly folder: string;
  /** The folder of the path under a dotted key, if not all paths come from one file. */
  readonly folderOf?: (key: string) => string;
  /** The file and line of a dotted key, or of its nearest parent; empty if there is no file. */
  placeOf(key: string): string;
}

export function sourceFromData(data: unknown, folder: string = process.cwd()): Source {
  return { data, folder, placeOf: () => "" };
}

function offsetOf(document: Document, path: readonly string[]): number | undefined {
  let node: unknown = document.contents;
  let offset: number | undefined;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
    const found: unknown = isSeq(node) ? node.items[Number(step)] : pair?.key;
    if (!isNode(found)) break;
    offset = found.range?.[0];
    node = pair ? pair.value : found;
  }
  return offset;
}

/** Reads a YAML or JSON file. */
export function sourceFromFile(file: string): Source {
  const { document, data, lines } = parseYaml(asUtf8(readInputFile(file, MAX_CONFIG_BYTES)).toString("utf8"), file);
  if (data === null) throw new InputError(`${file}: the file is empty`);
  const placeOf = (key: string): string => {
    const offset = offsetOf(document, key.split("."));
    return offset === undefined ? file : `${file}:${lines.linePos(offset).line}`;
  };
  return { data, folder: dirname(resolve(file)), placeOf };
}

/** A copy of `data` with one dotted key set. Missing sections are made; a number steps into a list. */
export function withValue(data: unknown, key: string, value: unknown): unknown {
  const replace = (node: unknown, [step, ...rest]: readonly string[]): unknown => {
    if (step === undefined) return value;
    if (Array.isArray(node)) {
      const index = Number(step);
      if (!Number.isInteger(index) || index < 0 || index > node.length)
        throw new InputError(`"${step}" is no position in a list of ${node.length}`, key);
      return node.toSpliced(index, 1, replace(node[index], rest));
    }
    const section = typeof node === "object" && node !== null ? (node as Record<string, unknown>) : {};
    return { ...section, [step]: replace(Object.hasOwn(section, step) ? section[step] : undefined, rest) };
  };
  return replace(data, key.split("."));
}

/** Applies the arguments of `--set`, each KEY=VALUE with a YAML value. */
export function withSettings(source: Source, settings: readonly string[]): Source {
  return settings.reduce((base: Source, setting): Source => {
    const at = setting.indexOf("=");
    if (at < 1) throw new InputError(`--set ${setting}: expected KEY=VALUE, such as mesh.refine=8`);
    const key = setting.slice(0, at);
    const { data: value } = parseYaml(setting.slice(at + 1), `--set ${key}`);
    const isSet = (asked: string): boolean =>
      `${asked}.`.startsWith(`${key}.`) || (key.startsWith(`${asked}.`) && !base.placeOf(asked).includes(":"));
    return {
      data: withValue(base.data, key, value),
      folder: base.folder,
      folderOf: base.folderOf,
      placeOf: (asked) => (isSet(asked) ? "--set" : base.placeOf(asked)),
    };
  }, source);
}

/** Runs `action`, and puts the place and the key before the message of an input error that names a key. */
export async function blaming<T>(source: Source, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof InputError) || error.key === undefined) throw explainAllocation(error);
    throw new InputError([source.placeOf(error.key), error.key, error.message].filter(Boolean).join(": "), error.key);
  }
}
