import type { Group } from "../../mesh/mesh.js";
import type { RawMesh } from "../../mesh/raw-mesh.js";
import { InputError } from "../../support/errors.js";
import type { Source } from "../input-file.js";
import { MeshCollector, nodeCountOf, type SimplexType, simplexType } from "./collector.js";
import { Cursor } from "./cursor.js";
import { GmshData } from "./gmsh-data.js";
import { GmshNodes, RUN_LENGTH, readCounts } from "./gmsh-nodes.js";
import { type ShapeCodes, shapeWithCode, unsupportedShape } from "./other-shapes.js";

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

const OTHER_SHAPES: ShapeCodes = {
  hexahedron: [5, 12, 17],
  prism: [6, 13, 18],
  pyramid: [7, 14, 19],
  "third- or higher-order": [20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 36, 37, 38, 42, 62, 71, 92, 93],
};

const widthOf = (type: ElementType): number => (typeof type === "number" ? type : nodeCountOf(type));

/** Those of a second-order tetrahedron. */
const MAX_NODES = 10;

/** Reads the sections of a Gmsh 2.2 or 4.1 file. */
class GmshReader {
  private readonly cursor: Cursor;
  private readonly collector = new MeshCollector();
  private isVersion4 = false;
  private readonly nodes: GmshNodes;
  private readonly periodic: Group[] = [];
  /** The partitions that have elements in the file, and how many the mesh has. */
  private readonly partitions = { found: new Set<number>(), count: 0, ofEntity: new Map<string, number>() };
  private hasQuadrilaterals = false;
  private hasVolumes = false;
  /** By dimension and entity. */
  private readonly physicalTags = new Map<string, number[]>();
  /** By dimension and tag: the groups of format 2.2 that are numbered 0 or below. */
  private readonly literalTags = new Set<string>();
  private readonly elementNodes = new Int32Array(MAX_NODES);
  private readonly numbers = new Int32Array((MAX_NODES + 1) * RUN_LENGTH);

  constructor(
    source: Source,
    private readonly data?: GmshData,
  ) {
    this.cursor = new Cursor(source);
    this.nodes = new GmshNodes(this.cursor);
  }

  read(): RawMesh {
    const { cursor, data, nodes, partitions } = this;
    const sections: Record<string, () => void> = {
      $MeshFormat: () => this.readFormat(),
      $PhysicalNames: () => this.readNames(),
      $Entities: () => this.readEntities(),
      $Nodes: () => (this.isVersion4 ? nodes.readBlocks() : nodes.readList()),
      $ParametricNodes: () => nodes.readList(true),
      $Elements: () => (this.isVersion4 ? this.readElementBlocks() : this.readElementList()),
      $PartitionedEntities: () => this.readPartitions(),
      $Periodic: () => this.readPeriodic(),
      ...(data && {
        $NodeData: () => data.read(cursor, "nodes", nodes.tags),
        $ElementData: () => data.read(cursor, "cells", nodes.tags),
      }),
    };
    const seen = new Set<string>();
    while (!cursor.atEnd) {
      const name = cursor.word();
      if (!name.startsWith("$")) throw cursor.unexpected("a section such as $Nodes", name);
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
    if (partitions.found.size > 0 && partitions.found.size < partitions.count)
      throw new InputError(
        `the file holds only ${partitions.found.size} of the mesh's ${partitions.count} partitions. Save them in one file, without -part_split`,
      );
    const mesh = this.collector.build(nodes.coordinates);
    if (this.hasVolumes && mesh.dimension === 2) {
      throw new InputError(
        "the geometry has a volume, but the file holds only surfaces. Add a Physical Volume and mesh with gmsh -3; " +
          "for a 2D problem, delete the volume",
      );
    }
    const periodic = this.periodic.filter(({ tag }) => tag === mesh.dimension - 1);
    return { ...mesh, periodic, data: data?.on(mesh) };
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

  private integers(): number[] {
    return Array.from({ length: this.cursor.plausible(this.cursor.size()) }, () => this.cursor.integer());
  }

  private readPartitions(): void {
    const { cursor } = this;
    this.partitions.count = cursor.size();
    for (let ghosts = 2 * cursor.plausible(cursor.size()); ghosts > 0; ghosts--) cursor.integer();
    this.readEntities(true);
  }

  private readEntities(arePartitioned = false): void {
    const { cursor } = this;
    [0, 1, 2, 3]
      .map(() => cursor.plausible(cursor.size()))
      .forEach((count, dimension) => {
        this.hasVolumes ||= dimension === 3 && count > 0;
        for (let left = count; left > 0; left--) {
          const key = `${dimension} ${cursor.integer()}`;
          const [parentDimension] = arePartitioned ? [cursor.integer(), cursor.integer()] : [dimension];
          const partitions = arePartitioned ? this.integers() : [];
          if (partitions.length === 1) this.partitions.ofEntity.set(key, partitions[0]);
          for (let bound = dimension === 0 ? 3 : 6; bound > 0; bound--) cursor.real();
          // A negative physical tag only reverses the entity.
          const tags = this.integers().map(Math.abs);
          // The border between two partitions lists the groups of what it cuts.
          this.physicalTags.set(key, parentDimension === dimension ? tags : []);
          if (dimension > 0) this.integers();
        }
      });
  }

  /** Notes the nodes on both sides of each link, under the link's dimension. */
  private readPeriodic(): void {
    const { cursor, isVersion4 } = this;
    const { binary } = cursor;
    if (!isVersion4) cursor.binary = undefined;
    for (let links = cursor.plausible(cursor.size()); links > 0; links--) {
      const [dimension] = [cursor.integer(), cursor.integer(), cursor.integer()];
      if (isVersion4) for (let entries = cursor.plausible(cursor.size()); entries > 0; entries--) cursor.real();
      else if (!cursor.atNumber) cursor.restOfLine();
      const nodes = Int32Array.from({ length: cursor.plausible(2 * cursor.size()) }, () =>
        this.nodes.tags.nodeOf(cursor.size()),
      );
      for (const side of [0, 1])
        this.periodic.push({
          tag: dimension,
          name: null,
          members: nodes.filter((node, k) => node >= 0 && k % 2 === side),
        });
    }
    cursor.binary = binary;
  }

  private elementType(code: number): ElementType {
    if (ELEMENT_TYPES[code]) return ELEMENT_TYPES[code];
    const shape = shapeWithCode(OTHER_SHAPES, code);
    if (shape) throw unsupportedShape(shape);
    throw this.cursor.error(`Gmsh element type ${code} is not supported. Use triangles or tetrahedra of order 1 or 2`);
  }

  private readElement(own: number, type: ElementType, tags: readonly number[]): void {
    const { cursor, elementNodes } = this;
    const count = widthOf(type);
    for (let k = 0; k < count; k++) {
      const tag = this.isVersion4 ? cursor.size() : cursor.integer();
      elementNodes[k] = this.nodes.tags.nodeOf(tag);
      if (elementNodes[k] < 0) throw cursor.error(`an element uses node ${tag}, which the file does not list`);
    }
    if (typeof type === "number") this.hasQuadrilaterals = true;
    else {
      this.data?.noteElement(own, type.dimension);
      this.collector.add(type, elementNodes, tags);
    }
  }

  private readElementBlocks(): void {
    const { cursor } = this;
    const [blocks, total] = readCounts(cursor);
    for (let block = 0; block < blocks; block++) {
      const entity = `${cursor.integer()} ${cursor.integer()}`;
      const [tags = [], partition] = [this.physicalTags.get(entity), this.partitions.ofEntity.get(entity)];
      if (partition !== undefined) this.partitions.found.add(partition);
      const type = this.elementType(cursor.integer());
      const width = widthOf(type);
      if (typeof type !== "number") this.collector.expect(type, total);
      for (let left = cursor.plausible(cursor.size()); left > 0; left -= RUN_LENGTH) {
        const [start, count] = [cursor.position, Math.min(left, RUN_LENGTH)];
        const rows = this.numbers.subarray(0, count * (width + 1));
        if (typeof type !== "number" && !this.data && cursor.smallSizes(rows) && this.nodes.tags.toNodes(rows, width)) {
          this.collector.add(type, rows, tags, count);
          continue;
        }
        // One by one, an error can name its line.
        cursor.position = start;
        for (let k = 0; k < count; k++) this.readElement(cursor.size(), type, tags);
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
      let own = cursor.binary ? 0 : cursor.integer();
      const type = this.elementType(cursor.integer());
      const run = cursor.binary ? cursor.plausible(cursor.integer()) : 1;
      const tagCount = cursor.plausible(cursor.integer());
      for (let k = 0; k < run; k++, left--) {
        if (cursor.binary) own = cursor.integer();
        const physical = tagCount > 0 ? cursor.integer() : undefined;
        for (let other = 1; other < tagCount; other++) cursor.integer();
        this.readElement(own, type, physical === undefined ? [] : this.groupsOf(type, physical));
      }
    }
  }
}

export function readGmsh(source: Source, withData: boolean): RawMesh {
  return new GmshReader(source, withData ? new GmshData() : undefined).read();
}
