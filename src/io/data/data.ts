import { isFunction } from "../../expression/formula.js";
import { COORDINATES, tabulated } from "../../expression/scalar.js";
import type { Table } from "../../expression/tables/table.js";
import type { Tensor } from "../../expression/tensor.js";
import { boundingBox, type Mesh } from "../../mesh/mesh.js";
import { type Data, TAKEN_NAMES } from "../../physics/values.js";
import { remember } from "../../support/arrays.js";
import { digest } from "../../support/digest.js";
import { atKey, InputError } from "../../support/errors.js";
import type { ResolvedConfig } from "../config/schema.js";
import { readFieldTables } from "./field-file.js";
import { readGridTable } from "./grid-file.js";
import { readLineTable } from "./line-file.js";
import { readWithPieces } from "./pieces.js";

type Entries = NonNullable<ResolvedConfig["data"]>;
type Entry = Entries[string];

/** A grid may fall short of the mesh by this share of its size. */
const SLACK = 1e-6;

function gridOf(
  content: Buffer,
  { cells, nodes, box: given, decimal }: Entry,
  mesh: Mesh,
): ReturnType<typeof readGridTable> {
  const [counts = [], whole] = [cells ?? nodes, boundingBox(mesh.coordinates, mesh.dimension)];
  const box = given ?? whole.slice(0, counts.length);
  if (counts.length > mesh.dimension)
    throw new InputError(`the grid is ${counts.length}D, and the mesh is ${mesh.dimension}D`);
  for (const [axis, [low, high]] of box.entries()) {
    const [least, most] = whole[axis];
    if (Math.max(low - least, most - high) > SLACK * (high - low))
      throw new InputError(
        `along ${"xyz"[axis]} the grid reaches from ${low} to ${high}, and the mesh from ${least} to ${most}`,
      );
  }
  return readGridTable(content, { box, counts, isNodal: nodes !== undefined, decimal });
}

/** A field as a tensor, or else a table of one argument. */
function read(entry: Entry, mesh: Mesh): Tensor | Table {
  const { file, field, cells, nodes } = entry;
  const content = readWithPieces(file);
  const identity = digest(JSON.stringify({ ...entry, file: boundingBox(mesh.coordinates, mesh.dimension) }), content);
  const keyed = <T extends object>(table: T, k = 0): T & { key: number } => ({
    ...table,
    key: 2 + k + Number.parseInt(identity.slice(0, 13), 16),
  });
  const inSpace = (table: Table): Tensor["entries"][number] => tabulated(table, COORDINATES.slice(0, mesh.dimension));
  try {
    if (cells ?? nodes) return { shape: [], entries: [inSpace(keyed(gridOf(content, entry, mesh)))] };
    if (field === undefined) return keyed(readLineTable(content, entry));
    const { shape, tables } = readFieldTables(content, field, mesh.dimension);
    return { shape, entries: tables.map((table, k) => inSpace(keyed(table, k))) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

/** A config's levels and adaptive steps all get what was read for the first. */
const known = new WeakMap<Entries, Data>();

export function readData(entries: Entries, mesh: Mesh): Data {
  return remember(known, entries, () => {
    const [names, tables] = [new Map<string, Tensor>(), new Map<string, Table>()];
    for (const [name, entry] of Object.entries(entries)) {
      if (TAKEN_NAMES.includes(name))
        throw new InputError(`the name "${name}" is taken; choose another`, `data.${name}`);
      const found = atKey(`data.${name}`, () => read(entry, mesh));
      // The built-in equations call functions too.
      if ("key" in found && isFunction(name))
        throw new InputError(`a table cannot have the name of the function ${name}; choose another`, `data.${name}`);
      if ("key" in found) tables.set(name, found);
      else names.set(name, found);
    }
    return { names, tables };
  });
}
