import { type Int, type Integers, quotient } from "../types.js";

// These follow the rules of src/kernels/types.ts. The tables are those of `Topology`.

/**
 * Numbers the distinct entries of a list as they come, lists them in `found`, and returns how many there are. `head` has
 * a zero for each of its `buckets`, a power of two. `next` is as long as the list.
 */
export function numberLocally(
  local: Integers,
  found: Integers,
  list: Integers,
  length: Int,
  head: Integers,
  buckets: Int,
  next: Integers,
): Int {
  let count = 0;
  for (let k = 0; k < length; k++) {
    const bucket = list[k] & (buckets - 1);
    let at = head[bucket] - 1;
    while (at >= 0 && found[at] !== list[k]) at = next[at];
    if (at < 0) {
      at = count++;
      found[at] = list[k];
      next[at] = head[bucket] - 1;
      head[bucket] = count;
    }
    local[k] = at;
  }
  return count;
}

/** Fills in each cell's vertices, by their `local` numbers, and their order by those of the mesh. */
export function listCorners(
  cellEntities: Integers,
  cornerOrder: Integers,
  local: Integers,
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
      cellEntities[cell * stride + (1 << a) - 1] = local[first + a];
      let rank = 0;
      for (let b = 0; b < corners; b++) rank += (cells[first + b] - vertex) >>> 31;
      order |= a << (2 * rank);
    }
    cornerOrder[cell] = order;
  }
}

/**
 * Numbers the entities of the given masks from `first` on, as they come, and returns the next number. Each is known by
 * its lowest vertex and the entity opposite. `links` gets three numbers for each: those two, and the next entity of the
 * list that it is in. `head` starts 2 ^ `spread` lists for each opposite entity, and zero ends one. `lowestCorners` has the bit of that vertex, by order and
 * mask: a search for it would be a branch that the processor cannot foresee.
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
  spread: Int,
  head: Integers,
  links: Integers,
): Int {
  let count = first;
  for (let cell = 0; cell < cellCount; cell++) {
    const row = cell * stride - 1;
    for (let m = 0; m < maskCount; m++) {
      const mask = masks[m];
      const lowest = lowestCorners[16 * cornerOrder[cell] + mask];
      const opposite = cellEntities[row + (mask ^ lowest)];
      const vertex = cellEntities[row + lowest];
      const list = (opposite << spread) | (vertex & ((1 << spread) - 1));
      let entity = head[list];
      while (entity > 0 && links[3 * entity] !== vertex) entity = links[3 * entity + 2];
      if (entity === 0) {
        entity = count++;
        links[3 * entity] = vertex;
        links[3 * entity + 1] = opposite;
        links[3 * entity + 2] = head[list];
        head[list] = entity;
      }
      cellEntities[row + mask] = entity;
    }
  }
  return count;
}

/**
 * Lists the entities `from` up to `end` whose vertex and opposite entity both have a name, as joints: their number, those
 * names and their valence. Each is then named by its place in the list. No name is −1. Returns the length of the list.
 */
export function listJoints(
  joints: Integers,
  names: Integers,
  links: Integers,
  valence: Integers,
  from: Int,
  end: Int,
): Int {
  let length = 0;
  for (let entity = from; entity < end; entity++) {
    const vertex = names[links[3 * entity]];
    const opposite = names[links[3 * entity + 1]];
    names[entity] = -1;
    if ((vertex | opposite) < 0) continue;
    names[entity] = length;
    joints[length++] = entity;
    joints[length++] = vertex;
    joints[length++] = opposite;
    joints[length++] = valence[entity];
  }
  return length;
}

/** Numbers those of the entities `from` up to `end` that have a zero, from `first` on. Lists their valences, and returns their count. */
export function numberOthers(
  numbers: Integers,
  listed: Integers,
  valence: Integers,
  from: Int,
  end: Int,
  first: Int,
): Int {
  let count = 0;
  for (let entity = from; entity < end; entity++) {
    if (numbers[entity] !== 0) continue;
    numbers[entity] = first + count;
    listed[count++] = valence[entity];
  }
  return count;
}

export function countUses(uses: Integers, list: Integers, length: Int): void {
  for (let k = 0; k < length; k++) uses[list[k]] += 1;
}

/** Numbers the cells themselves from `firstCell` on. */
export function numberInteriors(cellEntities: Integers, cellCount: Int, stride: Int, firstCell: Int): void {
  for (let cell = 0; cell < cellCount; cell++) cellEntities[(cell + 1) * stride - 1] = firstCell + cell;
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

/** Lists the sides that only one cell has, counted from `firstSide`, and returns their number. */
export function listBoundary(
  sides: Integers,
  firstSide: Int,
  cellEntities: Integers,
  valence: Integers,
  cellCount: Int,
  corners: Int,
): Int {
  const stride = (1 << corners) - 1;
  let count = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    for (let facet = 0; facet < corners; facet++) {
      if (valence[cellEntities[(cell + 1) * stride - 1 - (1 << facet)]] === 1)
        sides[count++] = firstSide + cell * corners + facet;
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

/** Labels the cells by connected part, unless there is only one, and returns the number of parts. `columns` are the places of a cell's vertices. The last two have a zero for each vertex. */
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
  let roots = vertexCount;
  for (let cell = 0; cell < cellCount && roots > 1; cell++) {
    let root = parent[cellEntities[cell * stride]];
    if (parent[root] !== root) root = rootOf(parent, cellEntities[cell * stride]);
    for (let a = 1; a < corners; a++) {
      const vertex = cellEntities[cell * stride + columns[a]];
      if (parent[vertex] === root) continue;
      const other = rootOf(parent, vertex);
      if (other !== root) roots--;
      // The lower root stays, so that few vertices lose theirs.
      if (other < root) {
        parent[root] = other;
        root = other;
      } else parent[other] = root;
      parent[vertex] = root;
    }
  }
  if (roots === 1) return 1;
  let count = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const root = rootOf(parent, cellEntities[cell * stride]);
    if (labels[root] === 0) labels[root] = ++count;
    partOfCell[cell] = labels[root] - 1;
  }
  return count;
}
