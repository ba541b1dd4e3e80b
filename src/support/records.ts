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
