import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { packagePath } from "../helpers.js";

// Every config below this folder is a test. Its "# expect:" lines are conditions in JavaScript on the result r.

/** Whether a condition holds, and the values that it compared. */
function evaluate(condition, r) {
  const seen = [];
  const noting =
    (holds) =>
    (value, ...rest) => {
      seen.push(value);
      return holds(value, ...rest);
    };
  const names = {
    r,
    near: noting((value, wanted, share) => Math.abs(value - wanted) <= share * Math.abs(wanted)),
    below: noting((value, bound) => Math.abs(value) <= bound),
    within: noting((value, wanted, factor) => value <= factor * wanted && wanted <= factor * value),
    warns: (pattern) => (r.warnings ?? []).some((warning) => pattern.test(warning)),
  };
  return { holds: new Function(...Object.keys(names), `return ${condition}`)(...Object.values(names)), seen };
}

export function testCasesIn(topic) {
  const folder = packagePath("test", "cases", topic);
  const configs = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".yaml"));
  test.each(configs.sort())("%s", async (name) => {
    const file = join(folder, name);
    const conditions = [...readFileSync(file, "utf8").matchAll(/^# expect: (.*)$/gm)].map(([, text]) => text);
    expect(conditions).not.toEqual([]);
    const result = await solve(file, { workers: 1 });
    for (const condition of conditions) {
      const { holds, seen } = evaluate(condition, result);
      expect(holds, `${condition}, with ${seen.join(", ")}`).toBeTruthy();
    }
  });
}
