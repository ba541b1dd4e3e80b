import { type Int, type Integers, quotient } from "../types.js";

// These follow the rules of src/kernels/types.ts. The tables are those of `Topology`.

/** Fills in each cell's vertices, and their order. */
export function listCorners(
  cellEntities: Integers,
  cornerOrder: Integers,
  cells: Integers,
  cellCount: Int,
  corners: Int,
): void {
  const stride = (1 << corners) - 1;
  for (let cell = 0; cell < cellCount; cell++) {
    const first = cell * corners;
    let order = 0;
    for (let a = 0; a < corners; a++) {
      const vertex = cells[first + a];
      cellEntities[cell * stride + (1 << a) - 1] = vertex;
      let rank = 0;
      for (let b = 0; b < corners; b++) rank += (cells[first + b] - vertex) >>> 31;
      order |= a << (2 * rank);
    }
    cornerOrder[cell] = order;
  }
}

/**
 * Numbers the entities of the given masks from `first` on, as they come, and returns how many there are.
 * Each is known by its lowest vertex and the entity opposite. For each of those, `head` starts a list in `links`,
 * which has pairs of the next position and a vertex. Zero ends a list. `lowestCorners` has the bit of that vertex, by
 * order and mask: a search for it would be a branch that the processor cannot foresee.
 */
export function numberEntities(
  cellEntities: Integers,
  cornerOrder: Integers,
  lowestCorners: Integers,
  cellCount: Int,
  stride: Int,
  masks: Integers,
  maskCount: Int,
  first: Int,
  head: Integers,
  links: Integers,
): Int {
  let count = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const row = cell * stride - 1;
    for (let m = 0; m < maskCount; m++) {
      const mask = masks[m];
      const lowest = lowestCorners[16 * cornerOrder[cell] + mask];
      const opposite = cellEntities[row + (mask ^ lowest)];
      const vertex = cellEntities[row + lowest];
      let at = head[opposite];
      while (at > 0 && links[2 * at - 1] !== vertex) at = links[2 * at - 2];
      if (at === 0) {
        at = ++count;
        links[2 * at - 2] = head[opposite];
        links[2 * at - 1] = vertex;
        head[opposite] = at;
      }
      cellEntities[row + mask] = first + at - 1;
    }
  }
  return count;
}

/** Numbers the cells themselves from `firstCell` on, and counts the cells that hold each entity. */
export function countHolders(
  valence: Integers,
  cellEntities: Integers,
  cellCount: Int,
  stride: Int,
  firstCell: Int,
): void {
  for (let cell = 0; cell < cellCount; cell++) cellEntities[(cell + 1) * stride - 1] = firstCell + cell;
  for (let k = 0; k < cellCount * stride; k++) valence[cellEntities[k]] += 1;
}

/**
 * Appends the entities of the given masks that `cells[from]` up to `cells[end]` hold, each once, to the `listed` in
 * `list`, and returns the new length. It sets their `seen` to `stamp`.
 */
export function listEntities(
  list: Integers,
  listed: Int,
  cells: Integers,
  from: Int,
  end: Int,
  cellEntities: Integers,
  stride: Int,
  masks: Integers,
  maskCount: Int,
  seen: Integers,
  stamp: Int,
): Int {
  let length = listed;
  for (let k = from; k < end; k++) {
    const row = cells[k] * stride - 1;
    for (let m = 0; m < maskCount; m++) {
      const entity = cellEntities[row + masks[m]];
      if (seen[entity] === stamp) continue;
      seen[entity] = stamp;
      list[length++] = entity;
    }
  }
  return length;
}

/** Lists the sides that only one cell has, and returns their number. */
export function listBoundary(
  sides: Integers,
  cellEntities: Integers,
  valence: Integers,
  cellCount: Int,
  corners: Int,
): Int {
  const stride = (1 << corners) - 1;
  let count = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    for (let facet = 0; facet < corners; facet++) {
      if (valence[cellEntities[(cell + 1) * stride - 1 - (1 << facet)]] === 1) sides[count++] = cell * corners + facet;
    }
  }
  return count;
}

/** For each side, the cell across it; on the boundary, its own. `seen` has a zero for each facet. */
export function findNeighbours(
  neighbours: Integers,
  cellEntities: Integers,
  cellCount: Int,
  corners: Int,
  firstFacet: Int,
  seen: Integers,
): void {
  const stride = (1 << corners) - 1;
  for (let cell = 0; cell < cellCount; cell++) {
    for (let facet = 0; facet < corners; facet++) {
      const entity = cellEntities[(cell + 1) * stride - 1 - (1 << facet)] - firstFacet;
      const side = cell * corners + facet;
      const other = seen[entity] - 1;
      if (other < 0) {
        seen[entity] = side + 1;
        neighbours[side] = cell;
      } else {
        neighbours[side] = quotient(other, corners);
        neighbours[other] = cell;
      }
    }
  }
}

function rootOf(parent: Integers, start: Int): Int {
  let vertex = start;
  while (parent[vertex] !== vertex) {
    parent[vertex] = parent[parent[vertex]];
    vertex = parent[vertex];
  }
  return vertex;
}

/** Labels the cells by connected part, and returns the number of parts. `columns` are the places of a cell's vertices. The last two have a zero for each vertex. */
export function labelParts(
  partOfCell: Integers,
  cellEntities: Integers,
  cellCount: Int,
  stride: Int,
  columns: Integers,
  corners: Int,
  vertexCount: Int,
  parent: Integers,
  labels: Integers,
): Int {
  for (let vertex = 0; vertex < vertexCount; vertex++) parent[vertex] = vertex;
  for (let cell = 0; cell < cellCount; cell++) {
    const root = rootOf(parent, cellEntities[cell * stride]);
    for (let a = 1; a < corners; a++) {
      const vertex = cellEntities[cell * stride + columns[a]];
      if (parent[vertex] !== root) parent[rootOf(parent, vertex)] = root;
    }
  }
  let count = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const root = rootOf(parent, cellEntities[cell * stride]);
    if (labels[root] === 0) labels[root] = ++count;
    partOfCell[cell] = labels[root] - 1;
  }
  return count;
}
