// Times the workloads in configs/bench/ beside DOLFINx, or beside another build. docs/performance.md has the method.
// usage: node scripts/bench.mjs [WORKLOAD ...] [--pairs N] [--no-peer | --against OTHER/dist/cli.js] [--set KEY=VALUE]
import { existsSync } from "node:fs";
import { commandLine, refuse } from "./bench/command-line.mjs";
import { Build, Peer } from "./bench/contender.mjs";
import { median, startTable } from "./bench/table.mjs";
import { WORKLOADS } from "./bench/workloads.mjs";

const options = commandLine(Object.keys(WORKLOADS), {
  options: { "no-peer": { type: "boolean", default: false }, against: { type: "string" } },
});
const { names, pairs, set: settings, against } = options;
const peerOf = (name) => (against || options["no-peer"] ? undefined : WORKLOADS[name].peer);
if (against && !existsSync(against)) refuse(`--against: there is no file ${against}.`);
if (settings.length > 0 && names.some(peerOf))
  refuse("--set would not reach DOLFINx, which would solve another problem. Add --no-peer or --against.");

const rivalName = against ? "Other build" : "DOLFINx";
const [RIVAL_SECONDS, RIVAL_MEMORY] = [`${rivalName} seconds`, `${rivalName} MiB`];

/** The workloads, with those that share a peer together. */
function groups() {
  const byPeer = new Map();
  for (const name of names) byPeer.set(peerOf(name) ?? name, [...(byPeer.get(peerOf(name) ?? name) ?? []), name]);
  return byPeer.values();
}

function rivalOf(name) {
  if (against) return new Build(name, settings, against);
  return peerOf(name) && new Peer(peerOf(name));
}

function rowOf(ours, rival) {
  const [verdict, theirVerdict] = [ours.verdict(), rival?.verdict()];
  const hasRivalFailed = theirVerdict?.isGood === false;
  if (!verdict.isGood || hasRivalFailed) process.exitCode = 1;
  const [mine, theirs] = [ours.runs, rival?.runs ?? []];
  const rounds = mine.slice(0, theirs.length).map((run, round) => [run, theirs[round]]);
  const column = (runs, digits, of) => (runs.length > 0 ? median(runs.map(of)).toFixed(digits) : undefined);
  return {
    Workload: ours.name,
    Unknowns: mine[0]?.unknowns,
    Seconds: column(mine, 2, (run) => run.seconds),
    [RIVAL_SECONDS]: column(theirs, 2, (run) => run.seconds),
    "Times as fast": column(rounds, 2, ([our, their]) => their.seconds / our.seconds),
    MiB: column(mine, 0, (run) => run.peakMiB),
    [RIVAL_MEMORY]: column(theirs, 0, (run) => run.peakMiB),
    "Share of its memory": column(rounds, 3, ([our, their]) => our.peakMiB / their.peakMiB),
    Accuracy: hasRivalFailed ? `${verdict.text}; ${rivalName} ${theirVerdict.text}` : verdict.text,
  };
}

const printRow = startTable(
  [
    "Workload",
    "Unknowns",
    "Seconds",
    RIVAL_SECONDS,
    "Times as fast",
    "MiB",
    RIVAL_MEMORY,
    "Share of its memory",
    "Accuracy",
  ],
  pairs,
);
for (const group of groups()) {
  const rival = rivalOf(group[0]);
  const builds = group.map((name) => new Build(name, settings));
  for (let round = 1; round <= pairs; round++) {
    console.error(`${group.join(", ")}: round ${round}`);
    rival?.runOnce();
    for (const build of builds) build.runOnce();
  }
  for (const build of builds) printRow(rowOf(build, rival));
}
