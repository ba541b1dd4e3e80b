import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { laneIndex } from "../../src/kernels/lane-layout.js";
import { analyse } from "../../src/linalg/analysis.js";
import { densePattern } from "../../src/linalg/block-sum.js";
import { laneMapOf } from "../../src/linalg/cellwise.js";
import { Factors } from "../../src/linalg/factors.js";
import { indices, range } from "../../src/support/arrays.js";
import { fc, randomNumbers } from "../helpers.js";

/** A random matrix on a grid of squares, with `depth` unknowns at each vertex. */
function gridProblem(cells, depth, entry, isFree = (_) => true) {
  const side = cells + 1;
  const [size, perCell] = [depth * side * side, 4 * depth];
  const unknowns = range(cells * cells).map((cell) => {
    const corner = cell + Math.floor(cell / cells);
    return [corner, corner + 1, corner + side, corner + side + 1].flatMap((vertex) =>
      range(depth).map((k) => k * side * side + vertex),
    );
  });
  const map = laneMapOf(Int32Array.from(unknowns.flat()), perCell, size);
  const values = new Float64Array(map.copies.length * perCell);
  const dense = Matrix.zeros(size, size);
  unknowns.forEach((own, cell) => {
    for (const k of range(perCell ** 2)) {
      const [i, j] = [own[Math.floor(k / perCell)], own[k % perCell]];
      const value = entry(i, j, size);
      values[laneIndex(cell, k, perCell ** 2)] = value;
      dense.set(i, j, dense.get(i, j) + value);
    }
  });
  const positions = [(i) => i % side, (i) => Math.floor(i / side) % side];
  const spans = Float64Array.from(positions.flatMap((at) => range(size).flatMap((i) => [at(i) - 0.5, at(i) + 0.5])));
  const matrix = { map, pattern: densePattern(perCell), values };
  const free = indices(size).filter(isFree);
  return {
    factorise: (options = {}) => new Factors(matrix, analyse(map, matrix.pattern, free, spans), options),
    dense,
    size,
    free: [...free],
  };
}

describe("the direct solver", () => {
  test("agrees with a dense solve on indefinite matrices, saddle points and principal submatrices", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 8 }),
        fc.integer({ min: 2, max: 3 }),
        fc.boolean(),
        fc.integer(),
        (cells, depth, isSaddle, seed) => {
          const random = randomNumbers(seed);
          const entry = (i, j, n) => (isSaddle && Math.max(i, j) < n / 3 ? 0 : random() - 0.5);
          const { factorise, dense, size, free } = gridProblem(cells, depth, entry, (i) => i % 11 !== 10);
          const b = Float64Array.from(range(size), random);
          const x = new Float64Array(size).fill(7);
          const factors = factorise();
          factors.solve(b, x);
          const expected = solve(dense.selection(free, free), Matrix.columnVector(free.map((i) => b[i]))).to1DArray();
          expect(factors.nullity).toBe(0);
          expect(Math.max(...expected.map((value, k) => Math.abs(value - x[free[k]])))).toBeLessThan(
            1e-7 * Math.max(...expected.map(Math.abs)),
          );
          expect(x.every((value, i) => i % 11 !== 10 || value === 0)).toBe(true);
        },
      ),
      { numRuns: 30 },
    );
  });

  test.each([
    [false, 1e-11],
    [true, 1e-4],
  ])("solves with wide fronts and many slabs, whatever the units (single precision: %s)", (isSingle, tolerance) => {
    const random = randomNumbers(1);
    const unit = (i, size) => (i < size / 2 ? 1e9 : 1e-7);
    const { factorise, dense, size } = gridProblem(
      18,
      12,
      (i, j, n) => (random() - 0.5 + (i === j ? 4 : 0)) * unit(i, n) * unit(j, n),
    );
    const expected = range(size).map((i) => random() / unit(i, size));
    const x = Float64Array.from(dense.mmul(Matrix.columnVector(expected)).to1DArray());
    factorise({ isSingle }).solve(x, x);
    expect(Math.max(...expected.map((value, i) => Math.abs(value - x[i]) * unit(i, size)))).toBeLessThan(tolerance);
  });

  test("counts null vectors", () => {
    const random = randomNumbers(2);
    expect(gridProblem(6, 1, (_, j) => (j === 3 || j === 30 ? 0 : random())).factorise().nullity).toBe(2);
  });

  test("keeps the fill of a grid near n log n", () => {
    const { factorise, size } = gridProblem(50, 1, (i, j) => (i === j ? 4 : -1));
    // A banded order needs 2 · 52 entries for each unknown.
    expect(factorise().bytes / 8 / size).toBeLessThan(70);
  });
});
