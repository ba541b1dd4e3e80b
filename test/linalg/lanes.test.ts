import { expect, test } from "vitest";
import { relax, residual, sumDivisors, sumResiduals, templateProduct } from "../../src/kernels/lanes.js";
import * as tables from "../../src/kernels/tables.js";
import * as vectors from "../../src/kernels/vectors.js";
import { densePattern } from "../../src/linalg/block-sum.js";
import { laneMapOf } from "../../src/linalg/cellwise.js";
import { runKernel } from "../../src/linalg/run-kernel.js";
import { arenaKernels } from "../../src/linalg/scratch.js";
import { diagonalPlaces } from "../../src/linalg/sparse.js";
import { fc, randomNumbers } from "../helpers.js";

const JAVASCRIPT_KERNELS = { templateProduct, residual, relax, sumResiduals, sumDivisors, ...tables, ...vectors };

test("every SIMD lane kernel gives the bits of its JavaScript twin", () => {
  expect(arenaKernels()).toBeDefined();
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 13 }), fc.integer({ min: 2, max: 7 }), fc.integer(), (cells, rows, seed) => {
      const random = randomNumbers(seed);
      const doubles = (length) => Float64Array.from({ length }, () => random() - 0.4);
      const size = 20;
      const { copies, groups } = laneMapOf(
        Int32Array.from({ length: cells * rows }, () => size * random()),
        rows,
        size,
      );
      const pattern = densePattern(rows);
      const [x, b, vector] = [doubles(copies.length), doubles(copies.length), doubles(size)];
      const valueStart = Int32Array.from({ length: rows }, (_, row) => (row % 2) * rows);
      const matrix = [
        pattern.rowStart,
        pattern.columns,
        valueStart,
        doubles(8 * groups * rows),
        2 * rows,
        rows,
        groups,
      ];
      const list = Int32Array.of(rows - 1, 0);
      expect(runKernel("dot", x, b, x.length - (seed & 3))).toBe(vectors.dot(x, b, x.length - (seed & 3)));
      const calls = {
        templateProduct: [x, b, pattern.rowStart, pattern.columns, doubles(rows * rows), rows, rows, groups, seed & 1],
        residual: [x, b, seed & 1, doubles(x.length), ...matrix],
        gather: [x, vector, copies, copies.length],
        scatter: [vector, x, copies, copies.length],
        scatterAdd: [vector, x, copies, copies.length, 0.3],
        addToRows: [x, vector, rows, groups, list, 2, copies],
        addScaled: [x, b, x.length - (seed & 3), 0.3],
        scale: [x, x.length - (seed & 3), 0.3],
        multiplyEntries: [x, b, x.length - (seed & 3)],
        relax: [x, b, list, 2, diagonalPlaces(pattern), ...matrix],
        sumResiduals: [vector, b, x, list, 2, copies, ...matrix],
        sumDivisors: [vector, doubles(rows * rows), list, 2, copies, ...matrix],
      };

      for (const [name, [out, ...rest]] of Object.entries(calls) as [never, [Float64Array]][]) {
        const [fast, plain] = [out.slice(), out.slice()];
        runKernel(name, ...([fast, ...rest] as never));
        JAVASCRIPT_KERNELS[name](plain, ...rest);
        expect(fast, name).toEqual(plain);
        expect(fast, name).not.toEqual(out);
      }
    }),
  );
});
