import { expect, test } from "vitest";
import { DECEPTIVE, EASY, shareOfError } from "../methods/nested-problems.js";

test.each(Object.entries({ ...EASY, ...DECEPTIVE }))(
  "after a middle level, the error is small: %s",
  async (name, config) => {
    const { result, h1, l2 } = await shareOfError(config);
    expect(result.converged).toBe(true);
    expect(result.solvers.coarse).toContain("sweep");
    if (name in EASY) expect(result.iterations.sweeps).toBe(1);
    expect(h1).toBeLessThan(0.2);
    expect(l2).toBeLessThan(0.32);
  },
);
