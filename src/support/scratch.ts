let arena = new Float64Array(0);
let used = 0;
let depth = 0;

/** Larger requests are rare, and the arena would hold on to them. */
const MAX_ARENA_LENGTH = 1 << 24;

/**
 * Zeroed doubles that stay valid until the enclosing `withScratch` returns; outside one, an ordinary array.
 * Reusing one arena spares every task the page faults of fresh memory.
 */
export function scratch(length: number): Float64Array {
  if (depth === 0 || used + length > MAX_ARENA_LENGTH) return new Float64Array(length);
  if (used + length > arena.length) arena = new Float64Array(Math.min(MAX_ARENA_LENGTH, 2 * (used + length)));
  used += length;
  return arena.subarray(used - length, used).fill(0);
}

/** Runs a synchronous action, then takes back the scratch arrays that it was given. */
export function withScratch<T>(action: () => T): T {
  const mark = used;
  depth++;
  try {
    return action();
  } finally {
    depth--;
    used = mark;
  }
}
