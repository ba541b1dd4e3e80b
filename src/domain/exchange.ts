import { macroElement, type SpaceSpec } from "../fem/macro-element.js";
import { numberingOf } from "../fem/space.js";
import { asScratch, withScratch } from "../linalg/scratch.js";
import { addScaled, total } from "../linalg/vector.js";
import type { Batch, Task } from "../runtime/task.js";
import { listAt } from "../support/arrays.js";
import type { Ownership } from "./ownership.js";
import { offsetsOf } from "./ownership.js";
import type { Routes } from "./routes.js";
import { DIMENSION, HALO_SLOT, LENGTH, OWNER, RUN_SIZE, SLOT } from "./routes.js";
/** A vector as a batch of tasks reaches it. */
export interface Access {
  readonly spec: SpaceSpec;
  readonly ownership: Ownership;
  readonly routes: Routes;
  /** Absent in an input that is zero. */
  readonly values?: Float64Array;
  /** Set if a subdomain reads its own part alone, and zeros for the rest. */
  readonly isOwnOnly?: boolean;
  /** On a cluster: what the subdomains read from parts that lie elsewhere, or write for them. */
  readonly remote?: Float64Array;
}

/** A vector that tasks write. With a halo it gains the sum of their shares; without, each entity takes its owner's. */
export interface Output extends Access {
  readonly values: Float64Array;
  readonly halo?: Float64Array;
  /** Set if the values are arbitrary, and stand for zeros. */
  readonly isFresh: boolean;
}

/** From this length on, a call of `set` is quicker than a loop. */
const LONG_RUN = 48;

export function copy(target: Float64Array, to: number, source: Float64Array, from: number, count: number): void {
  if (count >= LONG_RUN) target.set(source.subarray(from, from + count), to);
  else for (let k = 0; k < count; k++) target[to + k] = source[from + k];
}

const ZEROS = new Float64Array(1 << 12);

/** In shared memory, `fill` takes the values one by one. */
function clear(values: Float64Array): void {
  for (let at = 0; at < values.length; at += ZEROS.length) values.set(ZEROS.subarray(0, values.length - at), at);
}

function add(target: Float64Array, to: number, source: Float64Array, from: number, count: number): void {
  if (count < 8 * LONG_RUN) for (let k = 0; k < count; k++) target[to + k] += source[from + k];
  else
    withScratch(() => {
      const sum = asScratch(target.subarray(to, to + count));
      addScaled(sum, 1, asScratch(source.subarray(from, from + count)));
      target.set(sum, to);
    });
}

/**
 * Visits a subdomain's runs, component by component: where each lies in the vector, or else among the remote values, and
 * in the share; its length, and its description. Returns the length of the share.
 */
export function forEachRun(
  { spec, ownership, routes }: Access,
  index: number,
  visit: (place: number, inShare: number, count: number, at: number, component: number) => void,
): number {
  const { perEntity } = macroElement(spec);
  const [offsets, remote] = [offsetsOf(ownership, spec), numberingOf(routes.remoteStart, spec)];
  const { start, items: runs } = routes.runs;
  let inShare = 0;
  for (let c = 0; c < perEntity.length; c++) {
    for (let at = start[index]; at < start[index + 1]; at += RUN_SIZE) {
      const k = runs[at + DIMENSION];
      const count = perEntity[c][k] * runs[at + LENGTH];
      const place =
        runs[at + SLOT] < 0
          ? remote.first(c, k, routes.remoteStart[k] + runs[at + HALO_SLOT])
          : offsets.first(runs[at + OWNER], c, k) + perEntity[c][k] * runs[at + SLOT];
      visit(place, inShare, count, at, c);
      inShare += count;
    }
  }
  return inShare;
}

/** Copies a subdomain's share of a vector to `share`, and returns its length. */
export function readShare(access: Access, index: number, share: Float64Array): number {
  const { values, remote, isOwnOnly } = access;
  const runs = access.routes.runs.items;
  if (!values) {
    clear(share);
    return share.length;
  }
  return forEachRun(access, index, (from, to, count, at) => {
    if (isOwnOnly && runs[at + OWNER] !== index) for (let i = to; i < to + count; i++) share[i] = 0;
    else copy(share, to, runs[at + SLOT] < 0 ? (remote as Float64Array) : values, from, count);
  });
}

/** Where each of a subdomain's unknowns lies in the memory of a vector. */
export function findShare(access: Access, index: number, positions: Int32Array): void {
  forEachRun(access, index, (from, to, count) => {
    for (let i = 0; i < count; i++) positions[to + i] = from + i;
  });
}

function coversItsPart({ spec, ownership, routes }: Access, index: number): boolean {
  const { start, items: runs } = routes.runs;
  const kinds = spec.dimension + 1;
  let missing = total(ownership.counts.subarray(index * kinds, (index + 1) * kinds));
  for (let at = start[index]; at < start[index + 1]; at += RUN_SIZE)
    if (runs[at + OWNER] === index) missing -= runs[at + LENGTH];
  return missing === 0;
}

/** Puts a subdomain's share into its own part, and the rest into the halo. Returns its length. */
export function writeShare(output: Output, index: number, share: Float64Array): number {
  const { spec, ownership, routes, values, halo, remote, isFresh } = output;
  const inHalo = numberingOf(routes.haloStart, spec);
  const runs = routes.runs.items;
  if (halo && isFresh && index < ownership.count && !coversItsPart(output, index))
    clear(offsetsOf(ownership, spec).partOf(values, index));
  const atHome = halo && !isFresh ? add : copy;
  return forEachRun(output, index, (to, from, count, at, c) => {
    const k = runs[at + DIMENSION];
    if (runs[at + SLOT] < 0) copy(remote as Float64Array, to, share, from, count);
    else if (runs[at + HALO_SLOT] < 0) atHome(values, to, share, from, count);
    else if (halo) copy(halo, inHalo.first(c, k, routes.haloStart[k] + runs[at + HALO_SLOT]), share, from, count);
  });
}

/** Sets all parts from the values of the whole mesh, for which `routes` has one subdomain. */
export function writeWholeMesh(output: Output, whole: Float64Array): void {
  forEachRun(output, 0, (to, from, count) => copy(output.values, to, whole, from, count));
}

/** Adds to one part what the halo has for it, once all `subdomains` have written. */
export const settleTask: Task<{ output: Output; subdomains: number }, void> = {
  name: "halo",
  run({ output: { spec, ownership, routes, values, halo, isFresh }, subdomains }, part): void {
    const inHalo = numberingOf(routes.haloStart, spec);
    const offsets = offsetsOf(ownership, spec);
    const [runs, incoming] = [routes.runs.items, listAt(routes.incoming, part)];
    if (isFresh && part >= subdomains) clear(offsets.partOf(values, part));
    for (let c = 0; c < inHalo.perEntity.length; c++) {
      for (let run = 0; run < incoming.length; run++) {
        const at = RUN_SIZE * incoming[run];
        const k = runs[at + DIMENSION];
        const width = inHalo.perEntity[c][k];
        const from = inHalo.first(c, k, routes.haloStart[k] + runs[at + HALO_SLOT]);
        add(
          values,
          offsets.first(part, c, k) + width * runs[at + SLOT],
          halo as Float64Array,
          from,
          width * runs[at + LENGTH],
        );
      }
    }
  },
};

/** Vector work on fewer values than this takes less time than a message to the pool. */
export const MIN_POOLED_VALUES = 1 << 18;

/** The batch that settles an output's halo: in all parts, or `only` in some. */
export function settling(
  output: Output,
  subdomains: number,
  only?: Int32Array,
): Omit<Batch<{ output: Output; subdomains: number }, void>, "done"> {
  const count = only?.length ?? output.ownership.count;
  const isLocal = count === 1 || (output.halo as Float64Array).length < MIN_POOLED_VALUES;
  return { task: settleTask, input: { output, subdomains }, count, only, isLocal };
}
