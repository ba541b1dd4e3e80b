export function mapValues<A, B>(
  record: Readonly<Record<string, A>> | undefined,
  change: (value: A, name: string) => B,
): Record<string, B> {
  return Object.fromEntries(Object.entries(record ?? {}).map(([name, value]) => [name, change(value, name)]));
}

/** What nested records hold at a dotted path. */
export function atPath(record: object, path: string): unknown {
  return path.split(".").reduce((node: unknown, step) => (node as Record<string, unknown> | undefined)?.[step], record);
}

/** The entries whose values are defined. */
export function withoutGaps<Value>(record: Readonly<Record<string, Value | undefined>>): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).filter((entry): entry is [string, Value] => entry[1] !== undefined));
}

/** A function that makes its value on the first call, and returns the same ever after. */
export function once<T extends object>(make: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

/** The numbers within a value, under their dotted keys. */
export function numbersIn(value: unknown, key = ""): [string, number][] {
  if (typeof value === "number") return [[key, value]];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([step, inner]) => numbersIn(inner, key ? `${key}.${step}` : step));
}
