import type { Location } from "../mesh/locate.js";
import type { Mesh } from "../mesh/mesh.js";
import { type MacroElement, macroElement } from "./macro-element.js";
import { type Field, Numbering, unknownsOfCell } from "./space.js";

/** Evaluates a field of the whole mesh at points of its coarse cells. */
export class Sampler {
  private readonly macro: MacroElement;
  private readonly numbering: Numbering;
  private readonly unknowns: Int32Array;
  private readonly shapes: Float64Array;
  private loadedCell = -1;

  constructor(
    private readonly mesh: Mesh,
    private readonly field: Field,
  ) {
    this.macro = macroElement(field.spec);
    this.numbering = new Numbering(mesh.topology.entityStart, this.macro.perEntity);
    this.unknowns = new Int32Array(this.macro.size);
    this.shapes = new Float64Array(this.macro.localSize);
  }

  /** The value of each scalar component. */
  components({ cell, barycentric }: Location): number[] {
    if (cell !== this.loadedCell)
      unknownsOfCell(this.mesh.topology, this.macro, this.numbering, cell, this.unknowns, 0);
    this.loadedCell = cell;
    const point = Float64Array.from(barycentric);
    return this.macro.components.map(({ refined, offset }) => {
      const first = refined.shapesAt(point, 0, this.shapes);
      return refined.element.nodes.reduce(
        (sum, _, k) => sum + this.shapes[k] * this.field.values[this.unknowns[offset + refined.cellNodes[first + k]]],
        0,
      );
    });
  }

  /** The value of each field by its name: a number, or an array for a vector. */
  fields(location: Location): Record<string, number | number[]> {
    const values = this.components(location);
    return Object.fromEntries(
      this.field.spec.fields.map(({ name, components }) => {
        const own = values.splice(0, components);
        return [name, components === 1 ? own[0] : own];
      }),
    );
  }
}
