import { describe, expect, test } from "vitest";
import { startExecutor } from "../../src/runtime/resources.js";
import { paperNames, readPaper } from "../../src/studies/reproduce/paper-file.js";
import { reproduceCase } from "../../src/studies/reproduce/reproduce.js";

const papers = await Promise.all(paperNames().map(async (name) => [name, await readPaper(name)] as const));

describe.each(papers)("%s", (name, paper) => {
  test.each(Object.keys(paper.cases).filter((id) => paper.cases[id].small))("%s", async (id) => {
    const rows = await reproduceCase(name, paper, id, startExecutor(1));
    expect(rows.length).toBeGreaterThan(0);
    expect(rows.filter(({ pass }) => pass === false)).toEqual([]);
  });
});
