import { toLanes } from "../linalg/cellwise.js";
import { LANES } from "../linalg/lanes.js";
import { asScratch, isScratch, scratch } from "../linalg/scratch.js";
import type { Lattice } from "../mesh/lattice.js";
import { type Mesh, vertexOf } from "../mesh/mesh.js";
import { edgeOf } from "../mesh/placement.js";
import { Simplex } from "../mesh/simplex.js";
import { indices, remember } from "../support/arrays.js";
import type { Program } from "./kernel-builder.js";
import type { Patch } from "./patch.js";
import {
  compileSimd,
  GEOMETRY_EDGES,
  GEOMETRY_ORIGIN,
  GEOMETRY_SIZE,
  type SimdKernel,
  type SimdShape,
} from "./simd-kernel.js";
import type { Field } from "./space.js";

const firstCorners = new WeakMap<Lattice, Float64Array>();

/** For each fine cell, the steps along the coarse cell's edges that lead to its first corner. */
function stepsOf(lattice: Lattice): Float64Array {
  const { dimension, cells, points, cellCount } = lattice;
  return remember(firstCorners, lattice, () => {
    const steps = new Float64Array(cellCount * dimension);
    for (let k = 0; k < steps.length; k++)
      steps[k] = points[cells[Math.floor(k / dimension) * (dimension + 1)] * (dimension + 1) + (k % dimension) + 1];
    return steps;
  });
}

const kernelsOfProgram = new WeakMap<Program, SimdKernel>();
const CORNERS = indices(4);

/** The fast path of assembly: the interiors of four straight coarse cells at once. All its arrays are scratch. */
export class SimdAssembler {
  private readonly shape: SimdShape;
  private readonly rule: Float64Array;
  private readonly steps: Float64Array;
  private readonly targets: Int32Array;
  private readonly inputs: { values: Float64Array; unknowns: Int32Array; size: number }[];
  /** One record for each shape of fine cell. */
  private readonly geometry: Float64Array;
  private readonly constants = new Map<Program, Float64Array>();
  private readonly simplex: Simplex;
  /** The edges over the lattice's order, as last written for each lane. */
  private readonly edges = new Float64Array(9 * LANES);
  private readonly corners = new Float64Array(12);

  constructor(
    private readonly patch: Patch,
    private readonly lattice: Lattice,
    inputs: readonly Field[],
    rule: Float64Array,
    targets: Int32Array,
  ) {
    const spaces = inputs.map(({ spec }) => patch.space(spec));
    this.shape = {
      dimension: lattice.dimension,
      resultsPerCell: targets.length / lattice.cellCount,
      inputSizes: spaces.map(({ macro }) => macro.localSize),
    };
    this.rule = asScratch(rule);
    this.steps = asScratch(stepsOf(lattice));
    this.targets = asScratch(targets);
    this.inputs = spaces.map(({ macro, lanes }, k) => ({
      values: toLanes(inputs[k].values, lanes.copies),
      unknowns: asScratch(macro.cellUnknowns),
      size: macro.size,
    }));
    this.geometry = scratch(LANES * GEOMETRY_SIZE * (lattice.shapeStart.length - 1));
    this.simplex = new Simplex(lattice.dimension);
  }

  /** Whether the arena had room for all of it. */
  get isReady(): boolean {
    return [
      this.rule,
      this.steps,
      this.targets,
      this.geometry,
      ...this.inputs.flatMap(({ values, unknowns }) => [values, unknowns]),
    ].every(isScratch);
  }

  /** Adds the integrals over a group of cells to the lane array at the address `out`. */
  integrate(programs: readonly Program[], group: number, out: number): void {
    const {
      patch: { mesh, cells },
      lattice: { shapeStart },
      rule,
      geometry,
    } = this;
    for (let lane = 0; lane < LANES; lane++)
      this.place(mesh, cells[Math.min(group * LANES + lane, cells.length - 1)], lane);
    for (const program of programs) {
      const kernel = remember(kernelsOfProgram, program, () => compileSimd(program, this.shape));
      const constants = remember(this.constants, program, () => asScratch(program.constants));
      // A SIMD word holds half of the lanes.
      for (const half of [0, 4 * LANES]) {
        const inputs = this.inputs.flatMap(({ values, unknowns, size }) => [
          values.byteOffset + 8 * LANES * size * group + half,
          unknowns.byteOffset,
        ]);
        for (let shape = 0; shape + 1 < shapeStart.length; shape++) {
          const record = geometry.byteOffset + 8 * LANES * GEOMETRY_SIZE * shape + half;
          const ruleEnd = rule.byteOffset + rule.byteLength;
          kernel(
            constants.byteOffset,
            rule.byteOffset,
            ruleEnd,
            shapeStart[shape],
            shapeStart[shape + 1],
            record,
            this.steps.byteOffset,
            this.targets.byteOffset,
            out + half,
            ...inputs,
          );
        }
      }
    }
  }

  private place(mesh: Mesh, cell: number, lane: number): void {
    const { geometry, edges } = this;
    const { dimension, order } = this.lattice;
    let isNewShape = false;
    for (let axis = 0; axis < dimension; axis++) {
      const origin = mesh.coordinates[vertexOf(mesh, cell, 0) * dimension + axis];
      for (let at = LANES * (GEOMETRY_ORIGIN + axis) + lane; at < geometry.length; at += LANES * GEOMETRY_SIZE)
        geometry[at] = origin;
      for (let edge = 0; edge < dimension; edge++) {
        const step = edgeOf(mesh, cell, edge + 1, axis) / order;
        isNewShape ||= step !== edges[9 * lane + 3 * edge + axis];
        edges[9 * lane + 3 * edge + axis] = step;
      }
    }
    for (let shape = 0; isNewShape && shape + 1 < this.lattice.shapeStart.length; shape++) this.placeShape(shape, lane);
  }

  private placeShape(shape: number, lane: number): void {
    const { geometry, edges, corners } = this;
    const { dimension, cells, points, shapeStart } = this.lattice;
    for (let corner = 0; corner <= dimension; corner++) {
      const point = cells[shapeStart[shape] * (dimension + 1) + corner] * (dimension + 1);
      for (let axis = 0; axis < dimension; axis++) {
        let position = 0;
        for (let edge = 0; edge < dimension; edge++)
          position += points[point + edge + 1] * edges[9 * lane + 3 * edge + axis];
        corners[corner * dimension + axis] = position;
      }
    }
    const { data } = this.simplex.setCorners(corners, CORNERS, 0);
    const first = LANES * GEOMETRY_SIZE * shape + lane;
    for (let k = 0; k <= Simplex.LAYOUT.size; k++) geometry[first + LANES * k] = data[k];
    for (let k = 0; k < 9; k++) geometry[first + LANES * (GEOMETRY_EDGES + k)] = edges[9 * lane + k];
  }
}
