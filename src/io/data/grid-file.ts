import type { Interval } from "../../expression/bounds.js";
import type { GridTable } from "../../expression/tables/grid.js";
import { asShared, range, sharedFloat64 } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { CUT_OFF } from "../input-file.js";
import { type DecimalMark, isComment, isNumeral, parseNumbers, readRows } from "./delimited.js";

interface GridOptions {
  readonly box: readonly Interval[];
  /** Along each axis. */
  readonly counts: readonly number[];
  readonly isNodal: boolean;
  readonly decimal?: DecimalMark;
}

/** The values with the first axis fastest, and the length of the file's rows or of its array's axes in that order. */
interface Listed {
  readonly values: Float64Array;
  readonly shape: readonly number[];
}

const NPY_MAGIC = Buffer.from("\x93NUMPY", "latin1");
const NPY_TYPES = new Map(
  Object.entries({
    f4: "Float32",
    f8: "Float64",
    i1: "Int8",
    u1: "Uint8",
    b1: "Uint8",
    i2: "Int16",
    u2: "Uint16",
    i4: "Int32",
    u4: "Uint32",
    i8: "BigInt64",
    u8: "BigUint64",
  } as const),
);

/** Reads what numpy.save writes. */
function readNpy(bytes: Buffer): Listed {
  const isShort = bytes[6] === 1;
  const start = bytes.length < 12 ? Infinity : isShort ? 10 + bytes.readUInt16LE(8) : 12 + bytes.readUInt32LE(8);
  const header = bytes.toString("latin1", 10, Math.min(start, 1 << 16));
  const [, order, code = ""] = /'descr':\s*'([<>|=])(\w+)'/.exec(header) ?? [];
  const axes = /'shape':\s*\(([\d,\s]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number);
  const type = NPY_TYPES.get(code);
  if (!type || !axes || axes.length > 3)
    throw new InputError("expected an array of real numbers with one to three axes");
  const [size, count] = [Number(code[1]), axes.reduce((a, b) => a * b)];
  if (start + size * count > bytes.length) throw new InputError(CUT_OFF);

  const [view, values] = [new DataView(bytes.buffer, bytes.byteOffset + start), sharedFloat64(count)];
  const [nx, ny = 1, nz = 1] = axes.toReversed();
  const isByColumns = /'fortran_order':\s*True/.test(header);
  for (let k = 0; k < count; k++) {
    const from = isByColumns ? ((k % nx) * ny + (Math.floor(k / nx) % ny)) * nz + Math.floor(k / (nx * ny)) : k;
    values[k] = Number(view[`get${type}`](from * size, order !== ">"));
    if (!Number.isFinite(values[k])) throw new InputError(`entry ${k} is ${values[k]}`);
  }
  return { values, shape: axes.toReversed() };
}

function readText(bytes: Buffer, decimal: DecimalMark | undefined): Listed {
  const { rows, delimiter } = readRows(bytes);
  const isData = ({ cells }: (typeof rows)[number]): boolean => isNumeral(cells.find(Boolean));
  const body = rows.slice(rows.findIndex(isData), rows.findLastIndex(isData) + 1).filter((row) => !isComment(row));
  const width = body[0]?.cells.length;
  const isMatrix = width > 1 && body.every(({ cells }) => cells.length === width);
  return { values: asShared(parseNumbers(body, delimiter, decimal)), shape: isMatrix ? [width, body.length] : [] };
}

/** Reads values on a uniform grid, from text or from a NumPy file. */
export function readGridTable(bytes: Buffer, { box, counts, isNodal, decimal }: GridOptions): GridTable {
  const isNpy = bytes.subarray(0, NPY_MAGIC.length).equals(NPY_MAGIC);
  const { values, shape } = isNpy ? readNpy(bytes) : readText(bytes, decimal);
  const wanted = counts.reduce((a, b) => a * b);
  if (values.length !== wanted)
    throw new InputError(
      `it has ${values.length} numbers${shape.length > 1 ? `, ${shape[0]} to a row,` : ","} and a grid of ${counts.join(" × ")} needs ${wanted}`,
    );
  const isTurned = isNpy ? shape.length > 1 : shape[0] === counts.at(-1);
  if (isTurned && `${shape}` !== `${counts}` && (isNpy || shape[0] !== counts[0]))
    throw new InputError(
      `its rows have ${shape[0]} numbers, and the grid has ${counts[0]} along x. A row runs along x, and the rows follow each other along y, then z`,
    );
  return {
    kind: "grid",
    isNodal,
    counts: Int32Array.from(range(3), (axis) => counts[axis] ?? 1),
    origin: Float64Array.from(range(3), (axis) => box[axis]?.[0] ?? 0),
    densities: Float64Array.from(range(3), (axis) =>
      box[axis] ? (counts[axis] - Number(isNodal)) / (box[axis][1] - box[axis][0]) : 0,
    ),
    values,
  };
}
