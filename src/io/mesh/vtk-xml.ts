// The container of VTK's XML files: a tree of tags, and arrays as text, in base64 or appended as they lie in memory.

import { inflateSync } from "node:zlib";
import sax from "sax";
import { total } from "../../linalg/vector.js";
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { CUT_OFF } from "../input-file.js";

export interface Tag {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Tag[];
  text: string;
}

const MAX_DEPTH = 32;
/** The most that compressed arrays may unpack to, in all. */
const MAX_UNPACKED_BYTES = 2000 * 2 ** 20;
/** Zlib cannot pack more tightly. */
const MAX_RATIO = 1100;
const PIECE_BYTES = 1 << 20;

type Getter = (view: DataView, at: number, isLittle: boolean) => number;
const TYPES = new Map<string, [bytes: number, get: Getter]>([
  ["Int8", [1, (view, at) => view.getInt8(at)]],
  ["UInt8", [1, (view, at) => view.getUint8(at)]],
  ["Int16", [2, (view, at, isLittle) => view.getInt16(at, isLittle)]],
  ["UInt16", [2, (view, at, isLittle) => view.getUint16(at, isLittle)]],
  ["Int32", [4, (view, at, isLittle) => view.getInt32(at, isLittle)]],
  ["UInt32", [4, (view, at, isLittle) => view.getUint32(at, isLittle)]],
  ["Int64", [8, (view, at, isLittle) => Number(view.getBigInt64(at, isLittle))]],
  ["UInt64", [8, (view, at, isLittle) => Number(view.getBigUint64(at, isLittle))]],
  ["Float32", [4, (view, at, isLittle) => view.getFloat32(at, isLittle)]],
  ["Float64", [8, (view, at, isLittle) => view.getFloat64(at, isLittle)]],
]);

export function isNumeric({ attributes }: Tag): boolean {
  return TYPES.has(attributes.type ?? "");
}

export function childrenOf(tag: Tag | undefined, name: string): Tag[] {
  return tag?.children.filter((child) => child.name === name) ?? [];
}

/** The tags that have been opened in some bytes, which need not close them all. */
function treeOf(bytes: Buffer): Tag {
  const open: Tag[] = [{ name: "", attributes: {}, children: [], text: "" }];
  const [root] = open;
  const parser = sax.parser(true);
  parser.onerror = ({ message }) => {
    throw new InputError(`line ${parser.line + 1}: the XML is damaged: ${message.split("\n")[0]}`);
  };
  parser.onopentag = ({ name, attributes }) => {
    const tag: Tag = { name, attributes: attributes as Tag["attributes"], children: [], text: "" };
    open[open.length - 1].children.push(tag);
    if (open.push(tag) > MAX_DEPTH) throw new InputError(`the XML nests deeper than ${MAX_DEPTH} levels`);
  };
  parser.onclosetag = () => open.pop();
  parser.ontext = (text) => {
    open[open.length - 1].text += text;
  };
  const decoder = new TextDecoder();
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    parser.write(decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true }));
  if (open.length > 1 && open[open.length - 1].name !== "AppendedData") throw truncated();
  return root;
}

const truncated = (): InputError => new InputError(CUT_OFF);

/** Hands out the bytes of one array. In base64, its header may be encoded by itself, or together with the data. */
function takerOf(encoded: Buffer, isBase64: boolean): (length: number) => Buffer {
  let [at, spare] = [0, Buffer.alloc(0)];
  return (length) => {
    const size = isBase64 ? 4 * Math.ceil(Math.max(0, length - spare.length) / 3) : length;
    if (!(size >= 0 && at + size <= encoded.length)) throw truncated();
    const own = encoded.subarray(at, at + size);
    at += size;
    if (!isBase64) return own;
    const pieces = range(Math.ceil(size / PIECE_BYTES)).map((k) =>
      Buffer.from(own.toString("latin1", k * PIECE_BYTES, (k + 1) * PIECE_BYTES), "base64"),
    );
    const decoded = Buffer.concat([spare, ...pieces]);
    if (decoded.length < length) throw truncated();
    spare = decoded.subarray(length);
    return decoded.subarray(0, length);
  };
}

export class VtkFile {
  readonly root: Tag;
  private readonly appended?: Buffer;
  private unpacked = 0;

  constructor(bytes: Buffer) {
    const start = bytes.indexOf("<AppendedData");
    const end = start < 0 ? bytes.length : bytes.indexOf(">", start) + 1;
    [this.root] = childrenOf(treeOf(bytes.subarray(0, end)), "VTKFile");
    if (!this.root) throw truncated();
    if (start >= 0) this.appended = bytes.subarray(bytes.indexOf("_", end) + 1);
  }

  /** The values of a DataArray. */
  numbers(array: Tag): Float64Array {
    const { format, type = "", Name: name = "" } = array.attributes;
    if (!isNumeric(array)) throw new InputError(`the array "${name}" has the type "${type}", and not one of numbers`);
    if (format !== "ascii") return this.decoded(this.bytesOf(array), type);
    const words = array.text.trim() === "" ? [] : array.text.trim().split(/\s+/);
    return Float64Array.from(words, (word) => {
      if (Number.isNaN(Number(word)) && !/nan/i.test(word))
        throw new InputError(`the array "${name}" holds ${JSON.stringify(word.slice(0, 40))}`);
      return Number(word);
    });
  }

  private decoded(bytes: Buffer, type: string): Float64Array {
    const [size, get] = TYPES.get(type) as [number, Getter];
    const [view, isLittle] = [
      new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
      this.root.attributes.byte_order !== "BigEndian",
    ];
    const values = new Float64Array(Math.floor(bytes.length / size));
    for (let k = 0; k < values.length; k++) values[k] = get(view, k * size, isLittle);
    return values;
  }

  private bytesOf({ attributes: { format, offset }, text }: Tag): Buffer {
    const { compressor, header_type: headerType } = this.root.attributes;
    if (format === "appended" && !(this.appended && Number(offset) >= 0)) throw truncated();
    const take =
      format === "appended"
        ? takerOf(
            (this.appended as Buffer).subarray(Number(offset)),
            childrenOf(this.root, "AppendedData")[0]?.attributes.encoding !== "raw",
          )
        : takerOf(Buffer.from(text.replace(/\s+/g, ""), "latin1"), true);
    const header = (count: number): Float64Array =>
      headerType === "UInt64" ? this.decoded(take(8 * count), "UInt64") : this.decoded(take(4 * count), "UInt32");
    if (!compressor) return take(header(1)[0]);
    if (compressor !== "vtkZLibDataCompressor")
      throw new InputError(`its arrays are packed by ${compressor}. Save it with ZLib or without compression`);

    const [count, blockBytes, lastBytes] = header(3);
    const packedSizes = header(count);
    const sizes = packedSizes.map((_, k) => (k === count - 1 && lastBytes > 0 ? lastBytes : blockBytes));
    this.unpacked += total(sizes);
    if (this.unpacked > MAX_UNPACKED_BYTES)
      throw new InputError(`unpacked, its arrays are larger than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`);
    const packed = take(total(packedSizes));
    if (total(sizes) > MAX_RATIO * packed.length) throw damaged();
    let end = 0;
    return Buffer.concat(
      Array.from(packedSizes, (length, k) => {
        end += length;
        return inflated(packed.subarray(end - length, end), sizes[k]);
      }),
    );
  }
}

const damaged = (): InputError => new InputError("a compressed array is damaged");

function inflated(packed: Buffer, length: number): Buffer {
  let bytes: Buffer;
  try {
    bytes = inflateSync(packed, { maxOutputLength: Math.max(1, length) });
  } catch {
    throw damaged();
  }
  if (bytes.length !== length) throw damaged();
  return bytes;
}
