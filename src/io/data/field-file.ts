import { boxTreeOf } from "../../expression/tables/box-tree.js";
import { type CellTable, cellTable, EDGES } from "../../expression/tables/cells.js";
import type { RawMesh } from "../../mesh/raw-mesh.js";
import { asShared, range, sharedFloat64, sharedInt32 } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { sourceOf } from "../input-file.js";
import { readByContent } from "../mesh/read.js";
import { VtuReader } from "../mesh/vtu.js";
import { unbundled } from "./pieces.js";

/** The cells with the middles of their edges, if all are of second order. */
function nodesOfCells({ dimension, cells: corners, midEdgeNodes }: RawMesh): { cells: Int32Array; width: number } {
  const [count, edges] = [corners.length / (dimension + 1), 3 * (dimension - 1)];
  if (midEdgeNodes?.length !== 3 * edges * count) return { cells: asShared(corners), width: dimension + 1 };
  const width = dimension + 1 + edges;
  const cells = sharedInt32(count * width);
  for (let cell = 0; cell < count; cell++) {
    for (let corner = 0; corner <= dimension; corner++)
      cells[cell * width + corner] = corners[cell * (dimension + 1) + corner];
    for (let edge = 0; edge < edges; edge++) {
      const [a, b] = [cells[cell * width + EDGES[2 * edge]], cells[cell * width + EDGES[2 * edge + 1]]];
      for (let at = 3 * edges * cell; at < 3 * edges * (cell + 1); at += 3)
        if (midEdgeNodes[at] + midEdgeNodes[at + 1] === a + b && (midEdgeNodes[at] === a || midEdgeNodes[at] === b))
          cells[cell * width + dimension + 1 + edge] = midEdgeNodes[at + 2];
    }
  }
  return { cells, width };
}

/** Files write vectors and matrices in space, whatever the mesh. These are the entries that lie in it. */
function entriesOf(components: number, dimension: number): { shape: number[]; entries: number[] } {
  if (components === 1) return { shape: [], entries: [0] };
  if (components === 3) return { shape: [dimension], entries: range(dimension) };
  if (components !== 9) return { shape: [components], entries: range(components) };
  return {
    shape: [dimension, dimension],
    entries: range(dimension ** 2).map((k) => 3 * Math.floor(k / dimension) + (k % dimension)),
  };
}

/** Reads a named field of a Gmsh or VTU file, as a table for each of its entries. */
export function readFieldTables(
  content: Buffer,
  name: string,
  dimension: number,
): { shape: number[]; tables: CellTable[] } {
  const pieces = unbundled(content);
  const raw = pieces
    ? pieces.reduce((reader, piece) => reader.add(sourceOf(piece)), new VtuReader(true)).build()
    : readByContent(sourceOf(content), true);
  const { data = [] } = raw;
  const datum = data.find((one) => one.name === name);
  if (!datum) {
    const names = data.map((one) => one.name);
    const listing =
      names.length > 0 ? `It has: ${names.join(", ")}.` : "It has none; Gmsh and VTU files can have them.";
    throw new InputError(`it has no field "${name}".${didYouMean(name, names)} ${listing}`);
  }
  if (raw.dimension !== dimension)
    throw new InputError(`its mesh is ${raw.dimension}D, and that of the problem is ${dimension}D`);
  if (!raw.nodes.every(Number.isFinite)) throw new InputError("a node has a coordinate that is not a finite number");

  const mesh = boxTreeOf({ dimension, nodes: asShared(raw.nodes), ...nodesOfCells(raw) });
  const { components, values, at } = datum;
  const { shape, entries } = entriesOf(components, dimension);
  const tables = entries.map((entry) => {
    const own = sharedFloat64(values.length / components);
    for (let k = 0; k < own.length; k++) own[k] = values[k * components + entry];
    return cellTable(mesh, own, at === "nodes");
  });
  return { shape, tables };
}
