import { LANES, laneIndex } from "../kernels/lane-layout.js";
import { densePattern } from "./block-sum.js";
import { templateProduct } from "./cellwise.js";
import { runInPlace } from "./run-kernel.js";
import { uncleared, withScratch } from "./scratch.js";
import { type Pattern, patternIn, roomForPattern, type SparseMatrix, transpose } from "./sparse.js";
import { sortedByKey, withWorkspace } from "./workspace.js";

/** Computes Pᵀ A P for one P and the matrices A of many cells. */
export interface GalerkinProduct {
  readonly pattern: Pattern;
  /** From one lane array to another, which starts as zero. */
  apply(fine: Float64Array, coarse: Float64Array): void;
}

/** A product of which one factor is fixed: its pattern, and the linear map from the other factor's values to its own. */
interface Recording {
  readonly pattern: Pattern;
  readonly map: SparseMatrix;
}

/** Records left · right. With `full`, the result is dense by rows. */
function record(
  left: Pattern,
  right: Pattern,
  width: number,
  fixed: { left: Float64Array } | { right: Float64Array },
  full: boolean,
): Recording {
  const steps = productLength(left, right);
  const [entries, weights, dense] = [new Int32Array(steps), new Float64Array(steps), full ? width : 0];
  return withWorkspace(steps, (space) => {
    const found = roomForPattern(space, left.rowCount, width, steps + dense * left.rowCount);
    const [ofResult, ofLeft, ofRight] = [space.room(steps), space.room(steps), space.room(steps)];
    const ofFactor = ({ rowStart, columns }: Pattern): [Int32Array, Int32Array] => [
      space.input(rowStart),
      space.input(columns),
    ];
    const factors = [left.rowCount, dense, ...ofFactor(left), ...ofFactor(right)] as const;
    runInPlace("multiplyPatterns", ofResult, ofLeft, ofRight, ...found, ...factors);
    const pattern = patternIn(found);
    const { start, items } = sortedByKey(space, ofResult, pattern.columns.length);
    const [ofVarying, ofFixed, values] =
      "left" in fixed ? [ofRight, ofLeft, fixed.left] : [ofLeft, ofRight, fixed.right];
    const listed = [space.output(entries), space.output(weights)] as const;
    runInPlace("listMultiplications", ...listed, items, steps, ofVarying, ofFixed, space.input(values));
    const mapPattern = { rowCount: pattern.columns.length, rowStart: start.slice(), columns: entries };
    return { pattern, map: { pattern: mapPattern, values: weights } };
  });
}

/** Groups of cells are taken a few at a time, so that A·P stays in the cache. */
const ENTRIES_AT_A_TIME = 1 << 16;

/** For a P with short rows. All index work is done once, here. With `full`, the result is dense by rows. */
export function recordedGalerkinProduct(
  fine: Pattern,
  prolongation: SparseMatrix,
  width: number,
  full: boolean,
): GalerkinProduct {
  const restriction = transpose(prolongation, width);
  const first = record(fine, prolongation.pattern, width, { right: prolongation.values }, false);
  const second = record(restriction.pattern, first.pattern, width, { left: restriction.values }, full);
  const [before, between, after] = [fine, first.pattern, second.pattern].map(({ columns }) => LANES * columns.length);
  const batch = Math.ceil(ENTRIES_AT_A_TIME / between);
  return {
    pattern: second.pattern,
    apply(values: Float64Array, coarse: Float64Array): void {
      for (let group = 0; group * before < values.length; group += batch) {
        const part = values.subarray(group * before, (group + batch) * before);
        withScratch(() => {
          const product = templateProduct(uncleared((part.length / before) * between), first.map, part);
          templateProduct(coarse.subarray(group * after, (group + batch) * after), second.map, product);
        });
      }
    },
  };
}

/** For a small, dense result. Nothing is recorded, for the rows of P are long. */
export function denseGalerkinProduct(fine: Pattern, prolongation: SparseMatrix, width: number): GalerkinProduct {
  const { rowStart, columns } = prolongation.pattern;
  const weights = prolongation.values;
  const rowOfAP = new Float64Array(width);
  const applyToCell = (values: Float64Array, from: number, coarse: Float64Array, to: number): void => {
    for (let row = 0; row < fine.rowCount; row++) {
      for (let column = 0; column < width; column++) rowOfAP[column] = 0;
      for (let k = fine.rowStart[row]; k < fine.rowStart[row + 1]; k++) {
        const value = values[from + LANES * k];
        const end = rowStart[fine.columns[k] + 1];
        for (let j = rowStart[fine.columns[k]]; j < end; j++) rowOfAP[columns[j]] += value * weights[j];
      }
      for (let j = rowStart[row]; j < rowStart[row + 1]; j++) {
        const first = to + LANES * columns[j] * width;
        for (let column = 0; column < width; column++) coarse[first + LANES * column] += weights[j] * rowOfAP[column];
      }
    }
  };
  return {
    pattern: densePattern(width),
    apply(values: Float64Array, coarse: Float64Array): void {
      const entries = fine.columns.length;
      for (let cell = 0; cell * entries < values.length; cell++)
        applyToCell(values, laneIndex(cell, 0, entries), coarse, laneIndex(cell, 0, width * width));
    },
  };
}

/** The number of multiplications in left · right. */
export function productLength(left: Pattern, right: Pattern): number {
  return withWorkspace(left.columns.length, ({ input }) =>
    runInPlace("countProducts", input(left.columns), left.columns.length, input(right.rowStart)),
  );
}
