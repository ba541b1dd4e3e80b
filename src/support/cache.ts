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

const kibibytesOf = ({ bytes }: Sized): number => Math.ceil(bytes / 1024);

/**
 * What one thread keeps between tasks. A miss costs time and never changes a result.
 * A full cache admits nothing new: sweeps visit subdomains in a cycle, where evicting the oldest would never hit.
 */
export class Cache {
  private readonly entries = new Map<string, { version: string; value: Sized }>();
  private readonly used: Int32Array;

  constructor(private readonly budget: CacheBudget | SharedBudget) {
    this.used = "used" in budget ? budget.used : new Int32Array(1);
  }

  /** A slot holds one version of a thing; asking for another replaces it, and `make` may reuse its memory. */
  get<T extends Sized>(slot: string, version: string, make: (replaced?: T) => T): T {
    const entry = this.entries.get(slot);
    if (entry?.version === version) return entry.value as T;
    if (entry) Atomics.sub(this.used, 0, kibibytesOf(entry.value));
    this.entries.delete(slot);
    const value = make(entry?.value as T | undefined);
    const { bytes, cheapBytes } = this.budget;
    const size = kibibytesOf(value);
    if (1024 * (Atomics.add(this.used, 0, size) + size) <= (value.costly ? bytes : Math.min(bytes, cheapBytes)))
      this.entries.set(slot, { version, value });
    else Atomics.sub(this.used, 0, size);
    return value;
  }
}
