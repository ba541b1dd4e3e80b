// A term that couples the two banks of a cut needs a cell that has the unknowns of both. So each such facet gets a flat
// prism of its own, glued to both banks, whose edges run along the axis that the facet faces most. Diffusion along that
// axis alone is then a conductance between the banks, and every solver treats it as it does any cell.

import { total } from "../../linalg/vector.js";
import { range, sharedFloat64, sharedInt32, toSharedInt32 } from "../../support/arrays.js";
import { newId } from "../../support/identity.js";
import { alone } from "../../support/loops.js";
import { isCurved, pointInCell } from "../curves.js";
import { latticeOf } from "../lattice.js";
import { bareMesh, boundingBox, type Mesh, positionOf, vertexOf } from "../mesh.js";
import { Simplex } from "../simplex.js";
import { entityCount } from "../topology.js";
import { type Face, type Seam, sideOf } from "./glue.js";
import { coordinatesFrom, curvesFrom, regrouped } from "./regroup.js";

/** The thickness as a share of the smallest cell; and of the largest coordinate, so that rounding leaves it seven digits. */
const [SHARE_OF_CELL, SHARE_OF_COORDINATE] = [1e-7, 1e-9];

/** A curved facet is measured in so many parts along each edge. */
const PARTS = 8;

function measureOf([origin, ...others]: readonly number[][]): number {
  const [a, b = [0, 0, 1]] = others.map((point) => range(3).map((axis) => (point[axis] ?? 0) - (origin[axis] ?? 0)));
  return Math.hypot(...range(3).map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]));
}

/** The measure of a face as it is bent, over that of the flat one. */
function stretchOf(mesh: Mesh, face: Face, flat: readonly number[][]): number {
  if (!isCurved(mesh, face.cell)) return 1;
  const corners = mesh.dimension + 1;
  const lattice = latticeOf(mesh.dimension, PARTS);
  const { points, cells } = lattice;
  const positionAt = (point: number): number[] =>
    pointInCell(
      mesh,
      face.cell,
      range(corners).map((corner) => points[point * corners + corner] / PARTS),
    );
  let bent = 0;
  for (const side of lattice.sidesOn(sideOf(face) % corners)) {
    const first = side - (side % corners);
    bent += measureOf(range(corners).flatMap((k) => (first + k === side ? [] : [positionAt(cells[first + k])])));
  }
  return bent / measureOf(flat);
}

/** The prism with the points 0 … d − 1 below and d … 2d − 1 above, as a staircase. Each cell starts with its edge across. */
function staircase(dimension: number): number[][] {
  return range(dimension).map((step) => {
    const others = range(dimension - 1).map((k) => step + 1 + k);
    return [step, step + dimension, ...others.map((k) => (k < dimension ? k + dimension : k - dimension))];
  });
}

/** The cells of `loose` after those of the mesh, with no entity in common. */
function withLooseCells(mesh: Mesh, loose: Mesh): Mesh {
  const [own, added] = [mesh.topology, loose.topology];
  const labels = new Int32Array(own.cellEntities.length + added.cellEntities.length);
  labels.set(own.cellEntities);
  labels.set(
    added.cellEntities.map((entity) => entity + entityCount(own)),
    own.cellEntities.length,
  );
  const cornerOrder = sharedInt32(own.cellCount + added.cellCount);
  cornerOrder.set(own.cornerOrder);
  cornerOrder.set(added.cornerOrder, own.cellCount);
  const topology = regrouped({ ...own, cornerOrder }, labels, entityCount(own) + entityCount(added));
  const [coordinates, curves] = [coordinatesFrom([mesh, loose], topology), curvesFrom(mesh, topology.cellCount)];
  return { ...mesh, id: newId("mesh"), topology, coordinates, box: undefined, curves };
}

/** Appends a loose prism for each gap, and lists the seams that put it between the gap's two faces. */
export function withLayers(mesh: Mesh, gaps: readonly Seam[]): { drawn: Mesh; seams: Seam[] } {
  if (gaps.length === 0) return { drawn: mesh, seams: [] };
  const { dimension, topology } = mesh;
  const simplex = new Simplex(dimension);
  const geometry = gaps.map(([face]) => {
    const { data } = simplex.setCell(mesh, face.cell).selectFacet(sideOf(face) % (dimension + 1));
    const slopes = range(dimension).map((axis) => Math.abs(data[Simplex.LAYOUT.normal + axis]));
    return { axis: slopes.indexOf(Math.max(...slopes)), slope: Math.max(...slopes), size: data[Simplex.LAYOUT.size] };
  });
  const thickness = Math.max(
    SHARE_OF_CELL * geometry.reduce((least, { size }) => Math.min(least, size), Infinity),
    SHARE_OF_COORDINATE * Math.max(...boundingBox(mesh.coordinates, dimension).flat().map(Math.abs)),
  );

  const steps = staircase(dimension);
  const coordinates = sharedFloat64(gaps.length * 2 * dimension ** 2);
  const cells = sharedInt32(gaps.length * dimension * (dimension + 1));
  const seams = gaps.flatMap(([below, above], gap): Seam[] => {
    const { axis, slope } = geometry[gap];
    const base = below.corners.map((corner) => positionOf(mesh, vertexOf(mesh, below.cell, corner)));
    const height = (thickness * slope) / stretchOf(mesh, below, base);
    const top = base.map((point) => point.with(axis, point[axis] + height));
    coordinates.set([...base, ...top].flat(), gap * 2 * dimension ** 2);
    cells.set(
      steps.flat().map((point) => point + gap * 2 * dimension),
      gap * dimension * (dimension + 1),
    );
    const end = (step: number, first: number): Face => ({
      cell: topology.cellCount + gap * dimension + step,
      corners: range(dimension).map((k) => steps[step].indexOf(first + k)),
    });
    return [
      [below, end(dimension - 1, 0)],
      [above, end(0, dimension)],
    ];
  });
  const layers = {
    start: topology.cellCount,
    axes: toSharedInt32(geometry.map(({ axis }) => axis)),
    thickness,
    cellSize: Math.exp(total(geometry.map(({ size }) => Math.log(size))) / gaps.length),
  };
  return { drawn: { ...withLooseCells(mesh, alone(bareMesh(dimension, coordinates, cells))), layers }, seams };
}
