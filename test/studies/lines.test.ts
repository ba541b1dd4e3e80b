import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath, temporaryFolder, unitBox } from "../helpers.js";

test("a line's points are never all in memory", () => {
  const points = 200_001;
  const config = {
    mesh: unitBox(2, 2),
    problem: { type: "elliptic", exact: { u: "2*x - y" } },
    output: { fields: false, lines: { long: { from: [0, 0.25], to: [1, 0.25], points } } },
  };
  const folder = temporaryFolder({ "c.json": JSON.stringify(config) });
  const command = [packagePath("dist", "cli.js"), "solve", "c.json", "--out", "o", "--workers", "1", "--json"];
  // Keeping the points would take several times this heap.
  const { status, stdout } = spawnSync(process.execPath, ["--max-old-space-size=40", ...command], { cwd: folder });
  expect(status).toBe(0);
  expect(JSON.parse(`${stdout}`).lines.long.u).toEqual({
    min: expect.closeTo(-0.25, 6),
    minAt: [0, 0.25],
    max: expect.closeTo(1.75, 6),
    maxAt: [1, 0.25],
  });
  const [head, ...rows] = readFileSync(join(folder, "o", "long.csv"), "utf8")
    .trimEnd()
    .split("\n");
  expect([head, rows.length]).toEqual(["x,y,u", points]);
  expect(rows.findIndex((row, k) => !row.startsWith(`${k / (points - 1)},0.25,`))).toBe(-1);
});
