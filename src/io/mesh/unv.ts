import type { RawMesh } from "../../mesh/raw-mesh.js";
import { range } from "../../support/arrays.js";
import type { Source } from "../input-file.js";
import { MeshCollector, nodeCountOf, type SimplexType, simplexType } from "./collector.js";
import { Cursor } from "./cursor.js";
import { type OtherShape, refuseOtherShapes, type ShapeCodes, shapeWithCode } from "./other-shapes.js";
import { TaggedMesh } from "./tagged.js";

/** The descriptors of each simplex, and where its nodes stand in the file: a middle node comes between its corners. */
const SIMPLICES: readonly { codes: readonly number[]; type: SimplexType; order?: readonly number[] }[] = [
  { codes: [161], type: simplexType(0) },
  { codes: [11, 21], type: simplexType(1) },
  { codes: [22, 24], type: simplexType(1, "01"), order: [0, 2, 1] },
  { codes: [41, 51, 61, 74, 81, 91], type: simplexType(2) },
  { codes: [42, 52, 62, 72, 82, 92], type: simplexType(2, "01 12 20"), order: [0, 2, 4, 1, 3, 5] },
  { codes: [111], type: simplexType(3) },
  { codes: [118], type: simplexType(3, "01 12 20 03 13 23"), order: [0, 2, 4, 9, 1, 3, 5, 6, 7, 8] },
];

const OTHER_SHAPES: ShapeCodes = {
  hexahedron: [115, 116, 117],
  prism: [112, 113, 114],
  pyramid: [119, 312],
  quadrilateral: [44, 45, 54, 55, 64, 65, 71, 75, 84, 85, 94, 95],
};

/** Rods and beams have a line about their cross-section. */
const LAST_BEAM = 32;
/** The codes for the kinds of a group's members. */
const [NODE, ELEMENT] = [7, 8];

/** Reads the I-DEAS universal format, as Salome writes it: datasets between lines of −1. */
class UnvReader {
  private readonly cursor: Cursor;
  private readonly collector = new MeshCollector();
  private readonly mesh = new TaggedMesh(this.collector, (cause) => this.cursor.error(cause));
  private readonly otherShapes = new Set<OtherShape>();

  constructor(source: Source) {
    this.cursor = new Cursor(source);
  }

  read(): RawMesh {
    const { cursor } = this;
    while (!cursor.atEnd) {
      if (cursor.line() !== "-1") throw cursor.errorInLine("expected the -1 that starts a dataset");
      const dataset = Number.parseInt(cursor.line(), 10);
      const readRecord = this.readerOf(dataset);
      if (!readRecord) while (cursor.line() !== "-1");
      else for (let first = cursor.integer(); first !== -1; first = cursor.integer()) readRecord(first);
    }
    refuseOtherShapes(this.otherShapes);
    return this.collector.build(this.mesh.coordinates.toArray());
  }

  private readerOf(dataset: number): ((first: number) => void) | undefined {
    if (dataset === 2411 || dataset === 781) return (tag) => this.readNode(tag);
    if (dataset === 2412) return (tag) => this.readElement(tag);
    return [2435, 2452, 2467, 2477].includes(dataset) ? () => this.readGroup() : undefined;
  }

  private integers(count: number): number[] {
    return range(this.cursor.plausible(count)).map(() => this.cursor.integer());
  }

  private readNode(tag: number): void {
    this.integers(3);
    this.mesh.addNode(
      tag,
      range(3).map(() => this.cursor.real()),
    );
  }

  private readElement(tag: number): void {
    const [code, , , , count] = this.integers(5);
    if (code <= LAST_BEAM) this.integers(3);
    const nodes = this.integers(count);
    const { type, order } = SIMPLICES.find(({ codes }) => codes.includes(code)) ?? {};
    const shape = shapeWithCode(OTHER_SHAPES, code);
    if (shape) this.otherShapes.add(shape);
    else if (!type)
      throw this.cursor.error(`the element type ${code} is not supported. Use triangles or tetrahedra of order 1 or 2`);
    else if (count !== nodeCountOf(type)) throw this.cursor.error(`an element of type ${code} has ${count} nodes`);
    this.mesh.addElement(tag, type, order?.map((k) => nodes[k]) ?? nodes);
  }

  private readGroup(): void {
    const { cursor, mesh, collector } = this;
    const count = this.integers(7)[6];
    cursor.restOfLine();
    const name = cursor.restOfLine();
    const [nodes, elements]: number[][] = [[], []];
    for (let left = cursor.plausible(count, 4); left > 0; left--) {
      const [kind, tag] = this.integers(4);
      if (kind === ELEMENT) elements.push(tag);
      else if (kind === NODE) nodes.push(mesh.nodeOf(tag));
    }
    // Gmsh lists the elements of a group of points, and writes none.
    if (elements.some((tag) => mesh.has("element", tag))) for (const tag of elements) mesh.enlist(tag, name);
    if (nodes.length > 0)
      collector.nodeSets.push({ tag: collector.tagFor(name), name, members: Int32Array.from(nodes) });
  }
}

export function readUnv(source: Source): RawMesh {
  return new UnvReader(source).read();
}
