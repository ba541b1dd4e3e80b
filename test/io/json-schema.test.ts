import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import * as z from "zod";
import { sourceFromData, sourceFromFile } from "../../src/io/config/document.js";
import { resolveConfig } from "../../src/io/config/resolve.js";
import { configJsonSchema } from "../../src/io/config/schema.js";
import { packagePath } from "../helpers.js";

const editor = z.fromJSONSchema(JSON.parse(JSON.stringify(configJsonSchema())));

const withFormulas = {
  parameters: { n: 4 },
  mesh: {
    box: [
      ["-pi", "2*pi"],
      [0, "n"],
    ],
    cells: ["2*n", 4],
    refine: "n/2",
  },
  problem: { type: "elliptic", source: 1 },
  quadrature: "n + 1",
  method: { tolerance: "1/1000", subdomains: ["n", 2] },
  adapt: { maxUnknowns: "10^4", fraction: "1/3" },
  output: { probes: [["pi/2", 1]], lines: { cut: { from: [0, 0], to: ["pi", 1], points: "10*n" } } },
};

test("the JSON Schema takes formulas for numbers, as the program does", () => {
  expect(resolveConfig(sourceFromData(withFormulas)).mesh.cells).toEqual([8, 4]);
  expect(editor.safeParse(withFormulas).error).toBeUndefined();
});

test.each([0, 1.5, true, [2]])("it still refuses a refinement of %j", (refine) => {
  expect(editor.safeParse({ ...withFormulas, mesh: { ...withFormulas.mesh, refine } }).success).toBe(false);
});

test("it takes every example", () => {
  for (const file of readdirSync(packagePath("configs")).filter((name) => name.endsWith(".yaml")))
    expect(editor.safeParse(sourceFromFile(packagePath("configs", file)).data).error, file).toBeUndefined();
});
