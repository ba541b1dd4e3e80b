import type { RawMesh } from "../../mesh/import.js";
import { MeshCollector } from "./collector.js";
import { Cursor } from "./cursor.js";

interface ElementType {
  readonly dimension: number;
  /** For a second-order element, the edges that carry its further nodes. */
  readonly edges: readonly (readonly [number, number])[];
}

const ELEMENT_TYPES: Readonly<Record<number, ElementType>> = {
  15: { dimension: 0, edges: [] },
  1: { dimension: 1, edges: [] },
  2: { dimension: 2, edges: [] },
  4: { dimension: 3, edges: [] },
  8: { dimension: 1, edges: [[0, 1]] },
  9: {
    dimension: 2,
    edges: [
      [0, 1],
      [1, 2],
      [2, 0],
    ],
  },
  11: {
    dimension: 3,
    edges: [
      [0, 1],
      [1, 2],
      [2, 0],
      [3, 0],
      [3, 2],
      [3, 1],
    ],
  },
};

const OTHER_SHAPES: Readonly<Record<string, readonly number[]>> = {
  quadrilateral: [3, 10, 16],
  hexahedron: [5, 12, 17],
  prism: [6, 13, 18],
  pyramid: [7, 14, 19],
};

/** Reads the sections of a Gmsh 2.2 or 4.1 file. */
class GmshReader {
  private readonly cursor: Cursor;
  private readonly collector = new MeshCollector();
  private isVersion4 = false;
  private nodes = new Float64Array(0);
  private readonly nodeOfTag: number[] = [];
  /** By dimension and entity. */
  private readonly physicalTags = new Map<string, number[]>();
  private readonly elementNodes = new Int32Array(10);

  constructor(bytes: Buffer) {
    this.cursor = new Cursor(bytes);
  }

  read(): RawMesh {
    const { cursor } = this;
    const sections: Record<string, () => void> = {
      $MeshFormat: () => this.readFormat(),
      $PhysicalNames: () => this.readNames(),
      $Entities: () => this.readEntities(),
      $Nodes: () => (this.isVersion4 ? this.readNodeBlocks() : this.readNodeList()),
      $Elements: () => (this.isVersion4 ? this.readElementBlocks() : this.readElementList()),
      $PartitionedEntities: () => {
        throw cursor.error("the mesh is partitioned. Save it without partitions; patchfem makes its own");
      },
    };
    while (!cursor.atEnd) {
      const name = cursor.word();
      if (!name.startsWith("$"))
        throw cursor.error(`expected a section such as $Nodes but found "${name.slice(0, 40)}"`);
      const end = `$End${name.slice(1)}`;
      cursor.restOfLine();
      if (!sections[name]) cursor.skipPast(end);
      else {
        sections[name]();
        if (cursor.word() !== end) throw cursor.error(`expected ${end}; the section holds more than its counts say`);
      }
    }
    return this.collector.build(this.nodes);
  }

  private readFormat(): void {
    const { cursor } = this;
    const version = cursor.real();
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
      this.collector.nameGroup(cursor.textInteger(), cursor.textInteger(), cursor.restOfLine().replace(/^"|"$/g, ""));
    }
  }

  private readEntities(): void {
    const { cursor } = this;
    const integers = (): number[] => Array.from({ length: cursor.plausible(cursor.size()) }, () => cursor.integer());
    [0, 1, 2, 3]
      .map(() => cursor.plausible(cursor.size()))
      .forEach((count, dimension) => {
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

  private readNodeList(): void {
    const { cursor } = this;
    const count = cursor.plausible(cursor.textInteger());
    cursor.restOfLine();
    this.nodes = new Float64Array(3 * count);
    for (let node = 0; node < count; node++) {
      this.nodeOfTag[cursor.integer()] = node;
      this.readPosition(node);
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
    this.nodes = new Float64Array(3 * total);
    for (let block = 0, first = 0; block < blocks; block++) {
      const [dimension, , isParametric, count] = [
        cursor.integer(),
        cursor.integer(),
        cursor.integer(),
        cursor.plausible(cursor.size()),
      ];
      if (first + count > total) throw cursor.error(`there are more than the ${total} nodes that the header says`);
      for (let k = 0; k < count; k++) this.nodeOfTag[cursor.size()] = first + k;
      for (let k = 0; k < count; k++) {
        this.readPosition(first + k);
        for (let parameter = 0; isParametric && parameter < dimension; parameter++) cursor.real();
      }
      first += count;
    }
  }

  private elementType(code: number): ElementType {
    if (ELEMENT_TYPES[code]) return ELEMENT_TYPES[code];
    const shape = Object.keys(OTHER_SHAPES).find((name) => OTHER_SHAPES[name].includes(code));
    throw this.cursor.error(
      shape
        ? `the mesh has ${shape} elements, and only triangles and tetrahedra are supported. Remove Recombine from the .geo file and mesh again`
        : `Gmsh element type ${code} is not supported. Use triangles or tetrahedra of order 1 or 2`,
    );
  }

  private readElement({ dimension, edges }: ElementType, tags: readonly number[]): void {
    const { cursor, elementNodes } = this;
    for (let k = 0; k <= dimension + edges.length; k++) {
      const tag = this.isVersion4 ? cursor.size() : cursor.integer();
      if (this.nodeOfTag[tag] === undefined)
        throw cursor.error(`an element uses node ${tag}, which the file does not list`);
      elementNodes[k] = this.nodeOfTag[tag];
    }
    this.collector.add(dimension, elementNodes, tags, edges);
  }

  private readElementBlocks(): void {
    const { cursor } = this;
    for (let [blocks] = this.readCounts(); blocks > 0; blocks--) {
      const tags = this.physicalTags.get(`${cursor.integer()} ${cursor.integer()}`) ?? [];
      const type = this.elementType(cursor.integer());
      for (let left = cursor.plausible(cursor.size()); left > 0; left--) {
        cursor.size();
        this.readElement(type, tags);
      }
    }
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
        const physical = tagCount > 0 ? Math.abs(cursor.integer()) : 0;
        for (let other = 1; other < tagCount; other++) cursor.integer();
        this.readElement(type, physical === 0 ? [] : [physical]);
      }
    }
  }
}

export function readGmsh(bytes: Buffer): RawMesh {
  return new GmshReader(bytes).read();
}
