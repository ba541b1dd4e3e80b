import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { analyse } from "../../src/linalg/analysis.js";
import { densePattern, sumOfBlocks } from "../../src/linalg/block-sum.js";
import { DenseWorkspace } from "../../src/linalg/dense-kernels.js";
import { factorise } from "../../src/linalg/multifrontal.js";
import { rowsOfEntries } from "../../src/linalg/sparse.js";
import { indices, range } from "../../src/support/arrays.js";
import { fc, randomNumbers } from "../helpers.js";

/** A random matrix on a grid of squares, with `depth` unknowns at each vertex. */
function gridMatrix(cells, depth, entry) {
  const side = cells + 1;
  const placement = range(cells * cells).flatMap((cell) => {
    const corner = cell + Math.floor(cell / cells);
    return [corner, corner + 1, corner + side, corner + side + 1].flatMap((vertex) =>
      range(depth).map((k) => k * side * side + vertex),
    );
  });
  const size = depth * side * side;
  const { pattern } = sumOfBlocks(densePattern(4 * depth), Int32Array.from(placement), size);
  const rows = rowsOfEntries(pattern);
  const values = Float64Array.from(pattern.columns, (column, k) => entry(rows[k], column, size));
  const positions = [(i) => i % side, (i) => Math.floor(i / side) % side];
  const [low, high] = [-0.5, 0.5].map((shift) =>
    positions.map((at) => Float64Array.from(range(size), (i) => at(i) + shift)),
  );
  const dense = Matrix.zeros(size, size);
  for (let k = 0; k < values.length; k++) dense.set(rows[k], pattern.columns[k], values[k]);
  return { matrix: { pattern, values }, supports: { low, high }, dense, size };
}

describe.each([
  ["WebAssembly", true],
  ["JavaScript", false],
])("the direct solver in %s", (_, withWebAssembly) => {
  const workspace = new DenseWorkspace(withWebAssembly);

  test("agrees with a dense solve on indefinite matrices, saddle points and principal submatrices", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 8 }),
        fc.integer({ min: 2, max: 3 }),
        fc.boolean(),
        fc.integer(),
        (cells, depth, isSaddle, seed) => {
          const random = randomNumbers(seed);
          const { matrix, supports, dense, size } = gridMatrix(cells, depth, (i, j, n) =>
            isSaddle && Math.max(i, j) < n / 3 ? 0 : random() - 0.5,
          );
          const free = indices(size).filter((i) => i % 11 !== 10);
          const b = Float64Array.from(range(size), random);
          const x = new Float64Array(size).fill(7);
          const factors = factorise(matrix, analyse(matrix.pattern, free, supports), { workspace });
          factors.solve(b, x);
          const expected = solve(
            dense.selection([...free], [...free]),
            Matrix.columnVector([...free].map((i) => b[i])),
          ).to1DArray();
          expect(factors.nullity).toBe(0);
          expect(Math.max(...expected.map((value, k) => Math.abs(value - x[free[k]])))).toBeLessThan(
            1e-7 * Math.max(...expected.map(Math.abs)),
          );
          expect(x.every((value, i) => i % 11 !== 10 || value === 0)).toBe(true);
        },
      ),
      { numRuns: 25 },
    );
  });

  test("solves with fronts wider than a panel, whatever the units of the unknowns", () => {
    const random = randomNumbers(1);
    const unit = (i, size) => (i < size / 2 ? 1e9 : 1e-7);
    const { matrix, supports, dense, size } = gridMatrix(
      13,
      8,
      (i, j, n) => (random() - 0.5) * unit(i, n) * unit(j, n),
    );
    const expected = range(size).map((i) => random() / unit(i, size));
    const x = new Float64Array(size);
    const b = Float64Array.from(dense.mmul(Matrix.columnVector(expected)).to1DArray());
    factorise(matrix, analyse(matrix.pattern, indices(size), supports), { workspace }).solve(b, x);
    expect(Math.max(...expected.map((value, i) => Math.abs(value - x[i]) * unit(i, size)))).toBeLessThan(1e-7);
  });

  test("counts null vectors", () => {
    const random = randomNumbers(2);
    const { matrix, supports, size } = gridMatrix(6, 1, (_, j) => (j === 3 || j === 30 ? 0 : random()));
    expect(factorise(matrix, analyse(matrix.pattern, indices(size), supports), { workspace }).nullity).toBe(2);
  });
});

test("nested dissection keeps the fill of a grid near n log n", () => {
  const { matrix, supports, size } = gridMatrix(40, 1, () => 1);
  // A banded order needs 2 · 42 entries for each unknown.
  expect(analyse(matrix.pattern, indices(size), supports).factorEntries / size).toBeLessThan(62);
});
