import type { RawMesh } from "../../mesh/import.js";
import { InputError } from "../../support/errors.js";
import type { Source } from "../input-file.js";
import { MeshCollector, type SimplexType, simplexType, unsupportedShape } from "./collector.js";
import { Cursor } from "./cursor.js";
import { NodeTags } from "./node-tags.js";

/** Quadrilaterals are read past, by their number of nodes: they may be only the faces of the cells to be named. */
type ElementType = SimplexType | number;

const ELEMENT_TYPES: Readonly<Record<number, ElementType>> = {
  15: simplexType(0),
  1: simplexType(1),
  2: simplexType(2),
  4: simplexType(3),
  8: simplexType(1, "01"),
  9: simplexType(2, "01 12 20"),
  11: simplexType(3, "01 12 20 30 32 31"),
  3: 4,
  10: 9,
  16: 8,
};

const OTHER_SHAPES: Readonly<Record<string, readonly number[]>> = {
  hexahedron: [5, 12, 17],
  prism: [6, 13, 18],
  pyramid: [7, 14, 19],
  "third- or higher-order": [20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 36, 37, 38, 42, 62, 71, 92, 93],
};

const nodeCountOf = (type: ElementType): number =>
  typeof type === "number" ? type : type.dimension + 1 + type.edges.length;

/** Nodes and elements are read so many at a time. */
const RUN_LENGTH = 4096;
/** Those of a second-order tetrahedron. */
const MAX_NODES = 10;

/** Reads the sections of a Gmsh 2.2 or 4.1 file. */
class GmshReader {
  private readonly cursor: Cursor;
  private readonly collector = new MeshCollector();
  private isVersion4 = false;
  private nodes = new Float64Array(0);
  private nodeTags = new NodeTags(0);
  private hasQuadrilaterals = false;
  private hasVolumes = false;
  /** By dimension and entity. */
  private readonly physicalTags = new Map<string, number[]>();
  /** By dimension and tag: the groups of format 2.2 that are numbered 0 or below. */
  private readonly literalTags = new Set<string>();
  private readonly elementNodes = new Int32Array(MAX_NODES);
  private readonly numbers = new Int32Array((MAX_NODES + 1) * RUN_LENGTH);

  constructor(source: Source) {
    this.cursor = new Cursor(source);
  }

  read(): RawMesh {
    const { cursor } = this;
    const sections: Record<string, () => void> = {
      $MeshFormat: () => this.readFormat(),
      $PhysicalNames: () => this.readNames(),
      $Entities: () => this.readEntities(),
      $Nodes: () => (this.isVersion4 ? this.readNodeBlocks() : this.readNodeList()),
      $ParametricNodes: () => this.readNodeList(true),
      $Elements: () => (this.isVersion4 ? this.readElementBlocks() : this.readElementList()),
      $PartitionedEntities: () => {
        throw cursor.error("the mesh is partitioned. Save it without partitions; patchfem makes its own");
      },
    };
    const seen = new Set<string>();
    while (!cursor.atEnd) {
      const name = cursor.word();
      if (!name.startsWith("$")) throw cursor.unexpected("a section such as $Nodes", name);
      if (seen.has(name) && (name === "$Nodes" || name === "$Elements"))
        throw cursor.error(`the file has a second ${name} section; keep one mesh in a file`);
      seen.add(name);
      const end = `$End${name.slice(1)}`;
      cursor.restOfLine();
      if (!sections[name]) {
        if (!cursor.skipPast(end)) throw cursor.truncated();
      } else {
        sections[name]();
        const found = cursor.word();
        if (found !== end) throw cursor.unexpected(`${end}, by the counts of the section,`, found);
      }
    }
    if (!seen.has("$Elements")) {
      throw new InputError(
        "the file ends too early, before any $Elements. It was cut off, or saved before meshing (gmsh -2, or gmsh -3)",
      );
    }
    if (this.hasQuadrilaterals) throw unsupportedShape("quadrilateral");
    const mesh = this.collector.build(this.nodes);
    if (this.hasVolumes && mesh.dimension === 2) {
      throw new InputError(
        "the geometry has a volume, but the file holds only surfaces. Add a Physical Volume and mesh with gmsh -3; " +
          "for a 2D problem, delete the volume",
      );
    }
    return mesh;
  }

  private readFormat(): void {
    const { cursor } = this;
    cursor.binary = undefined;
    const version = cursor.real();
    if (cursor.atEnd) throw cursor.truncated();
    this.isVersion4 = version === 4.1;
    if (!this.isVersion4 && Math.floor(version) !== 2) {
      throw cursor.error(
        `Gmsh format ${version.toFixed(1)} is not supported. Convert it: gmsh old.msh -save -format msh41 -o new.msh`,
      );
    }
    const [isBinary, sizeBytes] = [cursor.integer() === 1, cursor.integer()];
    cursor.restOfLine();
    if (!isBinary) return;
    cursor.binary = { littleEndian: true, sizeBytes };
    if (cursor.integer() !== 1) cursor.binary = { littleEndian: false, sizeBytes };
  }

  private readNames(): void {
    const { cursor } = this;
    for (let left = cursor.plausible(cursor.textInteger()); left > 0; left--) {
      const [dimension, tag] = [cursor.textInteger(), cursor.textInteger()];
      const name = cursor.restOfLine().replace(/^"|"$/g, "");
      if (tag === 0 || (tag < 0 && name === "")) this.literalTags.add(`${dimension} ${tag}`);
      if (tag > 0 || name !== "") this.collector.nameGroup(dimension, tag, name);
    }
  }

  private readEntities(): void {
    const { cursor } = this;
    const integers = (): number[] => Array.from({ length: cursor.plausible(cursor.size()) }, () => cursor.integer());
    [0, 1, 2, 3]
      .map(() => cursor.plausible(cursor.size()))
      .forEach((count, dimension) => {
        this.hasVolumes ||= dimension === 3 && count > 0;
        for (let left = count; left > 0; left--) {
          const tag = cursor.integer();
          for (let bound = dimension === 0 ? 3 : 6; bound > 0; bound--) cursor.real();
          // A negative physical tag only reverses the entity.
          this.physicalTags.set(`${dimension} ${tag}`, integers().map(Math.abs));
          if (dimension > 0) integers();
        }
      });
  }

  private readPosition(node: number): void {
    for (let axis = 0; axis < 3; axis++) this.nodes[3 * node + axis] = this.cursor.real();
  }

  private allocateNodes(count: number): void {
    this.nodes = new Float64Array(3 * this.cursor.plausible(count, 4));
    this.nodeTags = new NodeTags(count);
  }

  private tagNextNode(tag: number): void {
    if (!this.nodeTags.add(tag)) throw this.cursor.error(`two nodes have the tag ${tag}`);
  }

  private readNodeList(isParametric = false): void {
    const { cursor } = this;
    const count = cursor.textInteger();
    cursor.restOfLine();
    this.allocateNodes(count);
    for (let node = 0; node < count; node++) {
      this.tagNextNode(cursor.integer());
      this.readPosition(node);
      if (!isParametric) continue;
      const [dimension] = [cursor.integer(), cursor.integer()];
      for (let parameter = 0; dimension < 3 && parameter < dimension; parameter++) cursor.real();
    }
  }

  /** The header of $Nodes and of $Elements: the number of blocks and of items. */
  private readCounts(): [number, number] {
    const [blocks, items] = [0, 1, 2, 3].map(() => this.cursor.size());
    return [this.cursor.plausible(blocks), this.cursor.plausible(items)];
  }

  private readNodeBlocks(): void {
    const { cursor } = this;
    const [blocks, total] = this.readCounts();
    this.allocateNodes(total);
    for (let block = 0, first = 0; block < blocks; block++) {
      const [dimension, , isParametric, count] = [
        cursor.integer(),
        cursor.integer(),
        cursor.integer(),
        cursor.plausible(cursor.size()),
      ];
      if (first + count > total) throw cursor.error(`there are more than the ${total} nodes that the header says`);
      for (let left = count; left > 0; left -= RUN_LENGTH) {
        const [start, tags] = [cursor.position, this.numbers.subarray(0, Math.min(left, RUN_LENGTH))];
        if (cursor.smallSizes(tags) && this.nodeTags.addFollowing(tags)) continue;
        cursor.position = start;
        for (let k = 0; k < tags.length; k++) this.tagNextNode(cursor.size());
      }
      if (!isParametric) cursor.reals(this.nodes.subarray(3 * first, 3 * (first + count)));
      for (let k = 0; isParametric && k < count; k++) {
        this.readPosition(first + k);
        for (let parameter = 0; parameter < dimension; parameter++) cursor.real();
      }
      first += count;
    }
  }

  private elementType(code: number): ElementType {
    if (ELEMENT_TYPES[code]) return ELEMENT_TYPES[code];
    const shape = Object.keys(OTHER_SHAPES).find((name) => OTHER_SHAPES[name].includes(code));
    if (shape) throw unsupportedShape(shape);
    throw this.cursor.error(`Gmsh element type ${code} is not supported. Use triangles or tetrahedra of order 1 or 2`);
  }

  private readElement(type: ElementType, tags: readonly number[]): void {
    const { cursor, elementNodes } = this;
    const count = nodeCountOf(type);
    for (let k = 0; k < count; k++) {
      const tag = this.isVersion4 ? cursor.size() : cursor.integer();
      elementNodes[k] = this.nodeTags.nodeOf(tag);
      if (elementNodes[k] < 0) throw cursor.error(`an element uses node ${tag}, which the file does not list`);
    }
    if (typeof type === "number") this.hasQuadrilaterals = true;
    else this.collector.add(type, elementNodes, tags);
  }

  private readElementBlocks(): void {
    const { cursor } = this;
    const [blocks, total] = this.readCounts();
    for (let block = 0; block < blocks; block++) {
      const tags = this.physicalTags.get(`${cursor.integer()} ${cursor.integer()}`) ?? [];
      const type = this.elementType(cursor.integer());
      const width = nodeCountOf(type);
      if (typeof type !== "number") this.collector.expect(type, total);
      for (let left = cursor.plausible(cursor.size()); left > 0; left -= RUN_LENGTH) {
        const [start, count] = [cursor.position, Math.min(left, RUN_LENGTH)];
        const rows = this.numbers.subarray(0, count * (width + 1));
        if (typeof type !== "number" && cursor.smallSizes(rows) && this.nodeTags.toNodes(rows, width)) {
          this.collector.add(type, rows, tags, count);
          continue;
        }
        // One by one, an error can name its line.
        cursor.position = start;
        for (let k = 0; k < count; k++) {
          cursor.size();
          this.readElement(type, tags);
        }
      }
    }
  }

  /** 0 is no group, and a minus only reverses the element, unless $PhysicalNames declares that very number. */
  private groupsOf(type: ElementType, physical: number): number[] {
    if (physical > 0) return [physical];
    if (typeof type !== "number" && this.literalTags.has(`${type.dimension} ${physical}`)) return [physical];
    return physical === 0 ? [] : [-physical];
  }

  private readElementList(): void {
    const { cursor } = this;
    let left = cursor.plausible(cursor.textInteger());
    cursor.restOfLine();
    while (left > 0) {
      // In binary, a run of elements shares one header; in text, each has its own, after its number.
      if (!cursor.binary) cursor.integer();
      const type = this.elementType(cursor.integer());
      const run = cursor.binary ? cursor.plausible(cursor.integer()) : 1;
      const tagCount = cursor.plausible(cursor.integer());
      for (let k = 0; k < run; k++, left--) {
        if (cursor.binary) cursor.integer();
        const physical = tagCount > 0 ? cursor.integer() : undefined;
        for (let other = 1; other < tagCount; other++) cursor.integer();
        this.readElement(type, physical === undefined ? [] : this.groupsOf(type, physical));
      }
    }
  }
}

export function readGmsh(source: Source): RawMesh {
  return new GmshReader(source).read();
}
