import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { holdingFolder } from "../../src/studies/batch/lock.js";
import { temporaryFolder } from "../helpers.js";

const work = (batch, index?, count?) => ({ batch, jobCount: 6, shard: index && { index, count } });
const enter = (folder, what) => holdingFolder(folder, what, async () => "entered").catch(({ message }) => message);

test.each([
  [work("a", 1, 2), work("a", 2, 2), /entered/],
  [work("a", 1, 2), work("a", 1, 2), /shard 1\/2 of this batch is already running/],
  [work("a", 1, 2), work("a", 2, 3), /already running/],
  [work("a", 1, 2), work("b", 2, 2), /another batch/],
  [work("a"), work("a", 2, 2), /this batch/],
])("only shards of one batch that have no job in common share a folder (%#)", async (first, second, outcome) => {
  const folder = temporaryFolder();
  expect(await holdingFolder(folder, first, () => enter(folder, second))).toMatch(outcome);
  expect(readdirSync(folder)).toEqual([]);
});

/** Changes the one lock in a folder, and returns its name and its new text. */
function changeLock(folder, changes) {
  const [name] = readdirSync(folder);
  const text = JSON.stringify({ ...JSON.parse(readFileSync(join(folder, name), "utf8")), ...changes });
  writeFileSync(join(folder, name), text);
  return [name, text];
}

test.runIf(process.platform === "linux")("a lock is void if its process id has gone to another process", async () => {
  const folder = temporaryFolder();
  await holdingFolder(folder, work("a"), async () => {
    changeLock(folder, { start: "1" });
    expect(await enter(folder, work("b"))).toBe("entered");
  });
});

test("a lock does not hold a copy of its folder", async () => {
  const folder = temporaryFolder();
  await holdingFolder(folder, work("a"), async () => {
    const copy = temporaryFolder(Object.fromEntries([changeLock(folder, {})]));
    expect(await enter(copy, work("b"))).toBe("entered");
  });
});

test("a lock from another machine holds for as long as it beats", async () => {
  const [live, dead] = [temporaryFolder(), temporaryFolder()];
  await holdingFolder(live, work("a"), async () => {
    const [name, text] = changeLock(live, { space: "elsewhere", host: "node7" });
    writeFileSync(join(dead, name), text);
    utimesSync(join(dead, name), 0, 0);
    expect(await Promise.all([live, dead].map((folder) => enter(folder, work("b"))))).toEqual([
      expect.stringContaining("on node7"),
      "entered",
    ]);
  });
  expect(readdirSync(dead)).toEqual([]);
});
