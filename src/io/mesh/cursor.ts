import { InputError } from "../../support/errors.js";

const [NEWLINE, SPACE, DIGIT_ZERO] = [10, 32, 48];

/** Reads the words and numbers of a mesh file, as text or in binary, without ever making one big string of it. */
export class Cursor {
  position = 0;
  /** Set while numbers are binary. */
  binary?: { readonly littleEndian: boolean; readonly sizeBytes: number };
  private readonly view: DataView;

  constructor(private readonly bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  /** An error that names the current line, or byte. */
  error(cause: string): InputError {
    if (this.binary) return new InputError(`byte ${this.position}: ${cause}`);
    let line = 1;
    for (let at = this.bytes.indexOf(NEWLINE); at >= 0 && at < this.position; at = this.bytes.indexOf(NEWLINE, at + 1))
      line++;
    return new InputError(`line ${line}: ${cause}`);
  }

  private truncated(): InputError {
    return this.error("the file ends too early; it may have been cut off while it was written or copied");
  }

  get atEnd(): boolean {
    while (this.position < this.bytes.length && this.bytes[this.position] <= SPACE) this.position++;
    return this.position >= this.bytes.length;
  }

  word(): string {
    if (this.atEnd) throw this.truncated();
    const start = this.position;
    while (this.position < this.bytes.length && this.bytes[this.position] > SPACE) this.position++;
    return this.bytes.toString("latin1", start, Math.min(this.position, start + 200));
  }

  /** The rest of the line; the cursor moves to the start of the next. */
  restOfLine(): string {
    const found = this.bytes.indexOf(NEWLINE, this.position);
    const end = found < 0 ? this.bytes.length : found;
    const text = this.bytes.toString("utf8", this.position, Math.min(end, this.position + 1000));
    this.position = end + 1;
    return text.trim();
  }

  skipPast(marker: string): void {
    const at = this.bytes.indexOf(marker, this.position, "latin1");
    if (at < 0) throw this.truncated();
    this.position = at + marker.length;
  }

  /** A whole number written as text, even in a binary file. */
  textInteger(): number {
    if (this.atEnd) throw this.truncated();
    const start = this.position;
    let value = 0;
    for (; this.position < this.bytes.length && this.bytes[this.position] > SPACE; this.position++) {
      const digit = this.bytes[this.position] - DIGIT_ZERO;
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : Number.NaN;
    }
    if (Number.isSafeInteger(value)) return value;
    this.position = start;
    const word = this.word();
    if (Number.isSafeInteger(Number(word))) return Number(word);
    throw this.error(`expected a whole number but found "${word.slice(0, 40)}"`);
  }

  integer(): number {
    return this.binary ? this.view.getInt32(this.advance(4), this.binary.littleEndian) : this.textInteger();
  }

  /** A C `size_t`. */
  size(): number {
    if (this.binary?.sizeBytes !== 8) return this.integer();
    const { littleEndian } = this.binary;
    const at = this.advance(8);
    return (
      this.view.getUint32(at + (littleEndian ? 0 : 4), littleEndian) +
      2 ** 32 * this.view.getUint32(at + (littleEndian ? 4 : 0), littleEndian)
    );
  }

  real(): number {
    if (this.binary) return this.view.getFloat64(this.advance(8), this.binary.littleEndian);
    const word = this.word();
    const value = Number(word);
    if (Number.isNaN(value)) throw this.error(`expected a number but found "${word.slice(0, 40)}"`);
    return value;
  }

  /** Checks a count against the rest of the file, before anything is allocated for it. */
  plausible(count: number): number {
    if (count < 0) throw this.error(`the count ${count} is negative`);
    if (count > this.bytes.length - this.position) throw this.truncated();
    return count;
  }

  private advance(length: number): number {
    if (this.position + length > this.bytes.length) throw this.truncated();
    this.position += length;
    return this.position - length;
  }
}
