import type { LaneMap } from "../linalg/cellwise.js";
import { groupCount, LANES } from "../linalg/lanes.js";
import { runKernel, scratchIntegers, unclearedIntegers } from "../linalg/run-kernel.js";
import { constant, forTask } from "../linalg/scratch.js";
import { cornersOf, fullMask, type Topology } from "../mesh/topology.js";
import { indices, remember } from "../support/arrays.js";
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
  numbering: Pick<Numbering, "first">,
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

/** The nodes of a macro element by component and entity, which is how the kernel `numberCells` takes them. */
interface Slots {
  readonly slots: readonly { readonly component: number; readonly mask: number }[];
  readonly slotOfNode: Int32Array;
}

const slotsOfMacro = new WeakMap<MacroElement, Slots>();

function slotsOf(macro: MacroElement): Slots {
  return remember(slotsOfMacro, macro, () => {
    const slots: Slots["slots"][number][] = [];
    const slotOfNode = new Int32Array(macro.size);
    macro.components.forEach(({ refined: { masks }, offset }, component) => {
      const slotOfMask: number[] = [];
      for (let node = 0; node < masks.length; node++) {
        slotOfMask[masks[node]] ??= slots.push({ component, mask: masks[node] }) - 1;
        slotOfNode[offset + node] = slotOfMask[masks[node]];
      }
    });
    return { slots, slotOfNode };
  });
}

/** A cell that has each entity. */
function holdersOf({ cellEntities, valence, dimension, cellCount }: Topology): Int32Array {
  const holders = unclearedIntegers(valence.length);
  for (let cell = 0, k = 0; cell < cellCount; cell++)
    for (const end = k + fullMask(dimension); k < end; k++) holders[cellEntities[k]] = cell;
  return holders;
}

/** A space on a set of coarse cells. Its tables are quicker to build than to keep, so they last for one task. */
export class Space extends Numbering {
  private readonly keys = { plan: {}, unknowns: {}, copies: {}, originals: {} };

  constructor(
    readonly topology: Topology,
    readonly macro: MacroElement,
  ) {
    super(topology.entityStart, macro.perEntity);
  }

  /** The unknowns that cells share all have numbers below this. */
  get sharedEnd(): number {
    const { dimension } = this.topology;
    return this.first(this.perEntity.length - 1, dimension, this.entityStart[dimension]);
  }

  /** The unknowns of each coarse cell, one cell after the other. */
  get unknowns(): Int32Array {
    return forTask(this.keys.unknowns, () => this.tableOf(indices(this.topology.cellCount), 1));
  }

  get lanes(): LaneMap {
    const copies = forTask(this.keys.copies, () => this.tableOf(this.allCells()));
    return { size: this.size, groups: groupCount(this.topology.cellCount), copies };
  }

  /** The table of `lanes`, with each unknown at one place only. */
  get originals(): Int32Array {
    const holders = forTask(this.topology, () => holdersOf(this.topology));
    return forTask(this.keys.originals, () => this.tableOf(this.allCells(), LANES, holders));
  }

  /** The unknowns of some cells, as a lane array. A cell of −1 pads a group. */
  tableOf(cells: Int32Array, lanes = LANES, holders?: Int32Array): Int32Array {
    const plan = forTask(this.keys.plan, () => this.plan());
    const table = unclearedIntegers(cells.length * this.macro.size);
    runKernel("numberCells", table, lanes, cells, cells.length, ...plan, Number(!!holders), holders ?? table);
    return table;
  }

  private allCells(): Int32Array {
    const { cellCount } = this.topology;
    return indices(LANES * groupCount(cellCount)).fill(-1, cellCount);
  }

  private plan(): [Int32Array, number, Int32Array, number, Int32Array, number, Int32Array, Int32Array] {
    const { macro, topology } = this;
    const { slots, slotOfNode } = slotsOf(macro);
    const described = scratchIntegers(4 * slots.length);
    slots.forEach(({ component, mask }, slot) => {
      const k = cornersOf(mask).length - 1;
      described.set([mask - 1, this.first(component, k, 0), this.perEntity[component][k]], 4 * slot);
    });
    const { orders, orderOfCell } = forTask(topology.cornerOrder, () => distinctOrders(topology));
    const places = unclearedIntegers(orders.length * macro.size);
    for (const [k, order] of orders.entries())
      for (const { refined, offset } of macro.components)
        places.set(refined.placesInEntities(order), k * macro.size + offset);
    const entities = [constant(topology.cellEntities), fullMask(topology.dimension)] as const;
    return [...entities, described, slots.length, constant(slotOfNode), macro.size, places, orderOfCell];
  }
}

/** The orders of corners that occur, and the position of each cell's among them. */
function distinctOrders({ cornerOrder }: Topology): { orders: number[]; orderOfCell: Int32Array } {
  const orders: number[] = [];
  const positions = new Int32Array(256).fill(-1);
  const orderOfCell = unclearedIntegers(cornerOrder.length);
  for (let cell = 0; cell < cornerOrder.length; cell++) {
    if (positions[cornerOrder[cell]] < 0) positions[cornerOrder[cell]] = orders.push(cornerOrder[cell]) - 1;
    orderOfCell[cell] = positions[cornerOrder[cell]];
  }
  return { orders, orderOfCell };
}
