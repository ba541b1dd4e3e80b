import { hasLongArrays, MAX_SHARED_DOUBLES, remember } from "../support/arrays.js";

// A view that reaches past 4 GiB does not survive a message between threads. Its buffer does, so it goes as that.

interface LongView {
  readonly longView: readonly [buffer: ArrayBufferLike, byteOffset: number, length: number];
}

/** Plain data with some of its objects replaced. What was shared stays shared. */
function replacing(root: unknown, replace: (value: object) => unknown): unknown {
  const copies = new Map<object, unknown>();
  const visit = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    return remember(copies, value, () => {
      const other = replace(value);
      if (other) return other;
      if (Array.isArray(value)) return value.map(visit);
      if (Object.getPrototypeOf(value) !== Object.prototype) return value;
      return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, visit(inner)]));
    });
  };
  return visit(root);
}

/** The input of a task, fit to be sent. */
export function wrapped(input: unknown): unknown {
  if (!hasLongArrays) return input;
  const withLongViews = replacing(input, (value): LongView | undefined =>
    value instanceof Float64Array && value.byteOffset / 8 + value.length > MAX_SHARED_DOUBLES
      ? { longView: [value.buffer, value.byteOffset, value.length] }
      : undefined,
  );
  return { withLongViews };
}

export function unwrapped(input: unknown): unknown {
  const { withLongViews } = (input ?? {}) as { withLongViews?: unknown };
  if (withLongViews === undefined) return input;
  return replacing(withLongViews, (value) => "longView" in value && new Float64Array(...(value as LongView).longView));
}
