import { expect, onTestFinished, test } from "vitest";
import { analyse } from "../../src/linalg/analysis.js";
import { densePattern } from "../../src/linalg/block-sum.js";
import { addProduct, laneMapOf } from "../../src/linalg/cellwise.js";
import { Factors } from "../../src/linalg/factors.js";
import { cacheBudget } from "../../src/runtime/resources.js";
import { Team } from "../../src/runtime/team.js";
import { ThreadPool } from "../../src/runtime/thread-pool.js";
import { Timeline } from "../../src/runtime/timeline.js";
import { stagesOf } from "../../src/solvers/direct/pieces.js";
import { PooledFactors } from "../../src/solvers/direct/pooled-factors.js";
import { indices, range, sharedFloat64 } from "../../src/support/arrays.js";
import { randomNumbers, solveOnThreads, unitBox } from "../helpers.js";

const [CELLS, DEPTH] = [30, 12];
const SIDE = CELLS + 1;
const SIZE = DEPTH * SIDE * SIDE;

/** A random matrix on a grid of squares. A third of its unknowns have no diagonal block, so that many pivots are delayed. */
function saddlePoint(seed, emptyColumns = []) {
  const unknowns = range(CELLS * CELLS).map((cell) => {
    const corner = cell + Math.floor(cell / CELLS);
    return [0, 1, SIDE, SIDE + 1].flatMap((step) => range(DEPTH).map((k) => k * SIDE * SIDE + corner + step));
  });
  const perCell = 4 * DEPTH;
  const map = laneMapOf(Int32Array.from(unknowns.flat()), perCell, SIZE);
  const [values, random] = [sharedFloat64(map.copies.length * perCell), randomNumbers(seed)];
  unknowns.forEach((own, cell) => {
    for (let k = 0; k < perCell ** 2; k++) {
      const [i, j] = [own[Math.floor(k / perCell)], own[k % perCell]];
      const isEmpty = Math.max(i, j) < SIZE / 3 || emptyColumns.includes(j);
      values[(cell - (cell % 4)) * perCell ** 2 + 4 * k + (cell % 4)] = isEmpty ? 0 : random() - 0.5;
    }
  });
  const positions = [(i) => i % SIDE, (i) => Math.floor(i / SIDE) % SIDE];
  const spans = Float64Array.from(positions.flatMap((at) => range(SIZE).flatMap((i) => [at(i) - 0.5, at(i) + 0.5])));
  const matrix = { map, pattern: densePattern(perCell), values };
  return { matrix, analysis: analyse(map, matrix.pattern, indices(SIZE), spans) };
}

async function teamOf(workers) {
  const [pool, timeline] = [await new ThreadPool(workers, cacheBudget()).startAll(), new Timeline()];
  onTestFinished(() => pool.close());
  return { team: new Team(pool, {}, timeline), timeline };
}

test("pieces and shared fronts solve one matrix after another, with the same bits on any number of threads", async () => {
  const problems = [saddlePoint(1), saddlePoint(2)];
  const { analysis } = problems[0];
  expect(stagesOf(analysis).length).toBeGreaterThan(2);
  const expected = new Float64Array(SIZE).map(randomNumbers(3));
  const solutions = [];
  for (const workers of [1, 2, 5]) {
    const { team, timeline } = await teamOf(workers);
    const factors = new PooledFactors(team, analysis);
    for (const [k, { matrix }] of problems.entries()) {
      const x = new Float64Array(SIZE);
      addProduct(x, 1, matrix, expected);
      await factors.factorise(matrix);
      await factors.solve(x, x);
      expect(factors.nullity).toBe(0);
      expect(Math.max(...x.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(1e-6);
      solutions[k] ??= x;
      expect(x.every((value, i) => value === solutions[k][i])).toBe(true);
    }
    expect(timeline.batches.some(({ task }) => task === "assemble front")).toBe(workers > 1);
  }
});

test("null vectors are handed up through the pieces, and counted as on one thread", async () => {
  const { matrix, analysis } = saddlePoint(4, [3, SIZE - 100, SIZE - 313]);
  const factors = new PooledFactors((await teamOf(2)).team, analysis);
  await factors.factorise(matrix);
  expect([factors.nullity, new Factors(matrix, analysis).nullity]).toEqual([3, 3]);
});

test("an enclosed flow on an unrefined mesh is exact, and the same on 1 and 3 workers", async () => {
  const config = {
    mesh: unitBox(3, 6),
    problem: { type: "navier-stokes", viscosity: 1, exact: { u: ["y^2", "z^2", "x^2"], p: "x + y - 1" } },
  };
  const [one, three] = [await solveOnThreads(config, 1), await solveOnThreads(config, 3)];
  expect(Math.max(one.errors.u.h1, one.errors.p.l2)).toBeLessThan(1e-9);
  expect(three.checksum).toBe(one.checksum);
});
