// Backward differences on steps of any lengths. `gaps` are those of the step to come and of the ones before it.

/** The weights w₁ and w₂ in u′ = w₁ (u − u₁) − w₂ (u₁ − u₂). */
export function weightsOf([step, before]: readonly number[], order: 1 | 2): [number, number] {
  if (order === 1 || before === undefined) return [1 / step, 0];
  const ratio = step / before;
  return [(1 + 2 * ratio) / (1 + ratio) / step, (ratio * ratio) / (1 + ratio) / step];
}

/** The factor of each earlier state in the polynomial through them all, at the end of the step. */
export function extrapolation(gaps: readonly number[]): number[] {
  const ages = gaps.map((_, k) => gaps.slice(0, k + 1).reduce((a, b) => a + b));
  return ages.map((own, k) => ages.reduce((factor, age, j) => (j === k ? factor : (factor * age) / (age - own)), 1));
}

/**
 * A step's local error over its distance from that polynomial, by Milne's device. With two states the error is that of
 * backward Euler, and with one it is only a bound.
 */
export function errorPerDistance(gaps: readonly number[]): number {
  const [step, before = step, earliest = 0] = gaps;
  if (gaps.length < 3) return step / (step + before);
  return (step * (step + before)) / ((2 * step + before) * (step + before + earliest));
}
