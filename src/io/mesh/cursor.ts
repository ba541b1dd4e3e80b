import { isUtf8 } from "node:buffer";
import { endianness } from "node:os";
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import type { Source } from "../input-file.js";
import { CUT_OFF } from "../input-file.js";

const [NEWLINE, RETURN, SPACE, HASH, PLUS, MINUS, POINT, DIGIT_ZERO, DIGIT_NINE] = Buffer.from("\n\r #+-.09");
/** The file passes through a window of this size, which stays in the cache. */
const WINDOW_BYTES = 1 << 20;
/** Of a word or a line, only so much counts. */
const [MAX_WORD_BYTES, MAX_LINE_BYTES] = [200, 1000];
/** With any further digit, this still fits 32 bits. */
const MAX_BEFORE_DIGIT = 214_748_363;
/** These are exact, so a whole number that is exact too has a correctly rounded quotient by each. */
const POWERS_OF_TEN = Float64Array.from(range(23), (power) => Number(`1e${power}`));

/** Reads the words and numbers of a mesh file, as text or in binary. */
export class Cursor {
  /** Set while numbers are binary. Unless it says otherwise, integers have four bytes and reals eight. */
  binary?: {
    readonly littleEndian: boolean;
    readonly sizeBytes: number;
    readonly hasLongIntegers?: boolean;
    readonly hasSingles?: boolean;
  };
  private readonly room: Buffer;
  private readonly view: DataView;
  /** The window, where it starts in the file, and the cursor's place in it. */
  private bytes: Buffer;
  private offset = 0;
  private at = 0;
  private readonly hasComments: boolean;
  private readonly lineEnd: number;

  /** With `hasComments`, a # hides the rest of its line. */
  constructor(
    private readonly source: Source,
    { hasComments = false } = {},
  ) {
    this.room = Buffer.from(new ArrayBuffer(WINDOW_BYTES));
    this.view = new DataView(this.room.buffer);
    this.bytes = source.read(this.room, 0);
    this.hasComments = hasComments;
    this.lineEnd = this.bytes.includes(NEWLINE) || !this.bytes.includes(RETURN) ? NEWLINE : RETURN;
  }

  get position(): number {
    return this.offset + this.at;
  }

  set position(position: number) {
    this.at = position - this.offset;
    if (this.at < 0 || this.at > this.bytes.length) this.slide();
  }

  /** An error that names the current line, or byte. The cursor is of no use after it. */
  error(cause: string): InputError {
    const { position } = this;
    if (this.binary) return new InputError(`byte ${position}: ${cause}`);
    let line = 1;
    for (this.position = 0; this.skipPast(this.lineEnd) && this.position <= position; ) line++;
    return new InputError(`line ${line}: ${cause}`);
  }

  truncated(): InputError {
    return this.error(CUT_OFF);
  }

  /** Moves to the next word, and tells whether there is none. */
  get atEnd(): boolean {
    for (;;) {
      const { bytes } = this;
      while (this.at < bytes.length && bytes[this.at] <= SPACE) this.at++;
      if (this.looksAhead(MAX_LINE_BYTES)) continue;
      if (this.at >= bytes.length) return true;
      if (!this.hasComments || bytes[this.at] !== HASH) return false;
      this.restOfLine();
    }
  }

  /** Whether the next word starts with a sign, a point or a digit. */
  get atNumber(): boolean {
    return !this.atEnd && this.bytes[this.at] >= PLUS && this.bytes[this.at] <= DIGIT_NINE;
  }

  skipNumbers(): void {
    while (this.atNumber) this.word();
  }

  /** Counts the words from the next one to the end of its line, and stays before them. */
  wordsOnNextLine(): number {
    if (this.atEnd) throw this.truncated();
    const start = this.position;
    if (!this.skipPast(this.lineEnd)) throw this.truncated();
    this.position = start;
    const line = this.restOfLine();
    this.position = start;
    return line.split(/\s+/).length;
  }

  word(): string {
    if (this.atEnd) throw this.truncated();
    const { bytes, at: start } = this;
    while (this.at < bytes.length && bytes[this.at] > SPACE) this.at++;
    return bytes.toString("latin1", start, Math.min(this.at, start + MAX_WORD_BYTES));
  }

  /** The rest of the line; the cursor moves to the start of the next. */
  restOfLine(): string {
    this.looksAhead(MAX_LINE_BYTES);
    const ahead = this.bytes.subarray(this.at, this.at + MAX_LINE_BYTES);
    const line = ahead.includes(this.lineEnd) ? ahead.subarray(0, ahead.indexOf(this.lineEnd)) : ahead;
    const text = line.toString(isUtf8(line) ? "utf8" : "latin1").trim();
    this.skipPast(this.lineEnd);
    return text;
  }

  /** The next line that is not empty, whole. */
  line(): string {
    if (this.atEnd) throw this.truncated();
    const start = this.position;
    const text = this.restOfLine();
    if (this.position - start <= MAX_LINE_BYTES) return text;
    this.position = start;
    throw this.error(`a line has more than ${MAX_LINE_BYTES} characters`);
  }

  /** An error about the line that has just been read. */
  errorInLine(cause: string): InputError {
    this.position = Math.max(0, this.position - 1);
    return this.error(cause);
  }

  /** Moves past a byte or a text, and tells whether there is one. If not, it moves to the end. */
  skipPast(marker: number | string): boolean {
    const length = typeof marker === "number" ? 1 : marker.length;
    for (;;) {
      const found = this.bytes.indexOf(marker, this.at, "latin1");
      if (found >= 0 || this.bytes.length < WINDOW_BYTES) {
        this.at = found < 0 ? this.bytes.length : found + length;
        return found >= 0;
      }
      this.at = Math.max(this.at, WINDOW_BYTES - length + 1);
      this.slide();
    }
  }

  /** A whole number written as text, even in a binary file. */
  textInteger(): number {
    if (this.atEnd) throw this.truncated();
    const { bytes } = this;
    let { at } = this;
    let value = 0;
    for (; at < bytes.length && bytes[at] >= DIGIT_ZERO && bytes[at] <= DIGIT_NINE; at++)
      value = 10 * value + (bytes[at] - DIGIT_ZERO);
    if (value <= Number.MAX_SAFE_INTEGER && at < bytes.length && bytes[at] <= SPACE) {
      this.at = at;
      return value;
    }
    const word = this.word();
    if (Number.isSafeInteger(Number(word))) return Number(word);
    throw this.unexpected("a whole number", word);
  }

  integer(): number {
    if (this.binary?.hasLongIntegers) return Number(this.view.getBigInt64(this.advance(8), this.binary.littleEndian));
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

  /** A quick way to fill `out` with up to 50,000 of those, if they are plainly written and fit. If not, it stays and returns false. */
  smallSizes(out: Int32Array): boolean {
    return this.binary ? this.binarySizes(out) : this.textSizes(out);
  }

  real(): number {
    if (this.binary?.hasSingles) return this.view.getFloat32(this.advance(4), this.binary.littleEndian);
    if (this.binary) return this.view.getFloat64(this.advance(8), this.binary.littleEndian);
    if (this.atEnd) throw this.truncated();
    const { bytes } = this;
    const first = bytes[this.at] === MINUS ? this.at + 1 : this.at;
    let at = first;
    let digits = 0;
    let point = -1;
    for (; at < bytes.length; at++) {
      if (bytes[at] >= DIGIT_ZERO && bytes[at] <= DIGIT_NINE) digits = 10 * digits + (bytes[at] - DIGIT_ZERO);
      else if (bytes[at] === POINT && point < 0 && at > first) point = at;
      else break;
    }
    const places = point < 0 ? 0 : at - point - 1;
    const isPlain = at > first && at < bytes.length && bytes[at] <= SPACE;
    if (!isPlain || digits > Number.MAX_SAFE_INTEGER || places >= POWERS_OF_TEN.length) return this.realOfWord();
    const value = (first > this.at ? -digits : digits) / POWERS_OF_TEN[places];
    this.at = at;
    return value;
  }

  /** Fills `out` with as many of those. */
  reals(out: Float64Array): void {
    if (!this.isNative) for (let k = 0; k < out.length; k++) out[k] = this.real();
    else {
      const wanted = Buffer.from(out.buffer, out.byteOffset, out.byteLength);
      if (this.source.read(wanted, this.position).length < wanted.length) throw this.truncated();
      this.position += wanted.length;
    }
  }

  /** The error for the word just read. If it is the file's last, it was probably cut short. */
  unexpected(wanted: string, word: string): InputError {
    if (this.position >= this.source.length) return this.truncated();
    return this.error(`expected ${wanted} but found ${JSON.stringify(word.slice(0, 40))}`);
  }

  /** Checks a count of items, of so many numbers each, against the rest of the file, before anything is allocated. */
  plausible(count: number, numbersEach = 1): number {
    if (count < 0) throw this.error(`the count ${count} is negative`);
    if (2 * numbersEach * count > this.source.length - this.position + 1) throw this.truncated();
    return count;
  }

  private get isNative(): boolean {
    return this.binary?.littleEndian === true && endianness() === "LE";
  }

  private binarySizes(out: Int32Array): boolean {
    if (!this.isNative || this.binary?.sizeBytes !== 8) return false;
    this.looksAhead(8 * out.length);
    if (this.at % 4 !== 0) this.slide();
    if (this.at + 8 * out.length > this.bytes.length) return false;
    const halves = new Int32Array(this.room.buffer, this.at, 2 * out.length);
    let excess = 0;
    for (let k = 0; k < out.length; k++) {
      out[k] = halves[2 * k];
      excess |= halves[2 * k + 1] | (halves[2 * k] >> 31);
    }
    if (excess === 0) this.at += halves.byteLength;
    return excess === 0;
  }

  private textSizes(out: Int32Array): boolean {
    this.looksAhead(16 * out.length);
    const { bytes } = this;
    const { length } = bytes;
    let { at } = this;
    for (let k = 0; k < out.length; k++) {
      while (at < length && bytes[at] <= SPACE) at++;
      let value = 0;
      for (; at < length && bytes[at] > SPACE; at++) {
        const digit = bytes[at] - DIGIT_ZERO;
        if (digit >>> 0 > 9 || value > MAX_BEFORE_DIGIT) return false;
        value = (10 * value + digit) | 0;
      }
      if (at >= length) return false;
      out[k] = value;
    }
    this.at = at;
    return true;
  }

  private realOfWord(): number {
    const word = this.word();
    const value = Number(word);
    if (!Number.isNaN(value)) return value;
    // Fortran writes 1.0D-3, and some locales 0,001.
    const respelt = Number(word.replace(/d/i, "e").replace(",", "."));
    if (Number.isNaN(respelt)) throw this.unexpected("a number", word);
    return respelt;
  }

  /** Slides the window if the file has so many further bytes and the window has not. Returns whether it did. */
  private looksAhead(length: number): boolean {
    if (this.at + length <= WINDOW_BYTES || this.bytes.length < WINDOW_BYTES) return false;
    this.slide();
    return true;
  }

  private slide(): void {
    this.offset += this.at;
    this.at = 0;
    this.bytes = this.source.read(this.room, this.offset);
  }

  private advance(length: number): number {
    if (this.at + length > this.bytes.length) this.slide();
    if (this.at + length > this.bytes.length) throw this.truncated();
    this.at += length;
    return this.at - length;
  }
}
