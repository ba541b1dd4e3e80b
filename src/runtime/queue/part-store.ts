import { MiB } from "../../support/bytes.js";

/** Old parts are kept up to this size and number. A run outgrows them only if the fields or the parameters of a form keep changing. */
const [SPARE_BYTES, SPARE_PARTS] = [256 * MiB, 512];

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
    return old.flatMap(([digest, { bytes }], age) => {
      spare += bytes;
      return (spare > SPARE_BYTES || age >= SPARE_PARTS) && this.entries.delete(digest) ? digest : [];
    });
  }
}
