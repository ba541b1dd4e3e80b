import type { RawMesh } from "../../mesh/import.js";
import type { Source } from "../input-file.js";
import { MeshCollector, type SimplexType, simplexType, unsupportedShape } from "./collector.js";
import { Cursor } from "./cursor.js";
import { readLabelledSimplices, readLabelledVertices } from "./labelled.js";

const SIMPLICES = new Map<string, SimplexType>([
  ["edges", simplexType(1)],
  ["triangles", simplexType(2)],
  ["tetrahedra", simplexType(3)],
  ["edgesp2", simplexType(1, "01")],
  ["trianglesp2", simplexType(2, "01 12 20")],
  ["tetrahedrap2", simplexType(3, "01 12 20 03 13 23")],
]);

/** Keywords of other cells. Solids come first, since their faces are listed too. */
const OTHER_SHAPES: readonly [RegExp, string][] = [
  [/^hexa(h?edra)/, "hexahedron"],
  [/^(prisms|pentahedra)/, "prism"],
  [/^pyramids/, "pyramid"],
  [/^quadrilaterals/, "quadrilateral"],
  [/^(triangles|tetrahedra)p[3-9]/, "third- or higher-order"],
];

/** Reads an ASCII Medit file. Sections that hold no cells or facets, such as Corners and Normals, are passed over. */
export function readMedit(source: Source): RawMesh {
  const cursor = new Cursor(source, { hasComments: true });
  const collector = new MeshCollector();
  const otherShapes = new Set<string>();
  let axes = 0;
  let nodes: Float64Array | undefined;
  const nextKeyword = (): string => {
    if (cursor.atEnd) throw cursor.error('the file ends too early, without "End". If it is whole, add that line');
    return cursor.word().toLowerCase();
  };
  for (let keyword = nextKeyword(); keyword !== "end"; keyword = nextKeyword()) {
    const type = SIMPLICES.get(keyword);
    if (keyword === "dimension") axes = cursor.integer();
    else if (keyword === "vertices") {
      if (axes !== 2 && axes !== 3) throw cursor.error('"Dimension 2" or "Dimension 3" must come before the vertices');
      if (nodes) throw cursor.error("the file lists its vertices twice; keep one mesh in a file");
      nodes = readLabelledVertices(cursor, cursor.integer(), axes);
    } else if (type) {
      if (!nodes) throw cursor.error("the vertices must come before the elements");
      readLabelledSimplices(cursor, collector, type, cursor.integer(), nodes.length / 3);
    } else {
      const shape = OTHER_SHAPES.find(([pattern]) => pattern.test(keyword));
      if (shape && cursor.integer() > 0) otherShapes.add(shape[1]);
      cursor.skipNumbers();
      continue;
    }
    if (cursor.atNumber) throw cursor.error(`the section "${keyword}" holds more than its count says`);
  }
  for (const [, shape] of OTHER_SHAPES) if (otherShapes.has(shape)) throw unsupportedShape(shape);
  return collector.build(nodes ?? new Float64Array(0));
}
