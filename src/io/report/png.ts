import { deflateSync } from "node:zlib";
import type { Rgb } from "./colours.js";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");

// zlib.crc32 needs Node 20.15.
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value >>> 0);
  return bytes;
}

function chunk(type: string, ...data: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  const crc = body.reduce((sum, byte) => CRC_TABLE[(sum ^ byte) & 255] ^ (sum >>> 8), -1);
  return Buffer.concat([uint32(body.length - 4), body, uint32(~crc)]);
}

/** A PNG of up to 255 colours. `pixels` runs by rows from the top: 0 is transparent, and k is `palette[k − 1]`. */
export function encodePng(width: number, pixels: Uint8Array, palette: readonly Rgb[]): Buffer {
  const height = pixels.length / width;
  // Each row starts with its filter type, zero.
  const rows = new Uint8Array(height * (width + 1));
  for (let row = 0; row < height; row++)
    rows.set(pixels.subarray(row * width, (row + 1) * width), row * (width + 1) + 1);
  const [bitDepth, indexedColour] = [8, 3];
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", uint32(width), uint32(height), Uint8Array.of(bitDepth, indexedColour, 0, 0, 0)),
    chunk("PLTE", Uint8Array.of(255, 255, 255, ...palette.flat())),
    chunk("tRNS", Uint8Array.of(0)),
    chunk("IDAT", deflateSync(rows)),
    chunk("IEND"),
  ]);
}
