import { parseArgs } from "node:util";

export function refuse(message) {
  console.error(message);
  process.exit(2);
}

/** The options that all benchmarks share, a script's own, and the workloads that were chosen among `known`. */
export function commandLine(known, { pairs = 3, options = {} } = {}) {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      pairs: { type: "string", default: `${pairs}` },
      set: { type: "string", multiple: true, default: [] },
      ...options,
    },
  });
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) refuse(`There is no workload ${unknown}. Choose from ${known.join(", ")}.`);
  if (!/^[1-9]\d*$/.test(values.pairs)) refuse(`--pairs takes a whole number from 1 on, not "${values.pairs}".`);
  return { ...values, pairs: Number(values.pairs), names: positionals.length > 0 ? [...new Set(positionals)] : known };
}
