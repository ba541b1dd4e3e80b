import { endianness } from "node:os";

export const FILE_ATTRIBUTES = `version="1.0" byte_order="${endianness() === "LE" ? "Little" : "Big"}Endian" header_type="UInt64"`;

const BYTES = { Float64: 8, Int32: 4, UInt8: 1 };

export interface DataArray {
  readonly name: string;
  readonly type: keyof typeof BYTES;
  readonly components: number;
  /** The number of tuples. */
  readonly count: number;
  /** Its values, made as they are written. One part may reuse the memory of the one before. */
  readonly parts: () => Iterable<NodeJS.ArrayBufferView>;
}

/** `Cells` has the connectivity, the offsets and the types. */
export type Sections = Readonly<Record<"Points" | "Cells" | "PointData" | "CellData", readonly DataArray[]>>;

const byteLengthOf = ({ type, components, count }: DataArray): number => BYTES[type] * components * count;

/** An unstructured grid as a binary VTU file. A part is valid until the next is made. */
export function* vtuParts(sections: Sections): Iterable<string | NodeJS.ArrayBufferView> {
  const arrays = Object.values(sections).flat();
  // The blocks are stored last to first. meshio renumbers the offsets in that order, and finds each tag as the first
  // with its offset: a renumbered tag must not stand before one that is still to come.
  let offset = arrays.reduce((total, array) => total + 8 + byteLengthOf(array), 0);
  const describe = (array: DataArray): string => {
    const width = array.components > 1 ? ` NumberOfComponents="${array.components}"` : "";
    offset -= 8 + byteLengthOf(array);
    return `<DataArray type="${array.type}" Name="${array.name}"${width} format="appended" offset="${offset}"/>\n`;
  };
  const body = Object.entries(sections).map(([tag, own]) => `<${tag}>\n${own.map(describe).join("")}</${tag}>\n`);
  yield `<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" ${FILE_ATTRIBUTES}>\n<UnstructuredGrid>\n` +
    `<Piece NumberOfPoints="${sections.Points[0].count}" NumberOfCells="${sections.Cells[1].count}">\n` +
    `${body.join("")}</Piece>\n</UnstructuredGrid>\n<AppendedData encoding="raw">\n_`;
  for (const array of arrays.toReversed()) {
    yield BigUint64Array.of(BigInt(byteLengthOf(array)));
    yield* array.parts();
  }
  yield "\n</AppendedData>\n</VTKFile>\n";
}
