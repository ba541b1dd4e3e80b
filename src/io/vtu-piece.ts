import { endianness } from "node:os";
import { type Subdomain, subdomainTask } from "../domain/subdomain.js";
import { shapeEvaluator } from "../fem/element.js";
import { type Component, type SpaceSpec, scalarSpec } from "../fem/macro-element.js";
import type { Field, Space } from "../fem/space.js";
import { Simplex } from "../mesh/simplex.js";
import { cornersOf } from "../mesh/topology.js";
import { writeWhole } from "./files.js";

export interface PieceParameters {
  /** The file of each piece. */
  readonly files: readonly string[];
  readonly element: "P1" | "P2";
  /** The names of the inputs, each a set of fields. */
  readonly inputs: readonly string[];
  /** A tag for each coarse cell. */
  readonly regions?: Int32Array;
}

interface DataArray {
  readonly name: string;
  readonly components: number;
  readonly values: Float64Array | Int32Array | Uint8Array;
}

export const FILE_ATTRIBUTES = `version="1.0" byte_order="${endianness() === "LE" ? "Little" : "Big"}Endian" header_type="UInt64"`;

/** VTK's cell types, and the nodes of each as masks of corners. */
const CELL_TYPES = {
  P1: { 2: { type: 5, nodes: [1, 2, 4] }, 3: { type: 10, nodes: [1, 2, 4, 8] } },
  P2: { 2: { type: 22, nodes: [1, 2, 4, 3, 6, 5] }, 3: { type: 24, nodes: [1, 2, 4, 8, 3, 6, 5, 9, 10, 12] } },
};

/** ParaView takes an array as a vector only if it has three components. */
export function writtenComponents(components: number): number {
  return components === 2 ? 3 : components;
}

/** Turns `count` consecutive runs of values into tuples. */
function interleave(values: Float64Array, count: number): Float64Array {
  const width = writtenComponents(count);
  const length = values.length / count;
  const tuples = new Float64Array(width * length);
  for (let c = 0; c < count; c++) for (let i = 0; i < length; i++) tuples[i * width + c] = values[c * length + i];
  return tuples;
}

function pointsOf(piece: Subdomain, { macro, unknowns, size }: Space): Float64Array {
  const points = new Float64Array(3 * size);
  const { refined } = macro.components[0];
  for (let cell = 0; cell < piece.cells.length; cell++) {
    for (let node = 0; node < macro.size; node++)
      refined.position(piece.mesh, piece.cells[cell], node, points, 3 * unknowns[cell * macro.size + node]);
  }
  return points;
}

/** The fine cells, each with positive orientation. */
function cellsOf(piece: Subdomain, { macro, unknowns }: Space, element: "P1" | "P2"): DataArray[] {
  const { dimension, cellCount, shapeStart, points, cells } = macro.lattice;
  const { type, nodes } = CELL_TYPES[element][dimension as 2 | 3];
  const mirror = (mask: number): number => (mask & ~3) | ((mask & 1) << 1) | ((mask & 2) >> 1);
  const [straight, mirrored] = [nodes, nodes.map(mirror)].map((masks) =>
    masks.map((mask) => macro.components[0].refined.element.nodes.indexOf(mask)),
  );
  const simplex = new Simplex(dimension);
  const inReference = Float64Array.from(points.filter((_, k) => k % (dimension + 1) > 0));
  const shapeSigns = shapeStart
    .slice(0, -1)
    .map((first) => simplex.setCorners(inReference, cells, first * (dimension + 1)).determinant);
  const count = piece.cells.length * cellCount;
  const connectivity = new Int32Array(count * nodes.length);
  for (let cell = 0, at = 0; cell < piece.cells.length; cell++) {
    const { determinant } = simplex.setCell(piece.mesh, piece.cells[cell]);
    for (let shape = 0; shape < shapeSigns.length; shape++) {
      const order = determinant * shapeSigns[shape] > 0 ? straight : mirrored;
      for (let fine = shapeStart[shape]; fine < shapeStart[shape + 1]; fine++) {
        for (let k = 0; k < order.length; k++)
          connectivity[at++] = unknowns[cell * macro.size + macro.cellUnknowns[fine * order.length + order[k]]];
      }
    }
  }
  return [
    { name: "connectivity", components: 1, values: connectivity },
    { name: "offsets", components: 1, values: new Int32Array(count).map((_, k) => (k + 1) * nodes.length) },
    { name: "types", components: 1, values: new Uint8Array(count).fill(type) },
  ];
}

/** A scalar component that jumps between cells, at the nodes: the mean of its values in the cells around each. */
function meanAtNodes(
  values: Float64Array,
  space: Space,
  { refined, localOffset }: Component,
  nodes: Space,
): Float64Array {
  const { macro } = space;
  const { localSize, lattice, cellUnknowns, components } = nodes.macro;
  const evaluate = shapeEvaluator(refined.element);
  const shapesAtNode = components[0].refined.element.nodes.map((mask) => {
    const shapes = new Float64Array(refined.element.nodes.length);
    evaluate(
      new Float64Array(4).map((_, corner) => ((mask >> corner) & 1) / cornersOf(mask).length),
      0,
      shapes,
    );
    return shapes;
  });
  const [sums, counts] = [new Float64Array(nodes.size), new Int32Array(nodes.size)];
  for (let cell = 0; cell < space.topology.cellCount; cell++) {
    for (let k = 0; k < lattice.cellCount * localSize; k++) {
      const node = nodes.unknowns[cell * nodes.macro.size + cellUnknowns[k]];
      const first = Math.floor(k / localSize) * macro.localSize + localOffset;
      const shapes = shapesAtNode[k % localSize];
      for (let j = 0; j < shapes.length; j++)
        sums[node] += shapes[j] * values[space.unknowns[cell * macro.size + macro.cellUnknowns[first + j]]];
      counts[node]++;
    }
  }
  return sums.map((sum, node) => sum / counts[node]);
}

function pointDataOf(piece: Subdomain, input: string, nodes: Space, element: "P1" | "P2"): DataArray[] {
  const field = piece.read(input);
  const spec: SpaceSpec = { ...field.spec, fields: field.spec.fields.map((one) => ({ ...one, element })) };
  const values = field.spec.fields.every((one) => one.element === element)
    ? field.values
    : piece.interpolate(field, spec);
  const space = piece.space(field.spec);
  space.macro.components.forEach((component, c) => {
    if (component.refined.element.jumps) values.set(meanAtNodes(field.values, space, component, nodes), c * nodes.size);
  });
  let at = 0;
  return spec.fields.map(({ name, components }) => {
    at += components * nodes.size;
    return {
      name,
      components: writtenComponents(components),
      values: interleave(values.subarray(at - components * nodes.size, at), components),
    };
  });
}

/** A scalar that is constant on each fine cell. */
function cellDataOf(piece: Subdomain, { spec, values }: Field): DataArray {
  const { macro, unknowns } = piece.space(spec);
  const inOrder = Float64Array.from(
    unknowns,
    (_, k) => values[unknowns[k - (k % macro.size) + macro.cellUnknowns[k % macro.size]]],
  );
  return { name: spec.fields[0].name, components: 1, values: inOrder };
}

function writeGrid(
  file: string,
  sections: Readonly<Record<"Points" | "Cells" | "PointData" | "CellData", readonly DataArray[]>>,
): void {
  const blocks: NodeJS.ArrayBufferView[] = [];
  // The blocks are stored last to first. meshio renumbers the offsets in that order, and finds each tag as the first
  // with its offset: a renumbered tag must not stand before one that is still to come.
  let offset = Object.values(sections)
    .flat()
    .reduce((total, { values }) => total + 8 + values.byteLength, 0);
  const describe = ({ name, components, values }: DataArray): string => {
    const type = values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";
    const width = components > 1 ? ` NumberOfComponents="${components}"` : "";
    blocks.unshift(BigUint64Array.of(BigInt(values.byteLength)), values);
    offset -= 8 + values.byteLength;
    return `<DataArray type="${type}" Name="${name}"${width} format="appended" offset="${offset}"/>\n`;
  };
  const body = Object.entries(sections).map(([tag, arrays]) => `<${tag}>\n${arrays.map(describe).join("")}</${tag}>\n`);
  const head =
    `<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" ${FILE_ATTRIBUTES}>\n<UnstructuredGrid>\n` +
    `<Piece NumberOfPoints="${sections.Points[0].values.length / 3}" NumberOfCells="${sections.Cells[2].values.length}">\n` +
    `${body.join("")}</Piece>\n</UnstructuredGrid>\n<AppendedData encoding="raw">\n_`;
  writeWhole(file, head, ...blocks, "\n</AppendedData>\n</VTKFile>\n");
}

/** Writes one block of the fine mesh, with its fields, as a binary VTU file. */
export const pieceTask = subdomainTask(
  "write",
  (piece, { files, element, inputs, regions }: PieceParameters) => {
    const spec = piece.specOf(inputs[0]);
    const nodes = piece.space(scalarSpec(spec, "node", element));
    const { cellCount } = nodes.macro.lattice;
    const regionOf = (tags: Int32Array): Int32Array =>
      new Int32Array(piece.cells.length * cellCount).map((_, k) => tags[piece.cells[Math.floor(k / cellCount)]]);
    const cellwise = inputs.filter((input) => piece.specOf(input).fields[0].element === "P0");
    writeGrid(files[piece.index], {
      Points: [{ name: "points", components: 3, values: pointsOf(piece, nodes) }],
      Cells: cellsOf(piece, nodes, element),
      PointData: inputs.flatMap((input) => (cellwise.includes(input) ? [] : pointDataOf(piece, input, nodes, element))),
      CellData: [
        ...(regions ? [{ name: "region", components: 1, values: regionOf(regions) }] : []),
        ...cellwise.map((input) => cellDataOf(piece, piece.read(input))),
      ],
    });
  },
  { staysHome: true },
);
