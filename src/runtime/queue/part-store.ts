import { MiB } from "../../support/bytes.js";

/** Old parts are kept up to this size. A run outgrows it only if a form reads fields that keep changing. */
const SPARE_BYTES = 256 * MiB;

/** The parts of one run by digest, the least recently used first. */
export class PartStore<Part> {
  private readonly entries = new Map<string, { part: Part; bytes: number }>();

  get(digest: string): Part | undefined {
    return this.entries.get(digest)?.part;
  }

  use(digest: string, part: Part, bytes: number): void {
    this.entries.delete(digest);
    this.entries.set(digest, { part, bytes });
  }

  /** Drops old parts, but none of the `recent` latest. Returns their digests. */
  trim(recent: number): string[] {
    let spare = 0;
    const old = [...this.entries].reverse().slice(recent);
    return old.flatMap(([digest, { bytes }]) => {
      spare += bytes;
      return spare > SPARE_BYTES && this.entries.delete(digest) ? digest : [];
    });
  }
}
