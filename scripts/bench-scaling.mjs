// Measures how large forms of the workloads scale. Times are those of `patchfem scale`, which leave out starting Node.
// usage: node scripts/bench-scaling.mjs [WORKLOAD ...] [--pairs N] [--set KEY=VALUE]
import { commandLine } from "./bench/command-line.mjs";
import { patchfem, solve } from "./bench/patchfem.mjs";
import { startTable } from "./bench/table.mjs";

const LARGE_FORMS = {
  EV: ["mesh.refine=128"],
  PART: ["mesh.refine=24"],
  CAV: ["mesh.refine=20"],
  CAV3: ["mesh.refine=6"],
  SOLID: [],
  CYLINDER: [],
  STOKES3: [],
};
/** In a shorter run on one worker, start-up hides the scaling. */
const LONG_SECONDS = 10;
const MANY_WORKERS = 16;

const { names, pairs, set } = commandLine(Object.keys(LARGE_FORMS));
const percent = (share) => (share === undefined ? undefined : `${(100 * share).toFixed(1)} %`);

function rowOf(name) {
  const settings = [...LARGE_FORMS[name], ...set];
  const scale = (workers, ...flags) => {
    console.error(`${name}: ${workers} workers`);
    const runs = ["--workers", workers, "--repeats", `${pairs}`, "--warmups", "0"];
    return patchfem("scale", name, { flags: [...runs, ...flags], settings });
  };
  const { measured, modelCheck, projected, warnings } = scale("1,2", "--ceiling");
  const [one, two] = measured;
  const [few, many] = scale(`2,${MANY_WORKERS}`).measured;
  const isSame = [two, many, solve(name, 5, settings)].every(({ checksum }) => checksum === one.checksum);
  if (!isSame) process.exitCode = 1;
  for (const warning of warnings) console.error(`${name}: ${warning}`);
  if (one.seconds < LONG_SECONDS)
    console.error(`${name}: one worker takes under ${LONG_SECONDS} s; raise mesh.refine.`);
  return {
    Unknowns: one.unknowns,
    Subdomains: one.subdomains,
    "Seconds on 1": one.seconds.toFixed(2),
    "Seconds on 2": two.seconds.toFixed(2),
    Speedup: two.speedup.toFixed(2),
    Ceiling: two.ceiling?.toFixed(2),
    "Share of it": percent(two.ceilingShare),
    "Serial share": percent(one.serialShare),
    "Error of the projection for 2": percent(modelCheck[0]?.relativeError),
    "Projected speedup on 64": projected.find(({ workers }) => workers === 64).speedup.toFixed(1),
    "CPU seconds on 2": few.cpuSeconds.toFixed(2),
    [`CPU seconds on ${MANY_WORKERS}`]: many.cpuSeconds.toFixed(2),
    "Growth a thread": ((many.cpuSeconds - few.cpuSeconds) / (many.workers - few.workers)).toFixed(2),
    [`Checksums on 1, 2, 5, ${MANY_WORKERS}`]: isSame ? "equal" : "DIFFER",
  };
}

let printRow;
for (const name of names) {
  try {
    const row = { Workload: name, ...rowOf(name) };
    printRow ??= startTable(Object.keys(row), pairs);
    printRow(row);
  } catch (error) {
    console.log(`| ${name} | FAILED: ${error.message} |`);
    process.exitCode = 1;
  }
}
