import { sharedInt32 } from "./arrays.js";

export interface Sized {
  readonly bytes: number;
  /** Far slower to rebuild than to use, as a factorisation is. */
  readonly costly?: boolean;
}

export interface CacheBudget {
  readonly bytes: number;
  /** Things that are quick to rebuild are kept only while the cache is smaller than this. */
  readonly cheapBytes: number;
}

/** A budget that the caches of several threads draw on together. */
export interface SharedBudget extends CacheBudget {
  /** Its one entry counts the kibibytes in use. */
  readonly used: Int32Array;
}

export function sharedBudget(budget: CacheBudget): SharedBudget {
  return { ...budget, used: sharedInt32(1) };
}

/** Most solves are over by then. Until then, computing a thing again costs less than filling fresh memory with it. */
export const USES_BEFORE_KEEPING = 6;

const kibibytesOf = ({ bytes }: Sized): number => Math.ceil(bytes / 1024);

/**
 * What one thread keeps between tasks. A miss costs time and never changes a result.
 * A full cache admits nothing new: sweeps visit subdomains in a cycle, where evicting the oldest would never hit.
 */
export class Cache {
  private readonly entries = new Map<string, { version: string; value: Sized }>();
  private readonly used: Int32Array;
  private readonly requests = new Map<string, { version: string; count: number }>();
  /** The latest thing of each kind that found no room. */
  private readonly leftovers = new Map<string, Sized>();

  constructor(private readonly budget: CacheBudget | SharedBudget) {
    this.used = "used" in budget ? budget.used : new Int32Array(1);
  }

  /**
   * A slot holds one version of a thing; asking for another replaces it, and `make` may reuse its memory.
   * A thing that has a `kind` and finds no room is valid until the next of that kind is made, which may reuse it too.
   */
  get<T extends Sized>(slot: string, version: string, make: (replaced?: T) => T, kind?: string): T {
    const entry = this.entries.get(slot);
    if (entry?.version === version) return entry.value as T;
    this.drop(slot);
    const value = make((entry?.value ?? this.takeLeftover(kind)) as T | undefined);
    const { bytes, cheapBytes } = this.budget;
    const size = kibibytesOf(value);
    if (1024 * (Atomics.add(this.used, 0, size) + size) <= (value.costly ? bytes : Math.min(bytes, cheapBytes))) {
      this.entries.set(slot, { version, value });
      return value;
    }
    Atomics.sub(this.used, 0, size);
    if (kind) this.leftovers.set(kind, value);
    return value;
  }

  /** Counts a request for a thing that is quick to make, and tells whether there have been enough to keep it. */
  isInDemand(slot: string, version: string): boolean {
    const known = this.requests.get(slot);
    if (known?.version === version) return ++known.count > USES_BEFORE_KEEPING;
    this.requests.set(slot, { version, count: 1 });
    return false;
  }

  drop(slot: string): void {
    const entry = this.entries.get(slot);
    if (entry) Atomics.sub(this.used, 0, kibibytesOf(entry.value));
    this.entries.delete(slot);
  }

  /** Makes a thing that is not to be kept, from the memory of the last of its kind. */
  passing<T extends Sized>(kind: string, make: (replaced?: T) => T): T {
    const value = make(this.takeLeftover(kind) as T | undefined);
    this.leftovers.set(kind, value);
    return value;
  }

  private takeLeftover(kind = ""): Sized | undefined {
    const leftover = this.leftovers.get(kind);
    this.leftovers.delete(kind);
    return leftover;
  }
}
