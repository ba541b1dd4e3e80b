export function factorial(n: number): number {
  return n > 1 ? n * factorial(n - 1) : 1;
}

/** The binomial coefficient. `n` may be any number. */
export function choose(n: number, k: number): number {
  return k > 0 ? (choose(n, k - 1) * (n - k + 1)) / k : 1;
}
