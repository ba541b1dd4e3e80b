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

/**
 * What one thread keeps between tasks. A miss costs time and never changes a result.
 * A full cache admits nothing new: sweeps visit subdomains in a cycle, where evicting the oldest would never hit.
 */
export class Cache {
  private readonly entries = new Map<string, { version: string; value: Sized }>();
  private used = 0;

  constructor(private readonly budget: CacheBudget) {}

  /** A slot holds one version of a thing; asking for another replaces it, and `make` may reuse its memory. */
  get<T extends Sized>(slot: string, version: string, make: (replaced?: T) => T): T {
    const entry = this.entries.get(slot);
    if (entry?.version === version) return entry.value as T;
    this.drop(slot);
    const value = make(entry?.value as T | undefined);
    if (
      this.used + value.bytes <=
      (value.costly ? this.budget.bytes : Math.min(this.budget.bytes, this.budget.cheapBytes))
    ) {
      this.entries.set(slot, { version, value });
      this.used += value.bytes;
    }
    return value;
  }

  private drop(slot: string): void {
    this.used -= this.entries.get(slot)?.value.bytes ?? 0;
    this.entries.delete(slot);
  }
}
