import { runPeer, warmUpPeer } from "./dolfinx.mjs";
import { solve } from "./patchfem.mjs";
import { WORKLOADS } from "./workloads.mjs";

/** A program on one workload, and its timed runs. After a failure it runs no more, so that the others can go on. */
class Contender {
  /** Each has `seconds` and `peakMiB`. */
  runs = [];
  failure;

  attempt(work) {
    try {
      return this.failure ? undefined : work();
    } catch (error) {
      this.failure = `FAILED: ${error.message}`;
    }
  }

  runOnce() {
    this.attempt(() => this.runs.push(this.measure()));
  }
}

export class Peer extends Contender {
  constructor(peer) {
    super();
    this.peer = peer;
    this.attempt(() => warmUpPeer(peer));
  }

  measure() {
    return runPeer(this.peer);
  }

  verdict() {
    return { isGood: !this.failure, text: this.failure };
  }
}

/** A build of patchfem on two workers. */
export class Build extends Contender {
  constructor(name, settings, cli) {
    super();
    this.name = name;
    this.solveWith = (...more) => solve(name, 2, [...settings, ...more], cli);
  }

  measure() {
    const { wall, peakMiB, checksum, unknowns } = this.solveWith();
    return { seconds: wall, peakMiB, checksum, unknowns: unknowns.fine };
  }

  /** Checks the accuracy in a run of its own, which speaks for the timed ones only if it has their checksum. */
  verdict() {
    const checked = this.attempt(() => WORKLOADS[this.name].check(this.solveWith));
    if (!checked) return { isGood: false, text: this.failure };
    const { result, figure, isMet } = checked;
    if (this.runs.some(({ checksum }) => checksum !== result.checksum))
      return { isGood: false, text: `CHECKSUMS DIFFER: ${figure}` };
    return { isGood: isMet, text: isMet ? figure : `MISSED: ${figure}` };
  }
}
