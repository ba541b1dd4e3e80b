// Times the workloads in configs/bench/ beside DOLFINx. docs/performance.md describes the method.
// usage: node scripts/bench.mjs [WORKLOAD ...] [--pairs N] [--no-peer]
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const h1Within =
  (galerkinError) =>
  ({ errors }) => ({ figure: `H¹ error ${errors.u.h1.toExponential(4)}`, met: errors.u.h1 <= 1.05 * galerkinError });
const elliptic = { program: "dolfinx_elliptic.py", seconds: ({ assemble, solve }) => assemble + solve };

const flow = { program: "dolfinx_flow.py", seconds: ({ seconds }) => seconds };

function energyWithin({ integrals: { energy } }) {
  return { figure: `energy ${energy.toFixed(6)}`, met: Math.abs(energy / 0.044523 - 1) <= 1e-3 };
}

/** `target` is how many times as fast we mean to be, and in what share of the memory. */
const WORKLOADS = {
  E2: { ...elliptic, cells: 2048, accuracy: h1Within(2.7512e-3), target: [10, 1 / 6] },
  EV: { ...elliptic, cells: 2048, accuracy: h1Within(2.7512e-3), target: [6, 1 / 6], speedup: true },
  E3: { ...elliptic, cells: 128, accuracy: h1Within(1.4785e-2), target: [8, 1 / 6] },
  NS: { ...flow, cells: 256, accuracy: h1Within(1.2867e-5), target: [4, 1 / 3], speedup: true },
  CAV: { ...flow, cells: 128, accuracy: energyWithin, target: [4, 1 / 2] },
  GMSH: {
    geometry: "plate",
    accuracy: ({ residual }) => ({ figure: `residual ${residual.toExponential(1)}`, met: residual <= 1e-9 }),
    speedup: true,
  },
};

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { pairs: { type: "string", default: "3" }, "no-peer": { type: "boolean", default: false } },
});

function run(command, args, env = {}) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: "utf8",
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${error?.message ?? stderr}`);
  return { stdout, wall: (performance.now() - start) / 1000 };
}

/** Meshes a workload's geometry, once. Returns the setting that names the mesh; undefined without Gmsh. */
function meshSetting(geometry) {
  const file = inRepository(`out/bench/${geometry}.msh`);
  mkdirSync(inRepository("out/bench"), { recursive: true });
  if (!existsSync(file)) spawnSync("gmsh", ["-2", "-bin", inRepository(`configs/bench/${geometry}.geo`), "-o", file]);
  return existsSync(file) ? `mesh.file=${JSON.stringify(file)}` : undefined;
}

function ours(name, workers, ...settings) {
  const out = mkdtempSync(join(tmpdir(), "patchfem-bench-"));
  const args = ["solve", inRepository(`configs/bench/${name}.yaml`), "--workers", `${workers}`, "--out", out, "--json"];
  const { stdout, wall } = run(process.execPath, [
    inRepository("dist/cli.js"),
    ...args,
    ...settings.flatMap((setting) => ["--set", setting]),
  ]);
  rmSync(out, { recursive: true });
  return { ...JSON.parse(stdout), wall };
}

function peer(name, cells) {
  const { program, seconds } = WORKLOADS[name];
  const asRoot = process.getuid?.() === 0 ? ["--allow-run-as-root"] : [];
  const args = [
    ...asRoot,
    "-n",
    "2",
    process.env.PEER_PYTHON ?? "/usr/bin/python3",
    inRepository(`scripts/peers/${program}`),
    name,
    `${cells}`,
  ];
  const result = JSON.parse(
    run("mpirun", args, { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" }).stdout.trim().split("\n").at(-1),
  );
  return { ...result, counted: seconds(result) };
}

function hasPeer(name) {
  try {
    // The small run also fills the peer's cache of compiled forms.
    return !options["no-peer"] && Boolean(peer(name, 8));
  } catch {
    console.error("DOLFINx did not run, so patchfem is timed alone. docs/performance.md says how to install it.");
    return false;
  }
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function measure(name) {
  const { cells, accuracy, speedup, target, geometry, program } = WORKLOADS[name];
  const settings = geometry ? [meshSetting(geometry)] : [];
  if (settings.includes(undefined)) return [name, "needs Gmsh"];
  const withPeer = program !== undefined && hasPeer(name);
  const rounds = Array.from({ length: Number(options.pairs) }, (_, round) => {
    console.error(`${name}: round ${round + 1}`);
    return {
      theirs: withPeer && peer(name, cells),
      two: ours(name, 2, ...settings),
      one: speedup && ours(name, 1, ...settings),
    };
  });
  const checked = ours(name, 2, ...settings, "output.errors=true", "output.integrals.energy=dot(u, u)/2");
  const { figure, met } = accuracy(checked);
  const holds =
    met && rounds.every(({ two, one }) => [two, one || two].every(({ checksum }) => checksum === checked.checksum));
  if (!holds) process.exitCode = 1;
  const column = (wanted, digits, of) => (wanted ? median(rounds.map(of)).toFixed(digits) : "–");
  return [
    name,
    column(true, 2, ({ two }) => two.wall),
    column(withPeer, 2, ({ theirs }) => theirs.counted),
    column(withPeer, 1, ({ theirs, two }) => theirs.counted / two.wall),
    target?.[0] ?? "–",
    column(true, 0, ({ two }) => two.peakMiB),
    column(withPeer, 0, ({ theirs }) => theirs.peakMiB),
    column(withPeer, 2, ({ theirs, two }) => two.peakMiB / theirs.peakMiB),
    target?.[1].toFixed(2) ?? "–",
    column(speedup, 2, ({ one, two }) => one.wall / two.wall),
    holds ? figure : `MISSED: ${figure}`,
  ];
}

const unknown = positionals.find((name) => !Object.hasOwn(WORKLOADS, name));
if (unknown) throw new Error(`There is no workload ${unknown}. Choose from ${Object.keys(WORKLOADS).join(", ")}.`);
const head = [
  "Workload",
  "Seconds",
  "DOLFINx seconds",
  "Times as fast",
  "Aim",
  "MiB",
  "DOLFINx MiB",
  "Share of its memory",
  "Aim",
  "Speedup on 2 workers",
  "Accuracy",
];
const rows = (positionals.length > 0 ? positionals : Object.keys(WORKLOADS)).map(measure);
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}; medians of ${options.pairs}\n`);
for (const row of [head, head.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
