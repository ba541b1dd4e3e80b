// Times the direct solver beside one-thread UMFPACK and MUMPS, on Taylor–Hood Jacobians of the size of a subdomain.
// usage: node scripts/bench-direct.mjs
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { inRepository } from "./bench/processes.mjs";

// The solver's parts are not exported, so they are bundled here, beside the kernels that they load.
const parts = [
  "fem/assembly",
  "fem/patch",
  "fem/patch-solver",
  "io/config/document",
  "io/config/resolve",
  "linalg/cellwise",
  "linalg/scratch",
  "mesh/submesh",
  "runtime/thread-pool",
  "studies/solve",
  "support/cache",
];
const outfile = inRepository("dist/internals.js");
const contents = parts.map((part) => `export * from "./${part}.js";`).join("\n");
await build({
  stdin: { contents, resolveDir: inRepository("src") },
  bundle: true,
  platform: "node",
  format: "esm",
  packages: "external",
  outfile,
});
const fem = await import(pathToFileURL(outfile));
rmSync(outfile);

const budget = { bytes: 0, cheapBytes: 0 };

/** The free rows and columns, as the peer reads them. */
function writeMatrix(file, matrix, cellCount, held) {
  const {
    space: { unknowns, size, macro },
    pattern: { rowStart, columns },
  } = matrix;
  const isHeld = new Set(held);
  let free = 0;
  const numbers = Array.from({ length: size }, (_, i) => (isHeld.has(i) ? -1 : free++));
  const blocks = fem.cellByCell(matrix, cellCount);
  const [is, js, values] = [[], [], []];
  for (let cell = 0; cell < cellCount; cell++) {
    for (let row = 0; row < macro.size; row++) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const [i, j] = [row, columns[k]].map((local) => numbers[unknowns[cell * macro.size + local]]);
        if (i < 0 || j < 0) continue;
        is.push(i);
        js.push(j);
        values.push(blocks[cell * columns.length + k]);
      }
    }
  }
  writeFileSync(
    file,
    Buffer.concat(
      [Int32Array.from([free, values.length].concat(is, js)), Float64Array.from(values)].map(({ buffer }) =>
        Buffer.from(buffer),
      ),
    ),
  );
  return free;
}

async function measure(dimension, cells, refine) {
  const boundary = [
    { on: "all", velocity: 0 },
    { on: "left", velocity: [1, 0, 0].slice(0, dimension) },
    { on: "right", outflow: true },
  ];
  const mesh = { box: Array(dimension).fill([0, 1]), cells: Array(dimension).fill(cells), refine };
  const config = fem.resolveConfig(
    fem.sourceFromData({
      mesh,
      problem: { type: "navier-stokes", viscosity: 0.05, boundary },
      method: { subdomains: 1 },
    }),
  );
  const { system, solution } = await fem.solveConfig(config, { executor: new fem.ThreadPool(1, budget) });
  const { level, forms, problem } = system;
  const form = forms.jacobian("newton");
  const newPatch = () => new fem.Patch(fem.wholeMesh(problem.mesh), new fem.Cache(budget));
  const inputs = [level.gather(solution.field)];
  const matrix = fem.assembleMatrix(form, { patch: newPatch(), spec: level.spec, inputs });
  const trials = Array.from({ length: 5 }, () => {
    // A new patch with an empty cache repeats the analysis.
    const patch = newPatch();
    const start = performance.now();
    const solver = new fem.FactorisedSolver(matrix, { patch, form, constraints: problem.constraints });
    solver.solve(new Float64Array(matrix.map.size).fill(1), new Float64Array(matrix.map.size));
    return { held: solver.held, seconds: (performance.now() - start) / 1000 };
  });
  const ours = Math.min(...trials.map(({ seconds }) => seconds));

  const folder = mkdtempSync(join(tmpdir(), "patchfem-bench-"));
  const size = writeMatrix(join(folder, "matrix"), matrix, problem.mesh.topology.cellCount, trials[0].held);
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const { umfpack, mumps } = JSON.parse(
    execFileSync(
      process.env.PEER_PYTHON ?? "/usr/bin/python3",
      [inRepository("scripts/peers/petsc_direct.py"), join(folder, "matrix")],
      { env },
    ),
  );
  rmSync(folder, { recursive: true });
  return [
    `${dimension}D`,
    size,
    ...[ours, umfpack, mumps].map((seconds) => seconds.toFixed(3)),
    (ours / Math.min(umfpack, mumps)).toFixed(2),
  ];
}

const head = ["Matrix", "Unknowns", "Seconds", "UMFPACK", "MUMPS", "Over the faster"];
for (const row of [head, head.map(() => "---"), await measure(2, 9, 4), await measure(3, 4, 2)])
  console.log(`| ${row.join(" | ")} |`);
