import { range, remember } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { isCurved, pointInCell } from "../curves.js";
import { boundingBox, formatPoint, type Mesh, positionOf, vertexOf, verticesOfSide } from "../mesh.js";
import { cornersOf, entityOfSide, facetMask } from "../topology.js";
import type { Face, Seam } from "./glue.js";

/** Partners may be this share of the shortest edge apart, since files round their coordinates. */
const TOLERANCE = 1e-3;

const distance = (a: readonly number[], b: readonly number[]): number =>
  Math.hypot(...a.map((value, axis) => value - b[axis]));

/** Finds, among some vertices, one within `reach` of a point. */
function vertexFinder(mesh: Mesh, vertices: Iterable<number>, reach: number): (point: number[]) => number | undefined {
  // Wide bins, whose borders avoid round coordinates, let most searches look in a single one.
  const binOf = (value: number): number => Math.floor(value / (16 * reach) + 0.3);
  const bins = new Map<string, number[]>();
  for (const vertex of vertices) remember(bins, `${positionOf(mesh, vertex).map(binOf)}`, () => []).push(vertex);
  return (point) =>
    point
      .map((value) => [...new Set([binOf(value - reach), binOf(value + reach)])])
      .reduce<number[][]>((keys, own) => keys.flatMap((key) => own.map((bin) => [...key, bin])), [[]])
      .flatMap((key) => bins.get(`${key}`) ?? [])
      .find((vertex) => distance(positionOf(mesh, vertex), point) <= reach);
}

function faceOf({ dimension }: Mesh, side: number): Face {
  const corners = dimension + 1;
  return { cell: Math.floor(side / corners), corners: cornersOf(facetMask(dimension, side % corners)) };
}

function centreOf(mesh: Mesh, { cell, corners }: Face): number[] {
  const weights = range(mesh.dimension + 1).map((corner) => (corners.includes(corner) ? 1 / mesh.dimension : 0));
  return pointInCell(mesh, cell, weights);
}

function shortestEdge(mesh: Mesh, sides: Int32Array): number {
  let least = Infinity;
  for (const side of sides) {
    const points = verticesOfSide(mesh, side).map((vertex) => positionOf(mesh, vertex));
    for (const [k, point] of points.entries())
      least = Math.min(least, distance(point, points[(k + 1) % points.length]));
  }
  return least;
}

/** The seams between some boundary sides and their translates among others. Sides that do not match are refused. */
export function periodicSeams(mesh: Mesh, sides: Int32Array, partners: Int32Array): Seam[] {
  const { dimension, topology } = mesh;
  const placeOf = (side: number): string => formatPoint(centreOf(mesh, faceOf(mesh, side)));
  const inner = [...sides, ...partners].find((side) => topology.valence[entityOfSide(topology, side)] > 1);
  if (inner !== undefined)
    throw new InputError(`the facet at ${placeOf(inner)} is inside the mesh, and cannot be periodic`);
  const own = new Set(sides);
  const both = partners.find((side) => own.has(side));
  if (both !== undefined)
    throw new InputError(`the facet at ${placeOf(both)} is on both sides; name two opposite ones`);

  const vertices = [sides, partners].map((list) => new Set([...list].flatMap((side) => verticesOfSide(mesh, side))));
  const [from, to] = vertices.map((set) =>
    boundingBox(Float64Array.from([...set].flatMap((vertex) => positionOf(mesh, vertex))), dimension),
  );
  const shift = range(dimension).map((axis) => (to[axis][0] + to[axis][1] - from[axis][0] - from[axis][1]) / 2);
  const shifted = (point: number[], by = 1): number[] => point.map((value, axis) => value + by * shift[axis]);
  const reach = TOLERANCE * shortestEdge(mesh, sides);
  const unmatched = (side: number, by: number): InputError =>
    new InputError(
      `the sides do not match: the facet at ${placeOf(side)} has no partner at ` +
        `${formatPoint(shifted(centreOf(mesh, faceOf(mesh, side)), by))}. A translation must map the facets of one side ` +
        `onto those of the other; in Gmsh, ask for that with Periodic ${dimension === 2 ? "Curve" : "Surface"}`,
    );

  const keyOf = (list: readonly (number | undefined)[]): string => `${list.toSorted()}`;
  const waiting = new Map([...partners].map((side) => [keyOf(verticesOfSide(mesh, side)), side]));
  const find = vertexFinder(mesh, vertices[1], reach);
  const images = new Map([...vertices[0]].map((vertex) => [vertex, find(shifted(positionOf(mesh, vertex)))]));
  const seams = [...sides].map((side): Seam => {
    const wanted = verticesOfSide(mesh, side).map((vertex) => images.get(vertex));
    const partner = waiting.get(keyOf(wanted));
    if (partner === undefined) throw unmatched(side, 1);
    waiting.delete(keyOf(wanted));
    const [face, { cell, corners }] = [faceOf(mesh, side), faceOf(mesh, partner)];
    const at = (vertex?: number): number => corners.find((corner) => vertexOf(mesh, cell, corner) === vertex) as number;
    const other = { cell, corners: wanted.map(at) };
    const isBent = isCurved(mesh, face.cell) || isCurved(mesh, cell);
    if (isBent && distance(shifted(centreOf(mesh, face)), centreOf(mesh, other)) > reach) throw unmatched(side, 1);
    return [face, other];
  });
  for (const side of waiting.values()) throw unmatched(side, -1);
  return seams;
}
