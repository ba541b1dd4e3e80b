// Times the whole process on small problems, beside `node -e 0` and over numbers of workers.
// usage: node scripts/bench-small.mjs [PROBLEM ...] [--pairs N] [--set KEY=VALUE]
import { commandLine } from "./bench/command-line.mjs";
import { solve } from "./bench/patchfem.mjs";
import { timed } from "./bench/processes.mjs";
import { median, startTable } from "./bench/table.mjs";

/** Each is a workload and its settings, named after its unknowns. The larger ones lie where threads begin to start. */
const PROBLEMS = {
  "E2-100": ["E2", "mesh.cells=[3,3]", "mesh.refine=3"],
  "E2-17k": ["E2", "mesh.cells=[16,16]", "mesh.refine=8"],
  "E2-260k": ["E2", "mesh.cells=[32,32]", "mesh.refine=16"],
  "E2-1M": ["E2", "mesh.refine=16"],
  "NS-10k": ["NS", "mesh.cells=[8,8]", "mesh.refine=4"],
};
const WORKER_COUNTS = [1, 2, 4, 16];

const { names, pairs, set } = commandLine(Object.keys(PROBLEMS), { pairs: 9 });
const moreWorkers = WORKER_COUNTS.slice(1).map((workers) => `${workers} workers over 1`);
const printRow = startTable(
  ["Problem", "Unknowns", "Seconds of node -e 0", "Seconds on 1 worker", "Over node -e 0", ...moreWorkers],
  pairs,
);
for (const name of names) {
  const [workload, ...settings] = PROBLEMS[name];
  const rounds = Array.from({ length: pairs }, () => ({
    bare: timed(process.execPath, ["-e", "0"]).wall,
    solves: WORKER_COUNTS.map((workers) => solve(workload, workers, [...settings, ...set])),
  }));
  const column = (digits, of) => median(rounds.map(of)).toFixed(digits);
  printRow({
    Problem: name,
    Unknowns: rounds[0].solves[0].unknowns.fine,
    "Seconds of node -e 0": column(3, ({ bare }) => bare),
    "Seconds on 1 worker": column(3, ({ solves }) => solves[0].wall),
    "Over node -e 0": column(2, ({ bare, solves }) => solves[0].wall / bare),
    ...Object.fromEntries(
      moreWorkers.map((title, k) => [title, column(2, ({ solves }) => solves[k + 1].wall / solves[0].wall)]),
    ),
  });
}
