import { listAt, within } from "../support/arrays.js";
import type { CellwiseMatrix } from "./cellwise.js";
import { operandsOf } from "./cellwise.js";
import { inTurn, prepare, runInPlace, runKernel } from "./run-kernel.js";
import { constant, scratch, uncleared } from "./scratch.js";
import type { Pattern } from "./sparse.js";
import { diagonalPlaces } from "./sparse.js";
import { zeroAt } from "./vector.js";
import { sortedByKey, withWorkspace } from "./workspace.js";

/** What smoothing needs to know about the pattern of one cell. */
export interface SmoothingPlan {
  /** The rows that belong to the cell alone, and those on its boundary. */
  readonly inner: Int32Array;
  readonly shared: Int32Array;
  readonly diagonal: Int32Array;
  /** By entry, how much its absolute value adds to the divisor of a shared row. */
  readonly weights: Float64Array;
}

/**
 * Inner rows go by colour: those of one colour do not couple, so the processor works on several at once. Couplings between
 * `fields` have other units than the diagonal, and stay out of the divisors.
 */
export function planSmoothing(pattern: Pattern, isShared: Int32Array, fields: Int32Array): SmoothingPlan {
  const { rowCount, rowStart, columns } = pattern;
  const weights = new Float64Array(columns.length);
  return withWorkspace(columns.length, (space) => {
    const [colours, marks] = [space.room(rowCount), space.input(isShared)];
    const rows = [marks, space.input(fields), rowCount, space.input(rowStart), space.input(columns)] as const;
    const count = runInPlace("colourRows", colours, space.output(weights), space.integers(rowCount + 2), ...rows);
    const [inner, shared] = [sortedByKey(space, colours, count).items, listAt(sortedByKey(space, marks, 2), 1)];
    return { inner: inner.slice(), shared: shared.slice(), diagonal: diagonalPlaces(pattern), weights };
  });
}

/**
 * A smoothing step on the lane array `x`: Gauss–Seidel inside the cells, then a damped Jacobi step on the unknowns that
 * they share. Those have numbers below `sharedEnd`, and the `held` ones never change. A cell that is held inside has no equations there.
 */
export function smoothing(
  matrix: CellwiseMatrix,
  plan: SmoothingPlan,
  held: Int32Array,
  sharedEnd: number,
  { b, x }: { b: Float64Array; x: Float64Array },
): () => void {
  const operands = operandsOf(matrix);
  const shared = [constant(plan.shared), plan.shared.length, matrix.map.copies] as const;
  const [inverseDivisors, sums] = [scratch(sharedEnd), uncleared(sharedEnd)];
  runKernel("sumDivisors", inverseDivisors, constant(plan.weights), ...shared, ...operands);
  runKernel("invertNonZeros", inverseDivisors, sharedEnd);
  zeroAt(inverseDivisors, within(held, 0, sharedEnd));
  const steps = [
    prepare("relax", x, b, constant(plan.inner), plan.inner.length, constant(plan.diagonal), ...operands),
    prepare("clear", sums, sums.byteLength),
    prepare("sumResiduals", sums, b, x, ...shared, ...operands),
    prepare("multiplyEntries", sums, inverseDivisors, sharedEnd),
    prepare("addToRows", x, sums, matrix.pattern.rowCount, matrix.map.groups, ...shared),
  ];
  return inTurn(steps);
}
