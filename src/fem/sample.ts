import { partial } from "../expression/calculus.js";
import { compilePointFunction, type PointFunction } from "../expression/emit.js";
import type { Location } from "../mesh/locate.js";
import type { Mesh } from "../mesh/mesh.js";
import { placeLattice } from "../mesh/placement.js";
import { Simplex } from "../mesh/simplex.js";
import type { Submesh } from "../mesh/submesh.js";
import { columnOf, cornersOf, fullMask, strideOf, type Topology } from "../mesh/topology.js";
import { placeIn } from "../support/arrays.js";
import { BARYCENTRIC } from "./element.js";
import { type MacroElement, macroElement } from "./macro-element.js";
import { type Field, type Numbering, numberingOf } from "./space.js";

/** A field of a whole mesh, with that mesh. */
export interface MeshField extends Field {
  readonly mesh: Mesh;
}

const MASKS = 16;

/** Evaluates a field of the whole mesh, and its gradient, at points of its coarse cells. */
export class Sampler {
  readonly macro: MacroElement;
  private readonly numbering: Numbering;
  /** That by which the values are numbered. */
  private readonly topology: Topology;
  /** By component: the first unknown of each entity of the cell, by its mask, and the place of each node in its entity. */
  private readonly firsts: Int32Array;
  private readonly places: Int32Array[] = [];
  private readonly offsets: Float64Array;
  private readonly simplex: Simplex;
  /** Per component: its shapes, then their derivatives by each barycentric coordinate. */
  private readonly shapeFunctions: PointFunction[];
  private readonly shapes: Float64Array;
  private readonly local = new Float64Array(4);
  private cell = -1;
  private fineCell = -1;
  /** The fine cell whose geometry `simplex` holds. */
  private placedCell = -1;

  /** The field may be that of a `submesh`, in which the points must then lie. Cells still go by the mesh's numbers. */
  constructor(
    private readonly mesh: Mesh,
    private readonly field: Field,
    private readonly submesh?: Submesh,
  ) {
    this.macro = macroElement(field.spec);
    this.topology = (submesh ?? mesh).topology;
    this.numbering = numberingOf(this.topology.entityStart, field.spec);
    this.firsts = new Int32Array(MASKS * this.macro.components.length);
    this.offsets = new Float64Array(this.macro.lattice.pointCount * mesh.dimension);
    this.simplex = new Simplex(mesh.dimension);
    this.shapes = new Float64Array(5 * this.macro.localSize);
    this.shapeFunctions = this.macro.components.map(
      ({
        refined: {
          element: { shapes },
        },
      }) =>
        compilePointFunction(
          [...shapes, ...BARYCENTRIC.flatMap((lambda) => shapes.map((shape) => partial(shape, lambda)))],
          BARYCENTRIC,
        ),
    );
  }

  /** Moves to a point, given by its barycentric coordinates in a coarse cell, from `at` on. */
  moveTo(cell: number, barycentric: Float64Array, at = 0): void {
    if (cell !== this.cell) this.enter(cell);
    this.fineCell = this.macro.lattice.locate(barycentric, at, this.local);
  }

  /** A cell may have thousands of unknowns, of which a point needs a few. So only its entities are looked up. */
  private enter(cell: number): void {
    const { topology, submesh, numbering, firsts } = this;
    const { components } = this.macro;
    const own = submesh ? placeIn(submesh.cells, cell) : cell;
    const row = own * strideOf(topology);
    for (let c = 0; c < components.length; c++) {
      const { refined } = components[c];
      this.places[c] = refined.placesInEntities(topology.cornerOrder[own]);
      for (let mask = 1; mask <= fullMask(topology.dimension); mask++) {
        const k = cornersOf(mask).length - 1;
        if (refined.perEntity[k] > 0)
          firsts[MASKS * c + mask] = numbering.first(c, k, topology.cellEntities[row + columnOf(topology, mask)]);
      }
    }
    this.cell = cell;
    this.placedCell = -1;
  }

  /** A scalar component at the current point; with an axis, its derivative along that. */
  read(component: number, axis = -1): number {
    const { refined } = this.macro.components[component];
    const count = refined.element.nodes.length;
    this.shapeFunctions[component](this.local, 0, this.shapes);
    const geometry = axis < 0 ? undefined : this.geometry();
    let sum = 0;
    for (let k = 0; k < count; k++) {
      let shape = geometry ? 0 : this.shapes[k];
      for (let corner = 0; geometry && corner <= this.mesh.dimension; corner++) {
        shape += this.shapes[(corner + 1) * count + k] * geometry[Simplex.LAYOUT.gradients + 3 * corner + axis];
      }
      const node = refined.cellNodes[this.fineCell * count + k];
      sum +=
        shape * this.field.values[this.firsts[MASKS * component + refined.masks[node]] + this.places[component][node]];
    }
    return sum;
  }

  private geometry(): Float64Array {
    const { lattice } = this.macro;
    if (this.placedCell < 0) placeLattice(this.mesh, this.cell, lattice, this.offsets);
    if (this.placedCell !== this.fineCell)
      this.simplex.setCorners(this.offsets, lattice.cells, this.fineCell * (lattice.dimension + 1));
    this.placedCell = this.fineCell;
    return this.simplex.data;
  }

  /** The value of each scalar component. */
  components({ cell, barycentric }: Location): number[] {
    this.moveTo(cell, Float64Array.from(barycentric));
    return this.macro.components.map((_, component) => this.read(component));
  }
}
