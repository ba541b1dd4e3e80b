import { expect, test } from "vitest";
import { solveOnThreads } from "../helpers.js";
import { EASY, shareOfError } from "./nested-problems.js";

// test/slow/nested.test.ts has all the problems.

test("one fine sweep solves a large problem, with the same bits on any number of workers", async () => {
  const config = EASY["boundary values"];
  const { result, h1, l2 } = await shareOfError(config);
  expect(result.iterations.sweeps).toBe(1);
  expect(result.solvers.coarse).toContain("sweep");
  expect(h1).toBeLessThan(0.2);
  expect(l2).toBeLessThan(0.32);
  expect((await solveOnThreads({ ...config, method: { overlap: 0 } }, 3)).checksum).toBe(result.checksum);
});
