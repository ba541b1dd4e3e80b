import { jetsOf } from "../expression/scalar.js";
import { inScratch, operandsOf } from "../linalg/cellwise.js";
import { runKernel } from "../linalg/run-kernel.js";
import { asScratch, scratch } from "../linalg/scratch.js";
import { indices, placeIn } from "../support/arrays.js";
import type { PatchMatrix } from "./assembly.js";
import { equationsOf } from "./equations.js";
import type { Form } from "./form.js";
import { allIntegrands } from "./form.js";
import type { SpaceSpec } from "./macro-element.js";

// The size of a row is the sum of the magnitudes of its entries for one field: the field in whose units its residual is measured.

/** For each field, the one that measures its equation: itself if it can be, and for a multiplier the field that it constrains. */
export function measuringFields(form: Form, { fields }: SpaceSpec): number[] {
  if (fields.length === 1) return [0];
  return fields.map(({ name, multiplier }, own) => {
    const trials = allIntegrands(form).flatMap((integrand) => jetsOf(equationsOf(integrand, [name]), "trial"));
    const isRead = fields.map((field) => !field.multiplier && trials.some(({ jet }) => jet.field === field.name));
    return (!multiplier && isRead[own]) || !isRead.includes(true) ? own : isRead.indexOf(true);
  });
}

/** For each row, the sum of the magnitudes of its entries in the columns of one field. The sums are scratch. */
function rowSums(matrix: PatchMatrix, field: number): Float64Array {
  const { pattern, map, space } = matrix;
  const own = space.macro.components.filter((component) => component.field === space.macro.spec.fields[field]);
  const [first, end] = [own[0].offset, own[0].offset + own.length * own[0].refined.size];
  const counts = scratch(pattern.columns.length);
  for (let k = 0; k < counts.length; k++) if (pattern.columns[k] >= first && pattern.columns[k] < end) counts[k] = 1;
  const sums = scratch(map.size);
  const rows = asScratch(indices(pattern.rowCount));
  inScratch(matrix, (cells) =>
    runKernel("sumDivisors", sums, counts, rows, rows.length, cells.map.copies, ...operandsOf(cells)),
  );
  return sums;
}

/** What some rows of one field's equation are like. Those of several patches add up. */
export interface RowSizes {
  readonly least: number;
  readonly most: number;
  /** Over a sample: its count, the sum of the logarithms of the sizes, and for each field the sum of its entries over the size. */
  readonly count: number;
  readonly logarithms: number;
  readonly shares: readonly number[];
}

/** Enough for a typical size, which need only be right within a factor. */
const SAMPLED_ROWS = 500;

function leastBesides(sizes: Float64Array, first: number, end: number, held: Int32Array): number {
  let least = Infinity;
  for (let row = first, k = placeIn(held, first); row < end; row++) {
    if (held[k] === row) k++;
    else if (sizes[row] < least) least = sizes[row];
  }
  return least;
}

/** By field; and for each field, the sizes of all rows as its equation measures them, which are scratch. */
export function rowSizesOf(
  matrix: PatchMatrix,
  form: Form,
  held: () => Int32Array,
): { byField: RowSizes[]; measured: Float64Array[] } {
  const { space } = matrix;
  const sums = space.macro.spec.fields.map((_, field) => rowSums(matrix, field));
  const measured = measuringFields(form, space.macro.spec).map((field) => sums[field]);
  let component = 0;
  const byField = space.macro.spec.fields.map(({ components }, field) => {
    const [first, end] = [space.componentStart[component], space.componentStart[component + components]];
    component += components;
    const sizes = measured[field];
    let [least, most, count, logarithms] = [Infinity, 0, 0, 0];
    for (let row = first; row < end; row++) {
      if (sizes[row] > most) most = sizes[row];
      if (sizes[row] < least) least = sizes[row];
    }
    // An empty row is a sign of trouble, unless it is in a cell that is held.
    if (least === 0) least = leastBesides(sizes, first, end, held());
    const shares = sums.map(() => 0);
    for (let row = first; row < end; row += Math.ceil((end - first) / SAMPLED_ROWS)) {
      if (!(sizes[row] > 0)) continue;
      count++;
      logarithms += Math.log(sizes[row]);
      for (let other = 0; other < sums.length; other++) shares[other] += sums[other][row] / sizes[row];
    }
    return { least, most, count, logarithms, shares };
  });
  return { byField, measured };
}

export function mergedSizes(a: RowSizes, b: RowSizes): RowSizes {
  return {
    least: Math.min(a.least, b.least),
    most: Math.max(a.most, b.most),
    count: a.count + b.count,
    logarithms: a.logarithms + b.logarithms,
    shares: a.shares.map((share, k) => share + b.shares[k]),
  };
}
