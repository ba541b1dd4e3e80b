import { readBytes, type Source, sourceOf } from "./input-file.js";

const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);

/** The byte order of UTF-16 text: by its mark, or else by the zero bytes of its first two ASCII characters. */
function utf16Order(bytes: Buffer): "utf-16le" | "utf-16be" | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

/** Decoding goes piece by piece, since a large mesh is longer than any string. */
const PIECE_BYTES = 1 << 24;

/** A file as UTF-8 without a byte-order mark. Binary data pass through unchanged. */
export function asUtf8(bytes: Buffer): Buffer {
  const order = utf16Order(bytes);
  if (!order) return bytes.subarray(0, 3).equals(UTF8_MARK) ? bytes.subarray(3) : bytes;
  const decoder = new TextDecoder(order);
  const pieces: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    pieces.push(Buffer.from(decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true })));
  return Buffer.concat(pieces);
}

/** The same, but only a file that needs it is read whole. */
export function sourceInUtf8(source: Source): Source {
  const opening = readBytes(source, 4);
  return asUtf8(opening) === opening ? source : sourceOf(asUtf8(readBytes(source)));
}
