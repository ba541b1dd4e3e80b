// Times the direct solver beside UMFPACK and MUMPS, on Taylor–Hood Jacobians.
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
  "fem/constraints",
  "io/config/document",
  "io/config/resolve",
  "linalg/cellwise",
  "linalg/scratch",
  "mesh/submesh",
  "runtime/thread-pool",
  "runtime/team",
  "runtime/timeline",
  "solvers/direct/pooled-factors",
  "studies/solve",
  "support/arrays",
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
  const [is, js, values] = [
    new Int32Array(blocks.length),
    new Int32Array(blocks.length),
    new Float64Array(blocks.length),
  ];
  let count = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    for (let row = 0; row < macro.size; row++) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        is[count] = numbers[unknowns[cell * macro.size + row]];
        js[count] = numbers[unknowns[cell * macro.size + columns[k]]];
        values[count] = blocks[cell * columns.length + k];
        if (is[count] >= 0 && js[count] >= 0) count++;
      }
    }
  }
  const arrays = [Int32Array.of(free, count), ...[is, js, values].map((array) => array.slice(0, count))];
  writeFileSync(file, Buffer.concat(arrays.map(({ buffer }) => Buffer.from(buffer))));
  return free;
}

async function measure(dimension, cells, refine, threads) {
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
    }),
  );
  const { system, solution } = await fem.solveConfig(config, { executor: new fem.ThreadPool(1, budget) });
  const { level, forms, problem } = system;
  const form = forms.jacobian("newton");
  const newPatch = () => new fem.Patch(fem.wholeMesh(problem.mesh), new fem.Cache(budget));
  const inputs = [await level.gather(solution.field)];
  const assembled = fem.assembleMatrix(form, { patch: newPatch(), spec: level.spec, inputs });
  const matrix = { ...assembled, values: fem.toSharedFloat64(assembled.values) };
  const held = fem.heldUnknowns(newPatch(), level.spec, problem.constraints);
  const pool = await new fem.ThreadPool(threads, budget).startAll();
  let ours = Infinity;
  for (let trial = 0; trial < 5; trial++) {
    // A new patch repeats the analysis, and a new team has no memory to reuse.
    const [patch, team] = [newPatch(), new fem.Team(pool, {}, new fem.Timeline())];
    const start = performance.now();
    const factors = new fem.PooledFactors(
      team,
      fem.withScratch(() => patch.analysis(matrix, held)),
    );
    await factors.factorise(matrix);
    await factors.solve(new Float64Array(matrix.map.size).fill(1), new Float64Array(matrix.map.size));
    ours = Math.min(ours, (performance.now() - start) / 1000);
  }
  await pool.close();

  const folder = mkdtempSync(join(tmpdir(), "patchfem-bench-"));
  const size = writeMatrix(join(folder, "matrix"), matrix, problem.mesh.topology.cellCount, held);
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const asRoot = process.getuid?.() === 0 ? ["--allow-run-as-root"] : [];
  const peer = [
    process.env.PEER_PYTHON ?? "/usr/bin/python3",
    inRepository("scripts/peers/petsc_direct.py"),
    join(folder, "matrix"),
  ];
  const { umfpack = Infinity, mumps } = JSON.parse(
    execFileSync("mpirun", [...asRoot, "-n", `${threads}`, ...peer], { env }),
  );
  rmSync(folder, { recursive: true });
  const times = [ours, umfpack, mumps].map((seconds) => (seconds < Infinity ? seconds.toFixed(3) : ""));
  return [`${dimension}D`, size, threads, ...times, (ours / Math.min(umfpack, mumps)).toFixed(2)];
}

const head = ["Matrix", "Unknowns", "Threads", "Seconds", "UMFPACK", "MUMPS", "Over the faster"];
const print = (row) => console.log(`| ${row.join(" | ")} |`);
print(head);
print(head.map(() => "---"));
for (const sizes of [
  [2, 9, 4, 1],
  [3, 4, 2, 1],
  [3, 13, 1, 2],
])
  print(await measure(...sizes));
