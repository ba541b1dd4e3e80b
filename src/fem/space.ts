import { groupCount, LANES } from "../kernels/lane-layout.js";
import type { LaneMap } from "../linalg/cellwise.js";
import { runKernel, scratchIntegers, unclearedIntegers } from "../linalg/run-kernel.js";
import { asScratch, constant, forTask, withScratch } from "../linalg/scratch.js";
import { columnOf, cornersOf, fullMask, strideOf, type Topology } from "../mesh/topology.js";
import { indices, remember } from "../support/arrays.js";
import { isOnVertices, type MacroElement, macroElement, type SpaceSpec } from "./macro-element.js";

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
  const stride = strideOf(topology);
  for (let c = 0; c < macro.components.length; c++) {
    const { refined, offset } = macro.components[c];
    for (let mask = 1; mask <= fullMask(topology.dimension); mask++) {
      const k = cornersOf(mask).length - 1;
      if (refined.perEntity[k] > 0)
        firstOfMask[mask] = numbering.first(c, k, topology.cellEntities[cell * stride + columnOf(topology, mask)]);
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

/** A place of each entity in `cellEntities`. A cell on a seam may have one entity twice. */
function holdersOf(topology: Topology): Int32Array {
  const { cellEntities, valence, cellCount } = topology;
  const holders = unclearedIntegers(valence.length);
  runKernel("findHolders", holders, constant(cellEntities), cellCount, strideOf(topology));
  return holders;
}

/** A space on a set of coarse cells. Its tables are quicker to build than to keep, so they last for one task. */
export class Space extends Numbering {
  private readonly keys = { plan: {}, columns: {}, unknowns: {}, copies: {}, originals: {} };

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
    return forTask(this.keys.unknowns, () => {
      const { copies } = this.lanes;
      const unknowns = unclearedIntegers(this.topology.cellCount * this.macro.size);
      runKernel("listByCell", unknowns, copies, this.topology.cellCount, this.macro.size);
      return unknowns;
    });
  }

  get lanes(): LaneMap {
    const copies = forTask(this.keys.copies, () => this.tableOf(this.allCells()));
    return { size: this.size, groups: groupCount(this.topology.cellCount), copies };
  }

  /** The table of `lanes`, with each unknown at one place only. */
  get originals(): Int32Array {
    const holders = forTask(this.topology, () => holdersOf(this.topology));
    return forTask(this.keys.originals, () => this.tableOf(this.allCells(), holders));
  }

  /** The unknowns of some cells, as a lane array. A cell of −1 pads a group. */
  tableOf(cells: Int32Array, holders?: Int32Array): Int32Array {
    const { macro, topology } = this;
    if (!holders && isOnVertices(macro.spec)) {
      const columns = forTask(this.keys.columns, () =>
        asScratch(Int32Array.from(macro.components[0].refined.masks, (mask) => columnOf(topology, mask))),
      );
      const corners = [constant(topology.cellEntities), strideOf(topology), columns, columns.length] as const;
      const table = unclearedIntegers(cells.length * macro.size);
      runKernel("listVertices", table, cells, cells.length, ...corners, macro.components.length, this.entityStart[1]);
      return table;
    }
    const plan = forTask(this.keys.plan, () => this.plan());
    const table = unclearedIntegers(cells.length * macro.size);
    runKernel("numberCells", table, cells, cells.length, ...plan, Number(!!holders), holders ?? table);
    return table;
  }

  private allCells(): Int32Array {
    const { cellCount, valence } = this.topology;
    return forTask(valence, () => asScratch(indices(LANES * groupCount(cellCount)).fill(-1, cellCount)));
  }

  private plan(): [Int32Array, number, Int32Array, number, Int32Array, Int32Array, number, Int32Array, Int32Array] {
    const { macro, topology } = this;
    const { slots, slotOfNode } = slotsOf(macro);
    const described = unclearedIntegers(3 * slots.length);
    for (let slot = 0; slot < slots.length; slot++) {
      const { component, mask } = slots[slot];
      const k = cornersOf(mask).length - 1;
      described[3 * slot] = columnOf(topology, mask);
      described[3 * slot + 1] = this.first(component, k, 0);
      described[3 * slot + 2] = this.perEntity[component][k];
    }
    const { orders, orderOfCell } = forTask(topology.cornerOrder, () => distinctOrders(topology));
    const places = unclearedIntegers(orders.length * macro.size);
    for (const [k, order] of orders.entries())
      for (const { refined, offset } of macro.components)
        places.set(refined.placesInEntities(order), k * macro.size + offset);
    const entities = [constant(topology.cellEntities), strideOf(topology)] as const;
    return [
      ...entities,
      described,
      slots.length,
      unclearedIntegers(LANES * slots.length),
      constant(slotOfNode),
      macro.size,
      places,
      orderOfCell,
    ];
  }
}

/** The orders of corners that occur, and the position of each cell's among them. */
function distinctOrders({ cornerOrder }: Topology): { orders: Int32Array; orderOfCell: Int32Array } {
  const [orderOfCell, found] = [unclearedIntegers(cornerOrder.length), scratchIntegers(512)];
  const count = withScratch(() => {
    const work = asScratch(found);
    const distinct = runKernel("numberKeys", orderOfCell, cornerOrder, cornerOrder.length, work);
    found.set(work);
    return distinct;
  });
  return { orders: found.subarray(0, count), orderOfCell };
}

/** A state under names of its own, so that a form can read it beside the unknowns. */
export function renamed<State extends { readonly spec: SpaceSpec }>(field: State, prefix: string): State {
  return {
    ...field,
    spec: { ...field.spec, fields: field.spec.fields.map((one) => ({ ...one, name: `${prefix}.${one.name}` })) },
  };
}
