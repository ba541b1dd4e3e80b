// Points and edges, on their way from the user's mesh to the working one.

import type { Spot } from "../fem/form.js";
import { latticeOf } from "../mesh/lattice.js";
import { locatorOf } from "../mesh/locate.js";
import { cellOfPlace, formatPoint, MASKS, type Mesh, type Place, positionOf, vertexOf } from "../mesh/mesh.js";
import { cornersOf, entityOf, maskOfCorners } from "../mesh/topology.js";
import { range, remember } from "../support/arrays.js";
import { InputError } from "../support/errors.js";

/** A point is at a vertex if it is within this share of a cell. */
const AT_VERTEX = 1e-6;

/** A point as a vertex of the user's mesh, or else as a spot in the working one. */
export function locateSpot(
  given: Mesh,
  mesh: Mesh,
  point: readonly number[],
): { vertex?: Place; spot?: Spot; whyNoVertex?: string } {
  if (point.length !== mesh.dimension) throw new InputError(`expected ${mesh.dimension} coordinates`);
  const [coarse, own] = [given, mesh].map((one) => locatorOf(one).locate(point));
  if (!coarse || !own) throw new InputError(`${formatPoint(point)} is outside the mesh`);
  const share = Math.max(...coarse.barycentric);
  const corner = coarse.barycentric.indexOf(share);
  if (share > 1 - AT_VERTEX) return { vertex: coarse.cell * MASKS + (1 << corner) };
  const near = positionOf(given, vertexOf(given, coarse.cell, corner)).map((value) => Number(value.toPrecision(10)));
  return {
    spot: { cell: own.cell, from: own.barycentric },
    whyNoVertex: `a value needs a vertex of the mesh as it is given, and ${formatPoint(point)} is none. One near by is [${near.join(", ")}]`,
  };
}

/** The entities, each once, that make up some places of the mesh which `mesh` refines by a factor. */
export function refinedPlaces(mesh: Mesh, factor: number, places: readonly Place[]): Place[] {
  if (places.length === 0) return [];
  const { cells, points, cellCount } = latticeOf(mesh.dimension, factor);
  const corners = range(mesh.dimension + 1);
  const liesOn = (point: number, mask: number): boolean =>
    corners.every((corner) => mask & (1 << corner) || points[point * corners.length + corner] === 0);
  const childrenOn = (mask: number): Place[] =>
    range(cellCount).flatMap((child) => {
      const own = corners.filter((corner) => liesOn(cells[child * corners.length + corner], mask));
      return own.length === cornersOf(mask).length ? child * MASKS + maskOfCorners(own) : [];
    });

  const [known, found] = [new Map<number, Place[]>(), new Map<number, Place>()];
  for (const place of places) {
    const [first, mask] = [(place - (place % MASKS)) * cellCount, place % MASKS];
    for (const child of remember(known, mask, () => childrenOn(mask)))
      remember(found, entityOf(mesh.topology, cellOfPlace(first + child), child % MASKS), () => first + child);
  }
  return [...found.values()];
}

export function spotAt({ dimension }: Mesh, place: Place): Spot {
  const [from, to] = cornersOf(place % MASKS).map((corner) => range(dimension + 1).map((k) => Number(k === corner)));
  return { cell: cellOfPlace(place), from, ...(to && { to }) };
}
