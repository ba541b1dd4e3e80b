import type { Tensor } from "../expression/tensor.js";
import { centroids, formatPoint, type Mesh } from "../mesh/mesh.js";
import { remember, sharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { findGroup } from "./groups.js";

import type { Value } from "./values.js";

/** One value everywhere, or one for each region. The key `rest` stands for the cells that no other key names. */
export type RegionalValue = Value | Readonly<Record<string, Value>>;

/** A value as the config gave it, and as it was read. */
export interface Datum {
  readonly key: string;
  readonly given: Value;
  readonly tensor: Tensor;
}

/** The distinct combinations of coefficients, and which of them each cell has. */
export interface Materials {
  readonly materials: readonly Readonly<Record<string, Datum>>[];
  /** Absent if there is only one. */
  readonly materialOfCell?: Int32Array;
}

function isRegional(value: RegionalValue): value is Readonly<Record<string, Value>> {
  return typeof value === "object" && !Array.isArray(value);
}

/** For each cell, the position in `regions` of the one that it belongs to. */
function regionOfCells(mesh: Mesh, regions: readonly string[], key: string): Int32Array {
  const chosen = new Int32Array(mesh.topology.cellCount).fill(-1);
  const placeOf = (cell: number): string =>
    formatPoint(centroids(mesh).subarray(cell * mesh.dimension, (cell + 1) * mesh.dimension));
  regions.forEach((region, index) => {
    if (region === "rest") return;
    const { members } = findGroup(mesh.regions, region, "region", `${key}.${region}`);
    for (let k = 0; k < members.length; k++) {
      const cell = members[k];
      if (chosen[cell] >= 0)
        throw new InputError(
          `the regions "${regions[chosen[cell]]}" and "${region}" overlap at ${placeOf(cell)}; name one of them, and use "rest"`,
          key,
        );
      chosen[cell] = index;
    }
  });
  const rest = regions.indexOf("rest");
  const missed = chosen.indexOf(-1);
  if (missed >= 0 && rest < 0) {
    const owner = mesh.regions.find(({ members }) => members.includes(missed));
    const where = owner ? `the region "${owner.name ?? owner.tag}"` : `the cell at ${placeOf(missed)}`;
    throw new InputError(`${where} has no value. Add it, or add the key "rest"`, key);
  }
  return missed < 0 ? chosen : chosen.map((index) => (index < 0 ? rest : index));
}

export function readMaterials(
  mesh: Mesh,
  values: Readonly<Record<string, RegionalValue>>,
  read: (name: string, value: Value, key: string) => Tensor,
): Materials {
  let materials: Record<string, Datum>[] = [{}];
  let materialOfCell: Int32Array | undefined;
  for (const [name, value] of Object.entries(values)) {
    const datum = (given: Value, key: string): Datum => ({ key, given, tensor: read(name, given, key) });
    if (!isRegional(value)) {
      const everywhere = datum(value, `problem.${name}`);
      for (const material of materials) material[name] = everywhere;
      continue;
    }
    const regions = Object.keys(value);
    const data = regions.map((region) => datum(value[region], `problem.${name}.${region}`));
    const regionOfCell = regionOfCells(mesh, regions, `problem.${name}`);
    const split: Record<string, Datum>[] = [];
    const indexOfPair = new Int32Array(materials.length * regions.length).fill(-1);
    materialOfCell ??= sharedInt32(regionOfCell.length);
    for (let cell = 0; cell < regionOfCell.length; cell++) {
      const pair = materialOfCell[cell] * regions.length + regionOfCell[cell];
      if (indexOfPair[pair] < 0)
        indexOfPair[pair] = split.push({ ...materials[materialOfCell[cell]], [name]: data[regionOfCell[cell]] }) - 1;
      materialOfCell[cell] = indexOfPair[pair];
    }
    materials = split;
  }
  return { materials, materialOfCell };
}

/** The materials, split until each lies wholly inside or outside each of some sets of cells. */
export function splitMaterials(mesh: Mesh, whole: Materials, regions: readonly Int32Array[]): Materials {
  if (regions.every(({ length }) => length === 0)) return whole;
  const materialOfCell = sharedInt32(mesh.topology.cellCount);
  materialOfCell.set(whole.materialOfCell ?? []);
  const materials = [...whole.materials];
  for (const cells of regions) {
    const outside = materials.map(() => 0);
    for (const material of materialOfCell) outside[material]++;
    for (const cell of cells) outside[materialOfCell[cell]]--;
    const inside = new Map<number, number>();
    for (const cell of cells) {
      const material = materialOfCell[cell];
      if (outside[material] > 0)
        materialOfCell[cell] = remember(inside, material, () => materials.push(materials[material]) - 1);
    }
  }
  return { materials, materialOfCell };
}
