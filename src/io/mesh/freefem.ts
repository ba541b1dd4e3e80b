import type { RawMesh } from "../../mesh/raw-mesh.js";
import type { Source } from "../input-file.js";
import { MeshCollector, simplexType } from "./collector.js";
import { Cursor } from "./cursor.js";
import { readLabelledSimplices, readLabelledVertices } from "./labelled.js";

/** Reads what FreeFEM's `savemesh` writes: three counts, then the vertices, the cells and the boundary facets. */
export function readFreeFem(source: Source): RawMesh {
  const cursor = new Cursor(source);
  const collector = new MeshCollector();
  const [vertices, cells, facets] = [cursor.integer(), cursor.integer(), cursor.integer()];
  // Nothing but the length of its lines tells a 2D file from a 3D one. Each line ends with a label.
  const axes = cursor.wordsOnNextLine() - 1;
  if (axes !== 2 && axes !== 3) throw cursor.error("expected a FreeFEM vertex: two or three coordinates and a label");
  const nodes = readLabelledVertices(cursor, vertices, axes);
  const dimension = cursor.wordsOnNextLine() - 2;
  if (dimension < 2 || dimension > axes)
    throw cursor.error("expected a FreeFEM cell: the vertices of a triangle or a tetrahedron, and a label");
  readLabelledSimplices(cursor, collector, simplexType(dimension), cells, vertices);
  readLabelledSimplices(cursor, collector, simplexType(dimension - 1), facets, vertices);
  if (!cursor.atEnd) throw cursor.error("the file holds more than the counts on its first line say");
  return collector.build(nodes);
}
