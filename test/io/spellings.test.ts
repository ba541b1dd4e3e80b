import { join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { temporaryFolder } from "../helpers.js";
import { gmsh22, square } from "./mesh-samples.js";

const clean = `# Température
parameters:
  width: 2
mesh:
  box: [[-1, 2], [0, 1]]
  cells: [4, 2]
  refine: 2
problem:
  type: elliptic
  diffusion: 0.01
  source: "2*pi*x^4 - sin(pi*y)"
  boundary:
    - on: left
      dirichlet: 0
    - on: rest
      robin:
        coefficient: 1
method:
  tolerance: 0.001
`;

const run = (content, others = {}) =>
  solve(join(temporaryFolder({ "c.yaml": content, ...others }), "c.yaml"), { workers: 1 });
const utf16 = Buffer.from(`\ufeff${clean}`, "utf16le");

test.each([
  ["a byte-order mark", `\ufeff${clean}`],
  ["UTF-16", utf16],
  ["big-endian UTF-16 without a mark", Buffer.from(utf16.subarray(2)).swap16()],
  ["a code page in a comment", Buffer.from(clean, "latin1")],
  ["CRLF", clean.replaceAll("\n", "\r\n")],
  ["CR", clean.replaceAll("\n", "\r")],
  ["tabs", clean.replaceAll("  ", "\t")],
  ["no-break spaces", clean.replaceAll(" ", "\u00a0")],
  ["curly quotes", clean.replace(/"(.*)"/, "“$1”")],
  ["a code fence and a // comment", `\`\`\`yaml\n// pasted\n${clean}\`\`\`\n`],
  ["a YAML 1.1 directive", `%YAML 1.1\n---\n${clean}`],
  ["exponents", clean.replace("0.01", "1e-2").replace("0.001", "1E-3")],
  ["fractions", clean.replace("0.01", "1/100").replace("0.001", "1/1000").replace("[4, 2]", '["4", 2**1]')],
  ["a parameter and a Unicode minus in a range", clean.replace("[-1, 2]", "[−1, width]")],
  ["** for ^", clean.replace("^", "**")],
  ["a formula from a paper", clean.replace(/".*"/, "2π𝑥⁴ − sin(πy)")],
  ["capitals in selectors", clean.replace("left", "Left").replace("rest", "REST")],
])("%s gives the clean file's result", async (_, content) => {
  expect((await run(content)).checksum).toBe((await run(clean)).checksum);
});

const laughs = Array.from({ length: 30 }, (_, k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}, *a${k}]`).join("\n");
const chain = (count, step) => Array.from({ length: count }, (_, k) => `  p${k + 1}: "${step(`p${k}`)}"`).join("\n");
const withParameters = (lines) => clean.replace("  width: 2", `  p0: x\n${lines}`);

test.each([
  [/c.yaml:10: problem.diffusion: .*write decimals with a point/, clean.replace("0.01", "0,01")],
  [/c.yaml:10: .*ambiguous; add brackets/, clean.replace("0.01", "1/2π")],
  [/c.yaml:13: .*save the file as UTF-8/, Buffer.from(clean.replace("left", "entrée"), "latin1")],
  [/c.yaml:10: .*put a formula in quotes/, clean.replace("0.01", "! (x < 0)")],
  [/c.yaml:10: .*tags are not supported/, clean.replace("0.01", "!js/function f")],
  [/c.yaml:3: .*width of a tab/, "a:\n    b:\n\tc: 1\n"],
  [/c.yaml:8: this key is given twice/, clean.replace("refine: 2", "refine: 2\n  refine: 4")],
  [/c.yaml:7: mesh.refine: expected a whole number, but found 1.5/, clean.replace("refine: 2", "refine: 3/2")],
  [/c.yaml:7: mesh.refine: expected a number, but found "x"/, clean.replace("refine: 2", "refine: x")],
  [/larger than the limit of 4 MiB/, "#".repeat(5e6)],
  [/aliases repeat a value more than 10000 times/, `a0: &a0 1\n${laughs}`],
  [/an alias holds itself/, "a: &a [*a]"],
  [/nests deeper than 64/, "[".repeat(1e6)],
  [/nests deeper than 64/, "- ".repeat(1e4)],
  [/nests deeper than 200/, clean.replace("0.01", "(".repeat(1e4))],
  [/parameters.p601: written out, the formula nests deeper/, withParameters(chain(700, (p) => `sin(${p})`))],
  [/more than 100000 operations/, withParameters(chain(40, (p) => `div(grad(tan(x*y + ${p})))`))],
  [/at most 100 entries/, withParameters(chain(60, (p) => `[${p}, ${p}]`))],
])("refusal %s", async (message, content) => {
  await expect(run(content)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});

test("an anchor may be used hundreds of times", async () => {
  const { probes } = await run(`${clean}output: { probes: [&p [0, 0.5]${", *p".repeat(500)}] }`);
  expect(probes).toHaveLength(501);
});

test("a path may have backslashes", async () => {
  const config = "mesh: { file: .\\m.msh }\nproblem: { type: elliptic, reaction: 1 }";
  expect((await run(config, { "m.msh": gmsh22(square) })).unknowns.fine).toBe(5);
});
