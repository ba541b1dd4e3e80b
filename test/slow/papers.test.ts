import { expect, test } from "vitest";
import { paperNames } from "../../src/studies/reproduce/paper-file.js";
import { patchfem, temporaryFolder } from "../helpers.js";

test.each(paperNames())("every case of %s", (name) => {
  const { status, stdout } = patchfem(temporaryFolder(), "reproduce", name, "--json");
  expect(JSON.parse(stdout).rows.filter(({ pass }) => !pass)).toEqual([]);
  expect(status).toBe(0);
});
