import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { startExecutor } from "../../src/runtime/resources.js";
import { paperNames, readPaper } from "../../src/studies/reproduce/paper-file.js";
import { reproduceCase } from "../../src/studies/reproduce/reproduce.js";
import { expectClose, packagePath, patchfem, temporaryFolder } from "../helpers.js";

const papers = await Promise.all(paperNames().map(async (name) => [name, await readPaper(name)] as const));

describe.each(papers)("%s", (name, paper) => {
  test.each(Object.keys(paper.cases).filter((id) => paper.cases[id].small))("%s", async (id) => {
    const rows = await reproduceCase(name, paper, id, startExecutor(1));
    expect(rows.length).toBeGreaterThan(0);
    expect(rows.filter(({ pass }) => pass === false)).toEqual([]);
  });
});

test("the manual counts the figures", () => {
  const figures = papers.flatMap(([, { cases }]) =>
    Object.values(cases).flatMap(({ values, notRun }) => Object.values(values).map((own) => ({ notRun, ...own }))),
  );
  const run = figures.filter(({ notRun }) => !notRun);
  const checked = run.filter(({ missed }) => !missed);
  const [table] = readFileSync(packagePath("docs", "methods.md"), "utf8").match(/\| Figures \| Count.*?\n\n/s);
  expect([...table.matchAll(/\| (\d+) \|/g)].map(([, count]) => Number(count))).toEqual([
    checked.length,
    checked.filter(({ note }) => note).length,
    run.length - checked.length,
    figures.length - run.length,
  ]);
});

test("Shang and Qin's speedup study runs, and keeps the error of their Table 1 however it is split", () => {
  const settings = ["--set", "mesh.cells=[27,27]", "method.coarseMesh.cells=[18,18]"];
  const options = ["--grow-subdomains", "--workers", "1,2,6", "--repeats", "1", "--warmups", "0", "--json"];
  const config = packagePath("configs", "studies", "shang-qin-speedup.yaml");
  const { measured } = JSON.parse(patchfem(temporaryFolder(), "scale", config, ...options, ...settings).stdout);
  expect(measured.map(({ subdomains }) => subdomains)).toEqual([1, 2, 6]);
  for (const { errors } of measured) expectClose(errors.u.h1, (2 / 7) * 0.004034, 0.005);
});
