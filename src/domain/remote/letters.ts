import { type Bounds, shareOf } from "../../runtime/cluster.js";
import { malformed } from "../../runtime/queue/vetting.js";
import { listAt, range, sharedInt32 } from "../../support/arrays.js";
import { type Access, copy, forEachRun, type Output, readShare, writeShare } from "../exchange.js";
import type { Ownership } from "../ownership.js";
import { DIMENSION, HALO_SLOT, LENGTH, OWNER, type Routes, RUN_SIZE, routesOf, SLOT } from "../routes.js";

// A run whose subdomain and part lie with different holders travels in a letter. The holder of the part reads and writes
// it as a thread would have, and so gets the same bits. A letter has its runs in the order of the subdomains' shares.

/** A member's share of so many subdomains or parts. */
export function itemsOf(bounds: Bounds, member: number, count: number): Int32Array {
  const [first, end] = shareOf(bounds, member, count);
  return sharedInt32(end - first).map((_, k) => first + k);
}

/** The member that holds each part. The coordinator counts as one further member. */
export function holdersOf(bounds: Bounds, parts: number, isAtHome: boolean): Int32Array {
  const holders = new Int32Array(parts).fill(bounds.length - 1);
  for (const member of isAtHome ? [] : range(bounds.length - 1))
    holders.fill(member, ...shareOf(bounds, member, parts));
  return holders;
}

/** As a member sees it: the parts of all others are empty. */
export function localOwnership({ id, count, counts }: Ownership, [first, end]: readonly number[]): Ownership {
  const [kinds, own] = [counts.length / count, sharedInt32(counts.length)];
  own.set(counts.subarray(kinds * first, kinds * end), kinds * first);
  return { id: `${id} from ${first} to ${end}`, count, counts: own };
}

/** The runs that have their subdomain or their part with a member, which has those from `first` up to `end` of each. */
export function localRoutes(routes: Routes, subdomains: readonly number[], parts: readonly number[]): Routes {
  const { start: before, items: all } = routes.runs;
  const [start, runs] = [sharedInt32(before.length), sharedInt32(all.length)];
  const [inHalo, remote] = [0, 1].map(() => routes.haloStart.slice(1).fill(0));
  let at = 0;
  for (let subdomain = 0; subdomain + 1 < start.length; start[++subdomain] = at) {
    const isOwn = subdomain >= subdomains[0] && subdomain < subdomains[1];
    for (let from = before[subdomain]; from < before[subdomain + 1]; from += RUN_SIZE) {
      const isHeld = all[from + OWNER] >= parts[0] && all[from + OWNER] < parts[1];
      if (!isOwn && !isHeld) continue;
      for (let k = 0; k < RUN_SIZE; k++) runs[at + k] = all[from + k];
      if (!isHeld) runs[at + SLOT] = -1;
      if (!isHeld || runs[at + HALO_SLOT] >= 0) {
        const slots = isHeld ? inHalo : remote;
        runs[at + HALO_SLOT] = slots[runs[at + DIMENSION]];
        slots[runs[at + DIMENSION]] += runs[at + LENGTH];
      }
      at += RUN_SIZE;
    }
  }
  return routesOf({ start, items: runs.subarray(0, at) }, routes.incoming.start.length - 1, inHalo, remote);
}

function lengthOfShares(access: Access, subdomains: Int32Array): number {
  const hasRuns = (index: number): boolean => listAt(access.routes.runs, index).length > 0;
  return subdomains.reduce((length, index) => length + (hasRuns(index) ? forEachRun(access, index, () => {}) : 0), 0);
}

function checkLength(letter: Float64Array | undefined, length: number): void {
  if ((letter?.length ?? 0) !== length) throw malformed("a letter does not fit its subdomains");
}

/** For the holder of the parts: what another's subdomains read of them. */
export function sharesFor(access: Access, subdomains: Int32Array): Float64Array | undefined {
  const letter = new Float64Array(lengthOfShares(access, subdomains));
  if (letter.length === 0) return undefined;
  subdomains.reduce((at, index) => at + readShare(access, index, letter.subarray(at)), 0);
  return letter;
}

/** For the same: takes in what they have written. */
export function landShares(output: Output, subdomains: Int32Array, letter: Float64Array = new Float64Array(0)): void {
  checkLength(letter, lengthOfShares(output, subdomains));
  subdomains.reduce((at, index) => at + writeShare(output, index, letter.subarray(at)), 0);
}

/** The remote values of some subdomains of a member, and the holders of their parts. */
export class RemoteRuns {
  constructor(
    private readonly access: Access,
    private readonly subdomains: Int32Array,
    private readonly holders: Int32Array,
  ) {}

  /** Fills them from the holders' letters. */
  read(letters: readonly (Float64Array | undefined)[]): void {
    for (const [holder, length = 0] of this.visit(() => {}).entries()) checkLength(letters[holder], length);
    const remote = this.access.remote as Float64Array;
    this.visit((holder, at, place, count) => copy(remote, place, letters[holder] as Float64Array, at, count));
  }

  /** A letter for each holder that has any. */
  write(): Float64Array[] {
    const letters = this.visit(() => {}).map((length) => new Float64Array(length));
    const remote = this.access.remote as Float64Array;
    this.visit((holder, at, place, count) => copy(letters[holder], at, remote, place, count));
    return letters;
  }

  /** Returns the length of each letter that is not empty. */
  private visit(action: (holder: number, inLetter: number, place: number, count: number) => void): number[] {
    const { access, holders } = this;
    const [runs, lengths] = [access.routes.runs.items, [] as number[]];
    for (const index of this.subdomains) {
      forEachRun(access, index, (place, _, count, at) => {
        if (runs[at + SLOT] >= 0 || count === 0) return;
        const holder = holders[runs[at + OWNER]];
        lengths[holder] ??= 0;
        action(holder, lengths[holder], place, count);
        lengths[holder] += count;
      });
    }
    return lengths;
  }
}
