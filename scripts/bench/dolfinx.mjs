import { meshFile } from "./meshes.mjs";
import { inRepository, timed } from "./processes.mjs";

/** Runs one of the programs in scripts/peers on two ranks. An argument that is an object stands for a mesh. */
function run(program, args) {
  const { stdout } = timed(
    "mpirun",
    [
      ...(process.getuid?.() === 0 ? ["--allow-run-as-root"] : []),
      ...["-n", "2", process.env.PEER_PYTHON ?? "/usr/bin/python3", inRepository(`scripts/peers/${program}`)],
      ...args.map((argument) => (typeof argument === "object" ? meshFile(argument) : `${argument}`)),
    ],
    // Only a signal that mpirun can catch ends its ranks too.
    { env: { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" }, killSignal: "SIGTERM" },
  );
  return JSON.parse(stdout.trim().split("\n").at(-1));
}

/** A small run fills the cache of compiled forms, so that compiling adds nothing to the peer's memory. */
export function warmUpPeer({ program, smallArgs }) {
  run(program, smallArgs);
}

export function runPeer({ program, args, counted }) {
  const result = run(program, args);
  return { seconds: counted.reduce((total, key) => total + result[key], 0), peakMiB: result.peakMiB };
}
