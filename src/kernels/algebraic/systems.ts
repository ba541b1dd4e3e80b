import { type Doubles, type Int, type Integers, type Real, toReal } from "../types.js";
import { fieldOf, kindOf, NO_ROOM, slotOf } from "./codes.js";

// A node of a system is one field at one place, and goes by its first row. Its rows are `strides` apart: the field's
// components, and on coarser levels a vector field's rotations too. In the row of a vector's component, `places` has that
// coordinate of the node. Rotation `r` turns axis `r` towards the next.

/**
 * Writes the scalar matrix that tells how the nodes are coupled: for each field by itself, the traces of its blocks. In
 * elasticity that is the Laplacian with the material's stiffness. A node that is held in some directions only counts as
 * free, so the diagonal exceeds the other entries by no more than it does in any one component.
 */
export function traceBlocks(
  from: Int,
  to: Int,
  outBounds: Integers,
  neighbours: Integers,
  traces: Doubles,
  start: Int,
  limit: Int,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
  kinds: Integers,
  strides: Integers,
  components: Integers,
): Int {
  let at = start;
  for (let node = from; node < to; node++) {
    const own = at;
    const count = slotOf(kinds[node]) === 0 ? components[fieldOf(kinds[node])] : 0;
    let excess: Real = Infinity;
    let sign: Real = 0;
    let others: Real = 0;
    for (let slot = 0; slot < count; slot++) {
      const row = node + slot * strides[node];
      const first = bounds[2 * row];
      const last = bounds[2 * row + 1];
      if (first === last) continue;
      if (at + last - first > limit) return NO_ROOM;
      if (at === own) neighbours[at++] = node;
      sign = values[first] < 0 ? -1.0 : 1.0;
      let sum: Real = 0;
      // The components mostly list their neighbours in one order, so the search starts behind the last find.
      for (let k = first + 1, entry = own; k < last; k++) {
        if (kinds[columns[k]] !== kinds[row]) continue;
        const other = columns[k] - slot * strides[columns[k]];
        if (entry + 1 < at && neighbours[entry + 1] === other) entry++;
        else for (entry = others === 0 ? at : own; entry < at && neighbours[entry] !== other; ) entry++;
        if (entry === at) {
          neighbours[at] = other;
          traces[at++] = 0;
        }
        traces[entry] += values[k];
        sum += values[k];
      }
      others += sum;
      excess = Math.min(excess, sign * (values[first] + sum));
    }
    if (at > own) traces[own] = sign * toReal(count) * excess - others;
    outBounds[2 * node] = own;
    outBounds[2 * node + 1] = at;
  }
  return at;
}

/** Describes the aggregates, whose rows are `first` up to `end`, as the nodes of the next level. Each lies at the mean of its members. */
export function describeAggregates(
  from: Int,
  to: Int,
  first: Int,
  end: Int,
  aggregateOf: Integers,
  kinds: Integers,
  strides: Integers,
  places: Doubles,
  components: Integers,
  widths: Integers,
  coarseKinds: Integers,
  coarseStrides: Integers,
  coarsePlaces: Doubles,
): void {
  // Until the end, the strides count the members.
  for (let row = first; row < end; row++) {
    coarseStrides[row] = 0;
    coarsePlaces[row] = 0;
  }
  for (let node = from; node < to; node++) {
    const aggregate = aggregateOf[node];
    if (aggregate < 0) continue;
    const field = fieldOf(kinds[node]);
    const members = toReal(++coarseStrides[aggregate]);
    for (let slot = 0; slot < widths[field]; slot++) coarseKinds[aggregate + slot] = kindOf(field, slot);
    for (let axis = 0; axis < components[field]; axis++)
      coarsePlaces[aggregate + axis] +=
        (places[node + axis * strides[node]] - coarsePlaces[aggregate + axis]) / members;
  }
  for (let row = first; row < end; row++) coarseStrides[row] = 1;
}

/**
 * Writes the prolongation of a system from its nodes' weights. A coarse function is a weight times a constant, or in a vector
 * field times a rigid motion, so every coarse space holds all of those. A row that `inverses` never moves gets nothing.
 */
export function moveRigidly(
  from: Int,
  to: Int,
  outBounds: Integers,
  outColumns: Integers,
  outValues: Doubles,
  start: Int,
  limit: Int,
  bounds: Integers,
  aggregates: Integers,
  weights: Doubles,
  inverses: Doubles,
  kinds: Integers,
  strides: Integers,
  places: Doubles,
  components: Integers,
  widths: Integers,
  coarsePlaces: Doubles,
): Int {
  let at = start;
  for (let row = from; row < to; row++) {
    const slot = slotOf(kinds[row]);
    const node = row - slot * strides[row];
    const axes = components[fieldOf(kinds[row])];
    const rotations = slot < axes ? widths[fieldOf(kinds[row])] - axes : 0;
    const last = inverses[row] === 0 ? 0 : bounds[2 * node + 1];
    outBounds[2 * row] = at;
    for (let k = bounds[2 * node]; k < last; k++) {
      if (at + 3 > limit) return NO_ROOM;
      outColumns[at] = aggregates[k] + slot;
      outValues[at++] = weights[k];
      for (let rotation = 0; rotation < rotations; rotation++) {
        const towards = rotation === 2 ? 0 : rotation + 1;
        if (slot !== rotation && slot !== towards) continue;
        const axis = rotation + towards - slot;
        const centre = coarsePlaces[aggregates[k] + axis];
        const lever = places[node + axis * strides[row]] - centre;
        // A lever of rounding noise would give a rotation that moves nothing a row of its own.
        if (Math.abs(lever) <= 1e-13 * Math.abs(centre)) continue;
        outColumns[at] = aggregates[k] + axes + rotation;
        outValues[at++] = (slot === towards ? lever : -lever) * weights[k];
      }
    }
    outBounds[2 * row + 1] = at;
  }
  return at;
}
