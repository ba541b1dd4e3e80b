import { isOnVertices } from "../fem/macro-element.js";
import type { Patch } from "../fem/patch.js";
import type { RefinedElement } from "../fem/refined-element.js";
import type { Field, Space } from "../fem/space.js";
import { runKernel, unclearedIntegers } from "../linalg/run-kernel.js";
import { constant, scratch, uncleared, withScratch } from "../linalg/scratch.js";
import { isCurved } from "../mesh/curves.js";
import { originOf, placeLattice } from "../mesh/placement.js";
import { Simplex } from "../mesh/simplex.js";
import { cornersOfStretch } from "../mesh/stretch.js";
import { cornersOf } from "../mesh/topology.js";
import { indices, remember } from "../support/arrays.js";
import type { DataArray } from "./vtu-file.js";

/** VTK's cell types, and the nodes of each as masks of corners, by dimension and order. */
const CELL_TYPES: Readonly<Record<number, Record<number, { type: number; nodes: number[] }>>> = {
  2: { 1: { type: 5, nodes: [1, 2, 4] }, 2: { type: 22, nodes: [1, 2, 4, 3, 6, 5] } },
  3: { 1: { type: 10, nodes: [1, 2, 4, 8] }, 2: { type: 24, nodes: [1, 2, 4, 8, 3, 6, 5, 9, 10, 12] } },
};

/** Arrays of cells are made and written this many fine cells at a time, in memory that stays in the cache. */
const CELLS_PER_PART = 1 << 15;

const ARRAYS = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };

interface ArrayOf {
  Float64: Float64Array;
  Int32: Int32Array;
  UInt8: Uint8Array;
}

const mirror = (mask: number): number => (mask & ~3) | ((mask & 1) << 1) | ((mask & 2) >> 1);

const knownTemplates = new WeakMap<RefinedElement, Int32Array>();

/** The nodes of all fine cells in VTK's order: for a coarse cell of positive orientation, and then for one of negative. */
function templatesOf(refined: RefinedElement): Int32Array {
  return remember(knownTemplates, refined, () => {
    const { lattice, element, cellNodes } = refined;
    const { dimension, shapeStart, points, cells } = lattice;
    const { nodes } = CELL_TYPES[dimension][element.order];
    const orders = [nodes, nodes.map(mirror)].map((masks) => masks.map((mask) => element.nodes.indexOf(mask)));
    const simplex = new Simplex(dimension);
    const inReference = Float64Array.from(points.filter((_, k) => k % (dimension + 1) > 0));
    const templates = new Int32Array(2 * cellNodes.length);
    for (let shape = 0; shape + 1 < shapeStart.length; shape++) {
      const { determinant } = simplex.setCorners(inReference, cells, shapeStart[shape] * (dimension + 1));
      const [own, other] = determinant > 0 ? orders : orders.toReversed();
      for (let at = shapeStart[shape] * nodes.length; at < shapeStart[shape + 1] * nodes.length; at += nodes.length) {
        for (let k = 0; k < nodes.length; k++) {
          templates[at + k] = cellNodes[at + own[k]];
          templates[cellNodes.length + at + k] = cellNodes[at + other[k]];
        }
      }
    }
    return templates;
  });
}

/** The fine mesh of a patch, as the arrays of a VTU file. Its points are the nodes of a scalar space. */
export class FineMesh {
  readonly cellCount: number;
  private readonly refined: RefinedElement;
  /** The number of fine cells in a coarse one, and of coarse cells in one part of an array. */
  private readonly perCell: number;
  private readonly step: number;
  private readonly buffer: Float64Array;

  constructor(
    private readonly patch: Patch,
    private readonly nodes: Space,
  ) {
    this.refined = nodes.macro.components[0].refined;
    this.perCell = this.refined.lattice.cellCount;
    this.cellCount = patch.cells.length * this.perCell;
    this.step = Math.min(patch.cells.length, Math.ceil(CELLS_PER_PART / this.perCell));
    this.buffer = uncleared(Math.ceil((this.step * this.refined.cellNodes.length) / 2));
  }

  points(): DataArray {
    const { size } = this.nodes;
    return { name: "points", type: "Float64", components: 3, count: size, parts: () => [this.positions()] };
  }

  /** The fine cells, each with positive orientation. */
  cells(): DataArray[] {
    const { perCell, refined } = this;
    const { type, nodes } = CELL_TYPES[refined.lattice.dimension][refined.element.order];
    const connectivity = this.byCells("connectivity", "Int32", nodes.length, (out, first, count) =>
      this.connect(out, first, count),
    );
    return [
      { ...connectivity, components: 1, count: this.cellCount * nodes.length },
      this.byCells("offsets", "Int32", 1, (out, first) =>
        runKernel("progression", out, out.length, (first * perCell + 1) * nodes.length, nodes.length),
      ),
      this.byCells("types", "UInt8", 1, (out) => out.fill(type)),
    ];
  }

  /** A tag of each coarse cell of the mesh, on its fine cells. */
  tags(name: string, tags: Int32Array): DataArray {
    const { perCell, patch } = this;
    return this.byCells(name, "Int32", 1, (out, first, count) => {
      for (let k = 0; k < count; k++) {
        if (perCell === 1) out[k] = tags[patch.cells[first + k]];
        else out.fill(tags[patch.cells[first + k]], k * perCell, (k + 1) * perCell);
      }
    });
  }

  /** A scalar that is constant on each fine cell. */
  cellData({ spec, values }: Field): DataArray {
    const order = constant(this.patch.space(spec).macro.cellUnknowns);
    return this.byCells(spec.fields[0].name, "Float64", 1, (out, first, count) =>
      runKernel("reorderRows", out, values.subarray(first * order.length), count, order, order.length),
    );
  }

  /** An array with a tuple for each fine cell, which `fill` writes for `count` coarse cells from `first` on. */
  private byCells<Type extends DataArray["type"]>(
    name: string,
    type: Type,
    components: number,
    fill: (out: ArrayOf[Type], first: number, count: number) => void,
  ): DataArray {
    const { step, perCell, buffer, patch } = this;
    function* parts(): Iterable<ArrayOf[Type]> {
      for (let first = 0; first < patch.cells.length; first += step) {
        const count = Math.min(step, patch.cells.length - first);
        const length = count * perCell * components;
        const out = new ARRAYS[type](buffer.buffer as ArrayBuffer, buffer.byteOffset, length) as ArrayOf[Type];
        withScratch(() => fill(out, first, count));
        yield out;
      }
    }
    return { name, type, components, count: this.cellCount, parts };
  }

  /** The nodes of some coarse cells. A table of all would be large where the cells are fine already. */
  private unknownsOf(first: number, count: number): Int32Array {
    const { macro, topology } = this.nodes;
    if (isOnVertices(macro.spec)) return cornersOfStretch(topology, { from: first, end: first + count });
    return this.nodes.unknowns.subarray(first * macro.size, (first + count) * macro.size);
  }

  private connect(out: Int32Array, first: number, count: number): void {
    const { size, cellNodes, lattice } = this.refined;
    const [unknowns, templates] = [this.unknownsOf(first, count), constant(templatesOf(this.refined))];
    const corners = cornersOfStretch(this.nodes.topology, { from: first, end: first + count });
    const [isMirrored, points] = [unclearedIntegers(count), this.patch.vertices];
    runKernel("findMirrored", isMirrored, corners, count, lattice.dimension, points, scratch(16));
    runKernel("connectCells", out, unknowns, size, count, templates, cellNodes.length, isMirrored);
  }

  private positions(): Float64Array {
    const { mesh, cells, vertices: known } = this.patch;
    const { dimension } = mesh;
    const { size, masks, barycentric, lattice } = this.refined;
    const corners = dimension + 1;
    if (isOnVertices(this.nodes.macro.spec) && dimension === 3) return known;
    const nearCorner = constant(indices(size).map((node) => 31 - Math.clz32(masks[node])));
    const points = uncleared(3 * this.nodes.size);
    const vertices = scratch(3 * corners * this.step);
    for (let first = 0; first < cells.length; first += this.step) {
      const count = Math.min(this.step, cells.length - first);
      withScratch(() => {
        const own = cornersOfStretch(this.nodes.topology, { from: first, end: first + count });
        for (let k = 0; k < own.length; k++)
          for (let axis = 0; axis < dimension; axis++) vertices[3 * k + axis] = known[dimension * own[k] + axis];
        const unknowns = this.unknownsOf(first, count);
        runKernel("placeNodes", points, unknowns, size, vertices, count, corners, constant(barycentric), nearCorner);
      });
    }
    if (mesh.curves && lattice.order > 1) this.bend(points);
    return points;
  }

  /** Moves the nodes of curved cells. The fine cells are straight, so each node is the centre of some of their corners. */
  private bend(points: Float64Array): void {
    const { mesh, cells } = this.patch;
    const { dimension } = mesh;
    const { lattice, cellNodes, element } = this.refined;
    const [origin, offsets] = [new Float64Array(dimension), uncleared(lattice.pointCount * dimension)];
    for (let position = 0; position < cells.length; position++) {
      if (!isCurved(mesh, cells[position])) continue;
      const unknowns = this.unknownsOf(position, 1);
      originOf(mesh, cells[position], origin);
      placeLattice(mesh, cells[position], lattice, offsets);
      for (let first = 0, at = 0; first < lattice.cells.length; first += dimension + 1) {
        for (let node = 0; node < element.nodes.length; node++, at++) {
          const corners = cornersOf(element.nodes[node]);
          for (let axis = 0; axis < dimension; axis++) {
            let sum = 0;
            for (let k = 0; k < corners.length; k++)
              sum += offsets[lattice.cells[first + corners[k]] * dimension + axis];
            points[3 * unknowns[cellNodes[at]] + axis] = origin[axis] + sum / corners.length;
          }
        }
      }
    }
  }
}
