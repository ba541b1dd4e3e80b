import { remember } from "../../support/arrays.js";
import { digest } from "../../support/digest.js";
import { isWhole, malformed } from "./vetting.js";

/**
 * Plain data as bytes: the length of a table, the table in JSON, then the typed arrays as they lie in memory.
 * An entry refers only to earlier ones. So a shared node of a formula stays shared, and there can be no cycle.
 */
type Entry =
  | ["list", Item[]]
  | ["record", Record<string, Item>]
  | ["array", kind: string, offset: number, length: number]
  | ["part", digest: string]
  | ["number", spelling: string]
  | ["undefined"];

/** A value that JSON keeps exactly, or the position of an entry. */
type Item = string | number | boolean | null | [position: number];

const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };

/** A shorter array costs less than the digest that would stand for it. */
const MIN_PART_BYTES = 1024;

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);

function isPart(value: object): boolean {
  return ArrayBuffer.isView(value) ? value.byteLength >= MIN_PART_BYTES : "id" in value;
}

/** The bytes have their buffer to themselves. `setAside` may give a digest to stand for an object. */
export function pack(root: unknown, setAside?: (value: object) => string | undefined): Buffer<ArrayBuffer> {
  const table: Entry[] = [];
  const positions = new Map<unknown, number>();
  const arrays: [offset: number, bytes: Uint8Array][] = [];
  let size = 0;

  const entryOf = (value: unknown): Entry => {
    if (value === undefined) return ["undefined"];
    if (typeof value === "number") return ["number", Object.is(value, -0) ? "-0" : `${value}`];
    const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
    if (kind !== "Object" && kind !== "Array" && !Object.hasOwn(ARRAYS, kind))
      throw new Error(`A ${kind} cannot travel through the queue.`);
    const part = value === root ? undefined : setAside?.(value as object);
    if (part) return ["part", part];
    if (kind === "Array") return ["list", Array.from(value as unknown[], itemOf)];
    if (kind === "Object")
      return [
        "record",
        Object.fromEntries(Object.entries(value as object).map(([key, inner]) => [key, itemOf(inner)])),
      ];
    const { buffer, byteOffset, byteLength, length } = value as Float64Array;
    const offset = size;
    arrays.push([offset, new Uint8Array(buffer, byteOffset, byteLength)]);
    size += padded(byteLength);
    return ["array", kind, offset, length];
  };
  const itemOf = (value: unknown): Item => {
    if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
    if (Number.isFinite(value) && !Object.is(value, -0)) return value as number;
    return [remember(positions, value, () => table.push(entryOf(value)) - 1)];
  };
  const top = itemOf(root);
  table.push(["list", [top]]);

  const text = Buffer.from(JSON.stringify(table));
  const start = padded(4 + text.length);
  const bytes = Buffer.allocUnsafeSlow(start + size).fill(0, 0, start);
  bytes.writeUInt32LE(text.length);
  bytes.set(text, 4);
  for (const [offset, array] of arrays) {
    bytes.set(array, start + offset);
    bytes.fill(0, start + offset + array.length, start + offset + padded(array.length));
  }
  return bytes;
}

/** Data whose meshes, layouts, forms and long arrays are each packed by itself, under the digest of its content. */
export interface Parcel {
  readonly root: Buffer;
  readonly parts: ReadonlyMap<string, Buffer>;
}

/** A part's digest, and the bytes of it and of the parts within. */
type Packed = [digest: string, parts: Parcel["parts"]];

const lasting = new WeakMap<object, Packed>();

/** Any other `id` may outlive a change of the doubles that its object refers to. */
function neverChanges(value: object): boolean {
  return value instanceof Int32Array || /^(mesh|layout|parts|routes)#/.test((value as { id: string }).id);
}

export function packInParts(root: object, passing = new Map<object, Packed>()): Parcel {
  const parts = new Map<string, Buffer>();
  const setAside = (value: object): string | undefined => {
    if (!isPart(value)) return undefined;
    const [name, within] = remember(neverChanges(value) ? lasting : passing, value, (): Packed => {
      const own = packInParts(value, passing);
      const name = digest(own.root);
      return [name, new Map([...own.parts, [name, own.root]])];
    });
    for (const [digest, bytes] of within) parts.set(digest, bytes);
    return name;
  };
  return { root: pack(root, setAside), parts };
}

interface Unpacking {
  /** The value of a part that was set aside. */
  part?(digest: string): unknown;
  /** Sees each object once its values are in place, and may change or refuse it. */
  visit?(entries: Record<string, unknown>): void;
}

function tableOf({ buffer, byteOffset, length }: Uint8Array): { table: Entry[]; start: number } {
  try {
    const bytes = Buffer.from(buffer, byteOffset, length);
    const end = 4 + bytes.readUInt32LE();
    const table = JSON.parse(bytes.toString("utf8", 4, end));
    if (table.length > 0 && table.every(Array.isArray)) return { table, start: padded(end) };
  } catch {}
  throw malformed("it has no table of contents");
}

/** Whatever the bytes are, this gives plain data or throws. The typed arrays may be views of the bytes. */
export function unpack(given: Uint8Array, { part, visit }: Unpacking = {}): unknown {
  const bytes = given.byteOffset % 8 === 0 ? given : new Uint8Array(given);
  const { table, start } = tableOf(bytes);
  const values: unknown[] = [];
  const valueAt = (item: Item): unknown => {
    if (typeof item !== "object" || item === null) return item;
    if (!isWhole(item[0], 0, values.length - 1)) throw malformed("an entry refers to no earlier one");
    return values[item[0]];
  };
  const arrayOf = (kind: string, offset: number, length: number): unknown => {
    if (!Object.hasOwn(ARRAYS, kind)) throw malformed("an array is of an unknown kind");
    const Kind = ARRAYS[kind as keyof typeof ARRAYS];
    const end = start + offset + length * Kind.BYTES_PER_ELEMENT;
    if (!isWhole(offset / 8) || !isWhole(offset) || !isWhole(length) || end > bytes.length)
      throw malformed("an array is cut short");
    return new Kind(bytes.buffer as ArrayBuffer, bytes.byteOffset + start + offset, length);
  };
  const read = (entry: Entry): unknown => {
    if (entry[0] === "undefined") return undefined;
    if (entry[0] === "number") return Number(entry[1]);
    if (entry[0] === "array") return arrayOf(entry[1], entry[2], entry[3]);
    if (entry[0] === "part" && part) return part(entry[1]);
    if (entry[0] === "list" && Array.isArray(entry[1])) return entry[1].map(valueAt);
    if (entry[0] !== "record" || !entry[1] || Object.hasOwn(entry[1], "__proto__"))
      throw malformed("an entry is of an unknown kind");
    const entries = Object.fromEntries(Object.entries(entry[1]).map(([key, item]) => [key, valueAt(item)]));
    visit?.(entries);
    return entries;
  };
  for (const entry of table) values.push(read(entry));
  return (values.at(-1) as unknown[] | undefined)?.[0];
}
