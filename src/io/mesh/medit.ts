import type { RawMesh } from "../../mesh/raw-mesh.js";
import { readBytes, type Source } from "../input-file.js";
import { MeshCollector, type SimplexType, simplexType } from "./collector.js";
import { Cursor } from "./cursor.js";
import { readLabelledSimplices, readLabelledVertices } from "./labelled.js";
import { type OtherShape, refuseOtherShapes } from "./other-shapes.js";

const SIMPLICES = new Map<string, SimplexType>([
  ["edges", simplexType(1)],
  ["triangles", simplexType(2)],
  ["tetrahedra", simplexType(3)],
  ["edgesp2", simplexType(1, "01")],
  ["trianglesp2", simplexType(2, "01 12 20")],
  ["tetrahedrap2", simplexType(3, "01 12 20 03 13 23")],
]);

/** Keywords of other cells. */
const OTHER_SHAPES: readonly [RegExp, OtherShape][] = [
  [/^hexa(h?edra)/, "hexahedron"],
  [/^(prisms|pentahedra)/, "prism"],
  [/^pyramids/, "pyramid"],
  [/^quadrilaterals/, "quadrilateral"],
  [/^(triangles|tetrahedra)p[3-9]/, "third- or higher-order"],
];

/** What the sections of a file add up to. */
class Sections {
  private readonly collector = new MeshCollector();
  private readonly otherShapes = new Set<OtherShape>();
  private axes = 0;
  private nodes?: Float64Array;

  constructor(private readonly cursor: Cursor) {}

  /** Returns whether it has read the whole section. Those without cells or facets, such as Corners and Normals, it leaves. */
  read(keyword: string): boolean {
    const { cursor, axes, nodes } = this;
    const type = SIMPLICES.get(keyword);
    if (keyword === "dimension") this.axes = cursor.integer();
    else if (keyword === "vertices") {
      if (axes !== 2 && axes !== 3) throw cursor.error('"Dimension 2" or "Dimension 3" must come before the vertices');
      if (nodes) throw cursor.error("the file lists its vertices twice; keep one mesh in a file");
      this.nodes = readLabelledVertices(cursor, cursor.integer(), axes);
    } else if (type) {
      if (!nodes) throw cursor.error("the vertices must come before the elements");
      readLabelledSimplices(cursor, this.collector, type, cursor.integer(), nodes.length / 3);
    } else {
      const shape = OTHER_SHAPES.find(([pattern]) => pattern.test(keyword));
      if (shape && cursor.integer() > 0) this.otherShapes.add(shape[1]);
      return false;
    }
    return true;
  }

  build(): RawMesh {
    refuseOtherShapes(this.otherShapes);
    return this.collector.build(this.nodes ?? new Float64Array(0));
  }
}

export function readMedit(source: Source): RawMesh {
  const cursor = new Cursor(source, { hasComments: true });
  const sections = new Sections(cursor);
  for (;;) {
    if (cursor.atEnd) throw cursor.error('the file ends too early, without "End". If it is whole, add that line');
    const keyword = cursor.word().toLowerCase();
    if (keyword === "end") return sections.build();
    if (!sections.read(keyword)) cursor.skipNumbers();
    else if (cursor.atNumber) throw cursor.error(`the section "${keyword}" holds more than its count says`);
  }
}

/** The codes that stand for keywords in a binary file. */
const KEYWORDS: Readonly<Record<number, string>> = {
  3: "dimension",
  4: "vertices",
  5: "edges",
  6: "triangles",
  7: "quadrilaterals",
  8: "tetrahedra",
  9: "prisms",
  10: "hexahedra",
  24: "trianglesp2",
  25: "edgesp2",
  27: "quadrilateralsq2",
  30: "tetrahedrap2",
  33: "hexahedraq2",
  49: "pyramids",
  54: "end",
};

/** Reads a .meshb file. Each section says where the next one starts. */
export function readBinaryMedit(source: Source): RawMesh {
  const cursor = new Cursor(source);
  const littleEndian = readBytes(source, 1)[0] === 1;
  cursor.binary = { littleEndian, sizeBytes: 4 };
  const [, version] = [cursor.integer(), cursor.integer()];
  if (version < 1 || version > 4) throw cursor.error(`Medit's binary version ${version} is not supported`);
  const ofHeaders = { littleEndian, sizeBytes: version >= 3 ? 8 : 4 };
  const sections = new Sections(cursor);
  for (;;) {
    cursor.binary = ofHeaders;
    const keyword = KEYWORDS[cursor.integer()] ?? "";
    if (keyword === "end") return sections.build();
    const next = cursor.size();
    if (next < cursor.position) throw cursor.error("a section does not say where the next one starts");
    if (next > source.length) throw cursor.truncated();
    if (keyword !== "dimension")
      cursor.binary = { ...ofHeaders, hasLongIntegers: version === 4, hasSingles: version === 1 };
    if (sections.read(keyword) && cursor.position !== next)
      throw cursor.error(`the section "${keyword}" does not hold what its count says`);
    cursor.position = next;
  }
}
