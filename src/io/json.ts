/** So many numbers of a typed array make one line. */
const NUMBERS_PER_LINE = 1 << 12;

/**
 * The text of `JSON.stringify` with an indent of two, in parts, for it may be longer than a string can be. It takes the top
 * `levels` apart. There a typed array is a list, and so is any other iterable, whose items may be made as they are needed.
 */
export function* jsonParts(data: unknown, levels: number, indent = ""): Generator<string> {
  if (levels === 0 || typeof data !== "object" || data === null) {
    yield (JSON.stringify(data, null, 2) ?? "null").replaceAll("\n", `\n${indent}`);
    return;
  }
  const [isList, inner] = [Symbol.iterator in data, `${indent}  `];
  const [opening, closing] = isList ? "[]" : "{}";
  let before = opening;
  if (data instanceof Float64Array) {
    for (let at = 0; at < data.length; at += NUMBERS_PER_LINE, before = ",")
      yield `${before}\n${inner}${data.subarray(at, at + NUMBERS_PER_LINE).join()}`;
  } else {
    for (const item of isList ? (data as Iterable<unknown>) : Object.entries(data)) {
      const [key, value] = isList ? [undefined, item] : (item as [string, unknown]);
      if (!isList && value === undefined) continue;
      yield `${before}\n${inner}${isList ? "" : `${JSON.stringify(key)}: `}`;
      yield* jsonParts(value, levels - 1, inner);
      before = ",";
    }
  }
  yield before === opening ? opening + closing : `\n${indent}${closing}`;
}
