import { isUtf8 } from "node:buffer";
import { InputError } from "../../support/errors.js";

const [NEWLINE, RETURN, SPACE, HASH, PLUS, DIGIT_ZERO, DIGIT_NINE] = Buffer.from("\n\r #+09");
const MAX_PLAIN_DIGITS = 15;

/** Reads the words and numbers of a mesh file, as text or in binary, without ever making one big string of it. */
export class Cursor {
  position = 0;
  /** Set while numbers are binary. */
  binary?: { readonly littleEndian: boolean; readonly sizeBytes: number };
  private readonly view: DataView;

  private readonly hasComments: boolean;
  private readonly lineEnd: number;

  /** With `hasComments`, a # hides the rest of its line. */
  constructor(
    private readonly bytes: Buffer,
    { hasComments = false } = {},
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.hasComments = hasComments;
    this.lineEnd = bytes.includes(NEWLINE) ? NEWLINE : RETURN;
  }

  /** An error that names the current line, or byte. */
  error(cause: string): InputError {
    if (this.binary) return new InputError(`byte ${this.position}: ${cause}`);
    let line = 1;
    for (let at = 0; at < this.position; at++) if (this.bytes[at] === this.lineEnd) line++;
    return new InputError(`line ${line}: ${cause}`);
  }

  truncated(): InputError {
    return this.error("the file ends too early; it may have been cut off while it was written or copied");
  }

  /** Moves to the next word, and tells whether there is none. */
  get atEnd(): boolean {
    const { bytes } = this;
    for (;;) {
      while (this.position < bytes.length && bytes[this.position] <= SPACE) this.position++;
      if (this.position >= bytes.length) return true;
      if (!this.hasComments || bytes[this.position] !== HASH) return false;
      this.restOfLine();
    }
  }

  /** Whether the next word starts with a sign, a point or a digit. */
  get atNumber(): boolean {
    return !this.atEnd && this.bytes[this.position] >= PLUS && this.bytes[this.position] <= DIGIT_NINE;
  }

  skipNumbers(): void {
    while (this.atNumber) this.word();
  }

  /** Counts the words from the next one to the end of its line, and stays before them. */
  wordsOnNextLine(): number {
    if (this.atEnd) throw this.truncated();
    const start = this.position;
    const line = this.restOfLine();
    if (this.position > this.bytes.length) throw this.truncated();
    this.position = start;
    return line.split(/\s+/).length;
  }

  word(): string {
    if (this.atEnd) throw this.truncated();
    const start = this.position;
    while (this.position < this.bytes.length && this.bytes[this.position] > SPACE) this.position++;
    return this.bytes.toString("latin1", start, Math.min(this.position, start + 200));
  }

  /** The rest of the line; the cursor moves to the start of the next. */
  restOfLine(): string {
    const found = this.bytes.indexOf(this.lineEnd, this.position);
    const end = found < 0 ? this.bytes.length : found;
    const line = this.bytes.subarray(this.position, Math.min(end, this.position + 1000));
    this.position = end + 1;
    return line.toString(isUtf8(line) ? "utf8" : "latin1").trim();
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
    throw this.unexpected("a whole number", word);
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

  /** Fills `out` with as many of those. */
  sizes(out: Float64Array): void {
    const { binary, bytes, view } = this;
    if (binary?.sizeBytes === 8 && binary.littleEndian) {
      for (let k = 0, at = this.advance(8 * out.length); k < out.length; k++, at += 8)
        out[k] = view.getUint32(at, true) + 2 ** 32 * view.getUint32(at + 4, true);
      return;
    }
    for (let k = 0; k < out.length; k++) {
      // Plain digits between blanks are read here, and anything else by `size`.
      let at = this.position;
      while (!binary && at < bytes.length && bytes[at] <= SPACE) at++;
      const start = at;
      let value = 0;
      for (; !binary && at < bytes.length && bytes[at] >= DIGIT_ZERO && bytes[at] <= DIGIT_NINE; at++)
        value = 10 * value + bytes[at] - DIGIT_ZERO;
      const isPlain = at > start && at - start < MAX_PLAIN_DIGITS && at < bytes.length && bytes[at] <= SPACE;
      if (isPlain) this.position = at;
      out[k] = isPlain ? value : this.size();
    }
  }

  real(): number {
    if (this.binary) return this.view.getFloat64(this.advance(8), this.binary.littleEndian);
    const word = this.word();
    const value = Number(word);
    if (!Number.isNaN(value)) return value;
    // Fortran writes 1.0D-3, and some locales 0,001.
    const respelt = Number(word.replace(/d/i, "e").replace(",", "."));
    if (Number.isNaN(respelt)) throw this.unexpected("a number", word);
    return respelt;
  }

  /** The error for the word just read. If it is the file's last, it was probably cut short. */
  unexpected(wanted: string, word: string): InputError {
    if (this.position >= this.bytes.length) return this.truncated();
    return this.error(`expected ${wanted} but found ${JSON.stringify(word.slice(0, 40))}`);
  }

  /** Checks a count of items, of so many numbers each, against the rest of the file, before anything is allocated. */
  plausible(count: number, numbersEach = 1): number {
    if (count < 0) throw this.error(`the count ${count} is negative`);
    if (2 * numbersEach * count > this.bytes.length - this.position + 1) throw this.truncated();
    return count;
  }

  private advance(length: number): number {
    if (this.position + length > this.bytes.length) throw this.truncated();
    this.position += length;
    return this.position - length;
  }
}
