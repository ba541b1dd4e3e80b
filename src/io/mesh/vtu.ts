import type { MeshDatum, RawMesh } from "../../mesh/raw-mesh.js";
import { range, remember } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { growingDoubles } from "../../support/growing.js";
import { readBytes, type Source } from "../input-file.js";
import { MeshCollector, nodeCountOf, type SimplexType, simplexType } from "./collector.js";
import { type OtherShape, refuseOtherShapes, type ShapeCodes, shapeWithCode } from "./other-shapes.js";
import { childrenOf, isNumeric, type Tag, VtkFile } from "./vtk-xml.js";

/** By VTK's code. A Lagrange cell has the order that its number of nodes tells. */
const SIMPLICES: readonly [codes: readonly number[], type: SimplexType][] = [
  [[1], simplexType(0)],
  [[3, 68], simplexType(1)],
  [[21, 68], simplexType(1, "01")],
  [[5, 69], simplexType(2)],
  [[22, 69], simplexType(2, "01 12 20")],
  [[10, 71], simplexType(3)],
  [[24, 71], simplexType(3, "01 12 20 03 13 23")],
];

const OTHER_SHAPES: ShapeCodes = {
  hexahedron: [11, 12, 25, 29, 72],
  prism: [13, 26, 32, 73],
  pyramid: [14, 27],
  polyhedral: [7, 42],
  quadrilateral: [8, 9, 23, 28, 70],
  "third- or higher-order": [68, 69, 71],
};

/** The names under which programs write the group of each cell. */
const TAG_ARRAYS =
  /^(region|gmsh:physical|CellEntityIds|medit:ref|cell_tags|MaterialIDs?|material(_?id)?|mat_id|.*:(ref|index|marker|tag))$/i;

/** The group of each cell: an array with a usual name, or else the only one of whole numbers, unless it numbers the cells. */
function tagsAmong(arrays: readonly Tag[], read: (array: Tag) => Float64Array): Float64Array | undefined {
  const named = arrays.find(({ attributes }) => TAG_ARRAYS.test(attributes.Name ?? ""));
  if (named) return read(named);
  const whole = arrays.filter(
    ({ attributes: { type = "", NumberOfComponents: width = "1" } }) => /Int/.test(type) && width === "1",
  );
  const tags = whole.length === 1 ? read(whole[0]) : undefined;
  return tags && 2 * new Set(tags).size <= tags.length ? tags : undefined;
}

/** Gathers the pieces of VTU files. */
export class VtuReader {
  private readonly collector = new MeshCollector();
  private readonly nodes = growingDoubles();
  private readonly otherShapes = new Set<OtherShape>();
  /** Each piece's arrays, with the dimension of each of its cells. */
  private readonly pieces: { data: MeshDatum[]; dimensions: Uint8Array }[] = [];
  /** The nodes of earlier pieces, by position. */
  private known?: Map<string, number>;

  constructor(private readonly withData: boolean) {}

  add(source: Source): this {
    const file = new VtkFile(readBytes(source));
    const [grid] = childrenOf(file.root, "UnstructuredGrid");
    if (!grid)
      throw new InputError(`this is a VTK file of the type ${file.root.attributes.type}, and not an unstructured grid`);
    for (const array of childrenOf(childrenOf(grid, "FieldData")[0], "DataArray").filter(isNumeric)) {
      // meshio keeps Gmsh's names so.
      const [tag, dimension, ...more] = file.numbers(array);
      if (array.attributes.Name && more.length === 0) this.collector.nameGroup(dimension, tag, array.attributes.Name);
    }
    const pieces = childrenOf(grid, "Piece");
    if (pieces.length > 1 && !this.withData) this.known ??= new Map();
    for (const piece of pieces) this.addPiece(file, piece);
    return this;
  }

  private addPiece(file: VtkFile, piece: Tag): void {
    const [pointCount, cellCount] = [piece.attributes.NumberOfPoints, piece.attributes.NumberOfCells].map(Number);
    const arraysIn = (section: string): Tag[] => childrenOf(childrenOf(piece, section)[0], "DataArray");
    const read = (array: Tag | undefined, what: string, length?: number): Float64Array => {
      if (!array) throw new InputError(`a piece has no ${what}`);
      const values = file.numbers(array);
      if (length !== undefined && values.length !== length)
        throw new InputError(`the array "${what}" has ${values.length} values, and not ${length}`);
      return values;
    };
    if (cellCount === 0) return;
    const ofCells = (name: string, length?: number): Float64Array =>
      read(
        arraysIn("Cells").find(({ attributes }) => attributes.Name === name),
        name,
        length,
      );
    const numbers = this.addPoints(read(arraysIn("Points")[0], "points", 3 * pointCount));
    const [connectivity, offsets, types] = [
      ofCells("connectivity"),
      ofCells("offsets", cellCount),
      ofCells("types", cellCount),
    ];
    const tags = this.withData
      ? undefined
      : tagsAmong(arraysIn("CellData"), (array) => read(array, array.attributes.Name ?? "", cellCount));

    const [nodes, dimensions] = [new Int32Array(10), new Uint8Array(cellCount)];
    for (let cell = 0, from = 0; cell < cellCount; from = offsets[cell++]) {
      const type = this.typeOf(types[cell], offsets[cell] - from);
      if (!type) continue;
      for (let k = 0; k < nodeCountOf(type); k++) {
        nodes[k] = numbers[connectivity[from + k]] ?? -1;
        if (nodes[k] < 0) throw new InputError(`cell ${cell} uses a point that the file does not list`);
      }
      this.collector.add(type, nodes, tags && Number.isInteger(tags[cell]) ? [tags[cell]] : []);
      dimensions[cell] = type.dimension;
    }

    const dataIn = (section: string, at: MeshDatum["at"], count: number): MeshDatum[] =>
      arraysIn(section)
        .filter(isNumeric)
        .map((array) => {
          const [name, components] = [array.attributes.Name ?? "", Number(array.attributes.NumberOfComponents ?? 1)];
          return { name, at, components, values: read(array, name, components * count) };
        });
    if (this.withData)
      this.pieces.push({
        dimensions,
        data: [...dataIn("PointData", "nodes", pointCount), ...dataIn("CellData", "cells", cellCount)],
      });
  }

  /** Returns the number of each. Pieces of a mesh share the points that are at the very same place. */
  private addPoints(points: Float64Array): Int32Array {
    const { nodes, known } = this;
    const first = nodes.extend(points.length) / 3;
    nodes.items.set(points, 3 * first);
    return new Int32Array(points.length / 3).map((_, k) =>
      known ? remember(known, `${points.subarray(3 * k, 3 * k + 3)}`, () => first + k) : first + k,
    );
  }

  private typeOf(code: number, width: number): SimplexType | undefined {
    for (const [codes, type] of SIMPLICES) if (codes.includes(code) && nodeCountOf(type) === width) return type;
    const shape = shapeWithCode(OTHER_SHAPES, code);
    if (!shape)
      throw new InputError(
        `a cell of VTK's type ${code} with ${width} points is not supported. Use triangles or tetrahedra of order 1 or 2`,
      );
    this.otherShapes.add(shape);
    return undefined;
  }

  build(): RawMesh {
    refuseOtherShapes(this.otherShapes);
    const mesh = this.collector.build(this.nodes.toArray());
    const data = (this.pieces[0]?.data ?? []).flatMap((datum): MeshDatum[] => {
      const { name, at, components } = datum;
      const values = growingDoubles();
      for (const { data, dimensions } of this.pieces) {
        const own = data.find((one) => one.name === name && one.at === at && one.components === components)?.values;
        if (!own) return [];
        for (const row of range(own.length / components)) {
          if (at === "cells" && dimensions[row] !== mesh.dimension) continue;
          const to = values.extend(components);
          for (let k = 0; k < components; k++) values.items[to + k] = own[row * components + k];
        }
      }
      return [{ ...datum, values: values.toArray() }];
    });
    return { ...mesh, data };
  }
}

export function readVtu(source: Source, withData: boolean): RawMesh {
  return new VtuReader(withData).add(source).build();
}
