import { determinant, Matrix } from "ml-matrix";
import { cellOfSide, drawnOf, type Mesh, positionOf, vertexOf, verticesOfSide } from "../mesh/mesh.js";
import { Simplex } from "../mesh/simplex.js";
import { entityCount, entityOf, entityOfSide, facetMask, submasksOf } from "../mesh/topology.js";
import { range, remember } from "../support/arrays.js";
import { normalOf } from "./corners.js";

// A facet inside the mesh has two sides, its banks. The normal of each points out of its cell.

export function sidesOfCell({ dimension }: Mesh, cell: number): number[] {
  return range(dimension + 1).map((facet) => cell * (dimension + 1) + facet);
}

/** The entities of a side: the facet, and those on its rim. */
export function entitiesOfSide(mesh: Mesh, side: number): number[] {
  const facet = facetMask(mesh.dimension, side % (mesh.dimension + 1));
  return submasksOf(facet).map((mask) => entityOf(mesh.topology, cellOfSide(mesh, side), mask));
}

export function isInterior({ topology }: Mesh, side: number): boolean {
  return topology.valence[entityOfSide(topology, side)] === 2;
}

const sideSums = new WeakMap<Mesh, Int32Array>();

/** The other bank of an interior side. */
export function otherBank(mesh: Mesh, side: number): number {
  const { topology, dimension } = mesh;
  const sums = remember(sideSums, mesh, () => {
    const ofFacet = new Int32Array(entityCount(topology));
    for (let one = 0; one < topology.cellCount * (dimension + 1); one++) ofFacet[entityOfSide(topology, one)] += one;
    return ofFacet;
  });
  return sums[entityOfSide(topology, side)] - side;
}

function ridgesOf(mesh: Mesh, side: number): number[][] {
  const vertices = verticesOfSide(mesh, side).sort((a, b) => a - b);
  return vertices.map((_, k) => vertices.toSpliced(k, 1));
}

/** Which way a side's cell lies from it, turning around one of its ridges. Neighbours on one bank differ in this. */
function turnAround(mesh: Mesh, side: number, ridge: readonly number[]): number {
  const far = verticesOfSide(mesh, side).filter((vertex) => !ridge.includes(vertex));
  const apex = vertexOf(mesh, cellOfSide(mesh, side), side % (mesh.dimension + 1));
  const [origin, ...others] = [...ridge, ...far, apex].map((vertex) => positionOf(mesh, vertex));
  return Math.sign(determinant(new Matrix(others.map((point) => point.map((value, axis) => value - origin[axis])))));
}

/** Interior facets as connected sheets without branches, each listed by the sides of one bank. */
function sheetsOf(mesh: Mesh, sides: readonly number[]): number[][] {
  const sidesAtRidge = new Map<string, number[]>();
  for (const side of sides)
    for (const ridge of ridgesOf(mesh, side)) remember(sidesAtRidge, `${ridge}`, () => []).push(side);
  const waiting = new Set(sides);
  const sheets: number[][] = [];
  for (const first of waiting) {
    waiting.delete(first);
    const sheet = [first];
    for (const side of sheet) {
      for (const ridge of ridgesOf(mesh, side)) {
        const pair = sidesAtRidge.get(`${ridge}`) as number[];
        const next = pair.length === 2 ? pair.find((one) => waiting.has(one)) : undefined;
        if (next === undefined) continue;
        waiting.delete(next);
        sheet.push(turnAround(mesh, next, ridge) === turnAround(mesh, side, ridge) ? otherBank(mesh, next) : next);
      }
    }
    sheets.push(sheet);
  }
  return sheets;
}

/** Whether the normals of a sheet point along the axis that it faces most or, if it faces none, away from its inside. */
function facesForward(mesh: Mesh, sheet: readonly number[]): boolean {
  const simplex = new Simplex(mesh.dimension);
  const origin = positionOf(mesh, verticesOfSide(mesh, sheet[0])[0]);
  const net = origin.map(() => 0);
  let [area, enclosed] = [0, 0];
  for (const side of sheet) {
    const { data } = simplex.setCell(mesh, cellOfSide(mesh, side)).selectFacet(side % (mesh.dimension + 1));
    const measure = data[Simplex.LAYOUT.measure];
    const point = positionOf(mesh, verticesOfSide(mesh, side)[0]);
    area += measure;
    normalOf(mesh, side).forEach((entry, axis) => {
      net[axis] += measure * entry;
      enclosed += measure * entry * (point[axis] - origin[axis]);
    });
  }
  // The normals of a closed sheet cancel but for rounding, which must not break a tie between axes either.
  const [largest, rounding] = [Math.max(...net.map(Math.abs)), 1e-6 * area];
  return (largest > rounding ? (net.find((entry) => Math.abs(entry) > largest - rounding) as number) : enclosed) > 0;
}

/** Of a sheet's two banks, the one that its normal is to point out of. */
function leadingBank(mesh: Mesh, sheet: number[], regions: readonly ReadonlySet<number>[]): number[] {
  const banks = [sheet, sheet.map((side) => otherBank(mesh, side))];
  for (const region of regions) {
    const counts = banks.map((bank) => bank.filter((side) => region.has(cellOfSide(mesh, side))).length);
    if (Math.abs(counts[0] - counts[1]) === sheet.length) return banks[counts.indexOf(sheet.length)];
  }
  return banks[facesForward(mesh, sheet) ? 0 : 1];
}

/** The same facets, with the interior ones on a bank that does not depend on how the cells are numbered. */
export function orientedSides(mesh: Mesh, sides: Int32Array): Int32Array {
  // A periodic side keeps its outward normal.
  const hasTwoBanks = (side: number): boolean => isInterior(drawnOf(mesh), side);
  const interior = [...sides].filter(hasTwoBanks);
  if (interior.length === 0) return sides;
  const regions = mesh.regions.toSorted((a, b) => a.tag - b.tag).map(({ members }) => new Set(members));
  const oriented = sheetsOf(mesh, interior).flatMap((sheet) => leadingBank(mesh, sheet, regions));
  return Int32Array.from([...sides.filter((side) => !hasTwoBanks(side)), ...oriented]);
}

/**
 * The cells that touch some interior sides from their own bank. Other groups bound a bank too, so the parts of an
 * interface get the cells that the whole would. Around a free rim the banks meet, and it adds none.
 */
export function cellsOnBank(mesh: Mesh, sides: readonly number[]): Set<number> {
  const grouped = new Set(
    mesh.groups.flatMap(({ members }) => [...members].map((side) => entityOfSide(mesh.topology, side))),
  );
  const beyond = new Set(sides.map((side) => otherBank(mesh, side)));
  const starts = new Map<number, number[]>();
  for (const side of sides)
    for (const entity of entitiesOfSide(mesh, side)) remember(starts, entity, () => []).push(cellOfSide(mesh, side));
  const cells = new Set<number>();
  for (const [entity, first] of starts) {
    const around = new Set(first);
    let isParted = true;
    for (const cell of around) {
      for (const side of sidesOfCell(mesh, cell)) {
        if (!isInterior(mesh, side) || !entitiesOfSide(mesh, side).includes(entity)) continue;
        if (beyond.has(side)) isParted = false;
        else if (!grouped.has(entityOfSide(mesh.topology, side))) around.add(cellOfSide(mesh, otherBank(mesh, side)));
      }
    }
    if (isParted) for (const cell of around) cells.add(cell);
  }
  return cells;
}
