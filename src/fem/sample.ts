import { partial } from "../expression/calculus.js";
import { compilePointFunction, type PointFunction } from "../expression/emit.js";
import type { Mesh } from "../mesh/mesh.js";
import { placeLattice } from "../mesh/placement.js";
import { Simplex } from "../mesh/simplex.js";
import type { Submesh } from "../mesh/submesh.js";
import { columnOf, masksOf, strideOf, type Topology } from "../mesh/topology.js";
import { placeIn, range, remember } from "../support/arrays.js";
import { BARYCENTRIC, type Element } from "./element.js";
import { type MacroElement, macroElement } from "./macro-element.js";
import { type Field, type Numbering, numberingOf } from "./space.js";

/** A field of a whole mesh, with that mesh. */
export interface MeshField extends Field {
  readonly mesh: Mesh;
}

const MASKS = 16;

const knownShapes = new WeakMap<Element, readonly PointFunction[]>();

/** An element's shapes; and the same, followed by their derivatives by each barycentric coordinate. */
function shapeFunctionsOf(element: Element): readonly PointFunction[] {
  return remember(knownShapes, element, () => {
    const { shapes } = element;
    const slopes = BARYCENTRIC.flatMap((lambda) => shapes.map((shape) => partial(shape, lambda)));
    return [shapes, [...shapes, ...slopes]].map((formulas) => compilePointFunction(formulas, BARYCENTRIC));
  });
}

/** Evaluates a field of the whole mesh, and its gradient, at points of its coarse cells. */
export class Sampler {
  readonly macro: MacroElement;
  private readonly numbering: Numbering;
  /** That by which the values are numbered. */
  private readonly topology: Topology;
  /** By component: the first unknown of each entity of the cell, by its mask, and the place of each node in its entity. */
  private readonly firsts: Int32Array;
  private readonly places: Int32Array[] = [];
  /** By component, the mask, the dimension and the column of each entity that has unknowns. */
  private readonly usedEntities: Int32Array[];
  private readonly offsets: Float64Array;
  private readonly simplex: Simplex;
  private readonly shapeFunctions: (readonly PointFunction[])[];
  /** The one of them whose values at the current point are in `shapes`. */
  private evaluated?: PointFunction;
  /** The field's coefficients on the current fine cell. */
  private readonly coefficients: Float64Array;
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
    this.usedEntities = this.macro.components.map(({ refined }) =>
      Int32Array.from(
        range(mesh.dimension + 1).flatMap((k) =>
          refined.perEntity[k] > 0
            ? masksOf(mesh.dimension, k).flatMap((mask) => [mask, k, columnOf(this.topology, mask)])
            : [],
        ),
      ),
    );
    this.offsets = new Float64Array(this.macro.lattice.pointCount * mesh.dimension);
    this.simplex = new Simplex(mesh.dimension);
    this.shapes = new Float64Array(5 * this.macro.localSize);
    this.coefficients = new Float64Array(this.macro.localSize);
    this.shapeFunctions = this.macro.components.map(({ refined }) => shapeFunctionsOf(refined.element));
  }

  /** Moves to a point, given by its barycentric coordinates in a coarse cell, from `at` on. */
  moveTo(cell: number, barycentric: Float64Array, at = 0): void {
    if (cell !== this.cell) this.enter(cell);
    const fineCell = this.macro.lattice.locate(barycentric, at, this.local);
    if (fineCell !== this.fineCell) this.load(fineCell);
    this.evaluated = undefined;
  }

  private load(fineCell: number): void {
    const { macro, firsts, places, coefficients } = this;
    for (let c = 0; c < macro.components.length; c++) {
      const { refined, localOffset } = macro.components[c];
      const count = refined.element.nodes.length;
      for (let k = 0; k < count; k++) {
        const node = refined.cellNodes[fineCell * count + k];
        coefficients[localOffset + k] = this.field.values[firsts[MASKS * c + refined.masks[node]] + places[c][node]];
      }
    }
    this.fineCell = fineCell;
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
      for (let at = 0, used = this.usedEntities[c]; at < used.length; at += 3)
        firsts[MASKS * c + used[at]] = numbering.first(c, used[at + 1], topology.cellEntities[row + used[at + 2]]);
    }
    this.cell = cell;
    this.fineCell = this.placedCell = -1;
  }

  /** A scalar component at the current point; with an axis, its derivative along that. */
  read(component: number, axis = -1): number {
    const { refined, localOffset } = this.macro.components[component];
    const count = refined.element.nodes.length;
    const evaluate = this.shapeFunctions[component][axis < 0 ? 0 : 1];
    if (evaluate !== this.evaluated) evaluate(this.local, 0, this.shapes);
    this.evaluated = evaluate;
    const geometry = axis < 0 ? undefined : this.geometry();
    let sum = 0;
    for (let k = 0; k < count; k++) {
      let shape = geometry ? 0 : this.shapes[k];
      for (let corner = 0; geometry && corner <= this.mesh.dimension; corner++) {
        shape += this.shapes[(corner + 1) * count + k] * geometry[Simplex.LAYOUT.gradients + 3 * corner + axis];
      }
      sum += shape * this.coefficients[localOffset + k];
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
}
