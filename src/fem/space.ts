import { type LaneMap, laneMapOf } from "../linalg/cellwise.js";
import { cornersOf, fullMask, type Topology } from "../mesh/topology.js";
import { type MacroElement, macroElement, type SpaceSpec } from "./macro-element.js";

/** Per component, the number of values that belong to one entity of each dimension. */
export type PerEntity = readonly (readonly number[])[];

/** Values numbered by component, then by coarse entity, then by their place in the entity. No table is stored. */
export class Numbering {
  readonly size: number = 0;
  readonly componentStart: number[] = [0];
  private readonly bases: number[][] = [];

  constructor(
    readonly entityStart: readonly number[],
    readonly perEntity: PerEntity,
  ) {
    for (const counts of perEntity) {
      const bases: number[] = [];
      for (let k = 0; k < counts.length; k++) {
        bases.push(this.size - entityStart[k] * counts[k]);
        this.size += (entityStart[k + 1] - entityStart[k]) * counts[k];
      }
      this.bases.push(bases);
      this.componentStart.push(this.size);
    }
  }

  /** The first value of an entity of dimension `k`. */
  first(component: number, k: number, entity: number): number {
    return this.bases[component][k] + entity * this.perEntity[component][k];
  }
}

export function numberingOf(entityStart: readonly number[], spec: SpaceSpec): Numbering {
  return new Numbering(entityStart, macroElement(spec).perEntity);
}

/** The coefficients of finite-element functions. */
export interface Field {
  readonly spec: SpaceSpec;
  readonly values: Float64Array;
}

const firstOfMask = new Int32Array(16);

/** Writes the numbers of one coarse cell's unknowns, in the macro element's order, from `out[at]` on. */
export function unknownsOfCell(
  topology: Topology,
  macro: MacroElement,
  numbering: Numbering,
  cell: number,
  out: Int32Array,
  at: number,
): void {
  const stride = fullMask(topology.dimension);
  for (let c = 0; c < macro.components.length; c++) {
    const { refined, offset } = macro.components[c];
    for (let mask = 1; mask <= stride; mask++) {
      firstOfMask[mask] = numbering.first(
        c,
        cornersOf(mask).length - 1,
        topology.cellEntities[cell * stride + mask - 1],
      );
    }
    const { masks } = refined;
    const places = refined.placesInEntities(topology.cornerOrder[cell]);
    for (let node = 0; node < masks.length; node++) out[at + offset + node] = firstOfMask[masks[node]] + places[node];
  }
}

/** A space on a set of coarse cells, with the table that assembly needs. */
export class Space extends Numbering {
  /** The unknowns of each coarse cell. */
  readonly unknowns: Int32Array;
  readonly lanes: LaneMap;

  constructor(
    readonly topology: Topology,
    readonly macro: MacroElement,
  ) {
    super(topology.entityStart, macro.perEntity);
    this.unknowns = new Int32Array(topology.cellCount * macro.size);
    for (let cell = 0; cell < topology.cellCount; cell++)
      unknownsOfCell(topology, macro, this, cell, this.unknowns, cell * macro.size);
    this.lanes = laneMapOf(this.unknowns, macro.size, this.size);
  }

  get bytes(): number {
    return 3 * this.unknowns.byteLength;
  }
}
