import { type Doubles, type Int, type Integers, quotient, toInt, toReal } from "./types.js";

// The tables of a lattice and of an element on it, which mesh/lattice.ts and fem/refined-element.ts describe.

/** The place of the point (y₁, y₂, y₃) among a lattice's points, whatever its order. */
export function pointIndex(y1: Int, y2: Int, y3: Int, dimension: Int): Int {
  if (dimension === 2) return quotient(y1 * (y1 + 1), 2) + y2;
  return quotient(y1 * (y1 + 1) * (y1 + 2), 6) + quotient(y2 * (y2 + 1), 2) + y3;
}

export function listPoints(points: Integers, dimension: Int, order: Int): void {
  for (let y1 = 0, at = 0; y1 <= order; y1++) {
    for (let y2 = 0; y2 <= y1; y2++) {
      for (let y3 = 0; y3 <= (dimension === 3 ? y2 : 0); y3++, at += dimension + 1) {
        points[at] = order - y1;
        points[at + 1] = y1 - y2;
        points[at + 2] = y2 - y3;
        if (dimension === 3) points[at + 3] = y3;
      }
    }
  }
}

/**
 * From each point, takes one step along each axis of a `walk`. If all steps stay in the simplex, their points are the
 * next of the `cells`, of which there are `count` so far. Returns the new count. `y` has room for three numbers.
 */
export function walkCells(
  cells: Integers,
  cellAt: Integers,
  count: Int,
  points: Integers,
  pointCount: Int,
  dimension: Int,
  order: Int,
  walk: Integers,
  y: Integers,
): Int {
  const corners = dimension + 1;
  let cell = count;
  for (let point = 0; point < pointCount; point++) {
    for (let axis = dimension - 1, sum = 0; axis >= 0; axis--) {
      sum += points[point * corners + axis + 1];
      y[axis] = sum;
    }
    let steps = 0;
    for (; steps < dimension; steps++) {
      const axis = walk[steps];
      if (++y[axis] > (axis === 0 ? order : y[axis - 1])) break;
      cells[cell * corners + steps + 1] = pointIndex(y[0], y[1], y[2], dimension);
    }
    if (steps < dimension) continue;
    cells[cell * corners] = point;
    cellAt[point] = cell++;
  }
  return cell;
}

/**
 * Numbers the nodes of all cells in the order of the points of a lattice that is `subdivision` times finer. `nodeAt` is
 * a zero for each of those, and gets one more than the node's number. `nodeMasks` are the element's. Returns the number of nodes.
 */
export function numberNodes(
  cellNodes: Integers,
  nodeAt: Integers,
  gridCount: Int,
  cells: Integers,
  cellCount: Int,
  points: Integers,
  dimension: Int,
  nodeMasks: Integers,
  width: Int,
  subdivision: Int,
): Int {
  const corners = dimension + 1;
  for (let cell = 0, k = 0; cell < cellCount; cell++) {
    for (let node = 0; node < width; node++, k++) {
      let y1 = 0;
      let y2 = 0;
      let y3 = 0;
      let ends = 0;
      for (let corner = 0; corner < corners; corner++) {
        if (((nodeMasks[node] >> corner) & 1) === 0) continue;
        const at = cells[cell * corners + corner] * corners;
        y1 += points[at + 1];
        y2 += points[at + 2];
        if (dimension === 3) y3 += points[at + 3];
        ends++;
      }
      const scale = quotient(subdivision, ends);
      cellNodes[k] = pointIndex((y1 + y2 + y3) * scale, (y2 + y3) * scale, y3 * scale, dimension);
      nodeAt[cellNodes[k]] = 1;
    }
  }
  let count = 0;
  for (let point = 0; point < gridCount; point++) if (nodeAt[point] > 0) nodeAt[point] = ++count;
  for (let k = 0; k < cellCount * width; k++) cellNodes[k] = nodeAt[cellNodes[k]] - 1;
  return count;
}

/** Gives each node its coordinates and its mask, and counts the nodes of each mask. The `grid` is the points of that finer lattice. */
export function describeNodes(
  barycentric: Doubles,
  masks: Integers,
  perMask: Integers,
  nodeAt: Integers,
  grid: Integers,
  gridCount: Int,
  corners: Int,
  steps: Int,
): void {
  for (let point = 0; point < gridCount; point++) {
    const node = nodeAt[point] - 1;
    if (node < 0) continue;
    for (let corner = 0; corner < corners; corner++) {
      barycentric[node * corners + corner] = toReal(grid[point * corners + corner]) / toReal(steps);
      if (grid[point * corners + corner] > 0) masks[node] |= 1 << corner;
    }
    perMask[masks[node]]++;
  }
}

/** The corners 0, 1, 2 and 3, in two bits each. */
const CORNERS_IN_ORDER: Int = 0b11100100;

/** Numbers the nodes within each entity, in the lattice's order with the corners renamed. `nodeAt` and `next` are zeros. */
export function rankNodes(
  places: Integers,
  size: Int,
  barycentric: Doubles,
  masks: Integers,
  dimension: Int,
  steps: Int,
  cornerOrder: Int,
  nodeAt: Integers,
  gridCount: Int,
  next: Integers,
): void {
  for (let node = 0; node < size; node++) {
    const renaming = masks[node] === (2 << dimension) - 1 ? CORNERS_IN_ORDER : cornerOrder;
    const at = node * (dimension + 1);
    const y3 = dimension === 3 ? toInt(toReal(steps) * barycentric[at + ((renaming >> 6) & 3)] + 0.5) : 0;
    const y2 = y3 + toInt(toReal(steps) * barycentric[at + ((renaming >> 4) & 3)] + 0.5);
    const y1 = y2 + toInt(toReal(steps) * barycentric[at + ((renaming >> 2) & 3)] + 0.5);
    nodeAt[pointIndex(y1, y2, y3, dimension)] = node + 1;
  }
  for (let point = 0; point < gridCount; point++)
    if (nodeAt[point] > 0) places[nodeAt[point] - 1] = next[masks[nodeAt[point] - 1]]++;
}

/** For each cell, the shares of the simplex's edges that lead to its first corner. */
export function listFirstCorners(
  shares: Doubles,
  cells: Integers,
  cellCount: Int,
  points: Integers,
  dimension: Int,
  order: Int,
): void {
  for (let cell = 0; cell < cellCount; cell++) {
    const at = cells[cell * (dimension + 1)] * (dimension + 1) + 1;
    for (let edge = 0; edge < dimension; edge++)
      shares[cell * dimension + edge] = toReal(points[at + edge]) / toReal(order);
  }
}
