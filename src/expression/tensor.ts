import { range } from "../support/arrays.js";
import { alongAxis } from "./calculus.js";
import {
  add,
  COORDINATES,
  divide,
  type Jet,
  jetVariable,
  multiply,
  negate,
  ONE,
  type Scalar,
  subtract,
  sum,
  ZERO,
} from "./scalar.js";

/** A scalar (shape []), a vector ([n]) or a matrix ([m, n], by rows) of formulas. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly entries: readonly Scalar[];
}

/** Operands do not fit together. Whoever knows the place in the formula turns this into an input error. */
export class ShapeError extends Error {}

export function scalar(entry: Scalar): Tensor {
  return { shape: [], entries: [entry] };
}

export function vector(entries: readonly Scalar[]): Tensor {
  return { shape: [entries.length], entries };
}

export function identity(size: number): Tensor {
  return { shape: [size, size], entries: range(size * size).map((k) => (k % (size + 1) === 0 ? ONE : ZERO)) };
}

/** The components of a field as variables. One component makes a scalar. */
export function fieldTensor(field: string, components: number, role: Jet["role"]): Tensor {
  const entries = range(components).map((component) =>
    jetVariable({ field, component, role, derivative: [], atCentroid: false }),
  );
  return components === 1 ? scalar(entries[0]) : vector(entries);
}

export function describeShape(shape: readonly number[]): string {
  if (shape.length === 0) return "a scalar";
  return shape.length === 1
    ? `a vector of ${shape[0]}`
    : `a ${shape.join("×")} ${shape.length === 2 ? "matrix" : "array"}`;
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  return a.join() === b.join();
}

function mismatch(action: string, ...operands: Tensor[]): ShapeError {
  return new ShapeError(`cannot ${action} ${operands.map(({ shape }) => describeShape(shape)).join(" and ")}`);
}

export function asScalar(a: Tensor): Scalar {
  if (a.shape.length > 0) throw new ShapeError(`expected a scalar but found ${describeShape(a.shape)}`);
  return a.entries[0];
}

export function mapEntries(a: Tensor, change: (entry: Scalar) => Scalar): Tensor {
  return { shape: a.shape, entries: a.entries.map((entry) => change(entry)) };
}

/** Combines tensors of one shape entry by entry. */
export function entrywise(action: string, operands: readonly Tensor[], combine: (entries: Scalar[]) => Scalar): Tensor {
  const [first] = operands;
  const odd = operands.find(({ shape }) => !sameShape(shape, first.shape));
  if (odd) throw mismatch(action, first, odd);
  return {
    shape: first.shape,
    entries: first.entries.map((_, k) => combine(operands.map(({ entries }) => entries[k]))),
  };
}

export function stack(items: readonly Tensor[]): Tensor {
  const { shape } = entrywise("list", items, () => ZERO);
  return { shape: [items.length, ...shape], entries: items.flatMap(({ entries }) => entries) };
}

export function component(a: Tensor, index: Tensor): Tensor {
  if (a.shape.length === 0) throw mismatch("index", a);
  const at = asScalar(index);
  if (at.op !== "number" || !range(a.shape[0]).includes(at.value)) {
    throw new ShapeError(`the index must be a whole number from 0 to ${a.shape[0] - 1}`);
  }
  const size = a.entries.length / a.shape[0];
  return { shape: a.shape.slice(1), entries: a.entries.slice(at.value * size, (at.value + 1) * size) };
}

/** Contracts the last index of `a` with the first of `b`. */
export function dot(a: Tensor, b: Tensor): Tensor {
  if (!sameShape(a.shape.slice(-1), b.shape.slice(0, 1))) throw mismatch("contract", a, b);
  const length = b.shape[0] ?? 1;
  const columns = b.entries.length / length;
  const entries = range((a.entries.length / length) * columns).map((k) => {
    const row = Math.floor(k / columns);
    return sum(range(length).map((j) => multiply(a.entries[row * length + j], b.entries[j * columns + (k % columns)])));
  });
  return { shape: [...a.shape.slice(0, -1), ...b.shape.slice(1)], entries };
}

export function outer(a: Tensor, b: Tensor): Tensor {
  if (a.shape.length + b.shape.length > 3) throw mismatch("take the outer product of", a, b);
  return { shape: [...a.shape, ...b.shape], entries: a.entries.flatMap((x) => b.entries.map((y) => multiply(x, y))) };
}

/** The `*` of formulas: scaling, or a matrix times a vector or matrix. */
export function product(a: Tensor, b: Tensor): Tensor {
  if (a.shape.length === 0 || b.shape.length === 0) return outer(a, b);
  if (a.shape.length === 1) throw new ShapeError(`${mismatch("multiply", a, b).message}; use dot or outer`);
  return dot(a, b);
}

export function inner(a: Tensor, b: Tensor): Tensor {
  return scalar(sum(entrywise("take the inner product of", [a, b], ([x, y]) => multiply(x, y)).entries));
}

export function transpose(a: Tensor): Tensor {
  if (a.shape.length !== 2) throw mismatch("transpose", a);
  const [rows, columns] = a.shape;
  return {
    shape: [columns, rows],
    entries: a.entries.map((_, k) => a.entries[(k % rows) * columns + Math.floor(k / rows)]),
  };
}

export function trace(a: Tensor): Tensor {
  if (a.shape.length !== 2 || a.shape[0] !== a.shape[1]) throw mismatch("take the trace of", a);
  return inner(a, identity(a.shape[0]));
}

function minorOf({ shape: [size], entries }: Tensor, row: number, column: number): Tensor {
  return {
    shape: [size - 1, size - 1],
    entries: entries.filter((_, k) => Math.floor(k / size) !== row && k % size !== column),
  };
}

function cofactor(a: Tensor, row: number, column: number): Scalar {
  const minor = a.shape[0] === 1 ? ONE : asScalar(det(minorOf(a, row, column)));
  return (row + column) % 2 === 0 ? minor : negate(minor);
}

/** Expansion by minors costs too much past this size. */
const MAX_EXPANDED_SIZE = 4;

export function det(a: Tensor): Tensor {
  const [size, columns] = a.shape;
  if (a.shape.length !== 2 || size !== columns || size > MAX_EXPANDED_SIZE)
    throw mismatch("invert, or take the determinant of,", a);
  return scalar(sum(range(size).map((column) => multiply(a.entries[column], cofactor(a, 0, column)))));
}

export function inv(a: Tensor): Tensor {
  const [reciprocal, [size]] = [divide(ONE, asScalar(det(a))), a.shape];
  return {
    shape: a.shape,
    entries: a.entries.map((_, k) => multiply(reciprocal, cofactor(a, k % size, Math.floor(k / size)))),
  };
}

/** The derivative's index comes last: grad(u)[i][j] = ∂uᵢ/∂xⱼ. */
export function grad(a: Tensor, dimension: number): Tensor {
  if (a.shape.length > 2) throw mismatch("take the gradient of", a);
  return {
    shape: [...a.shape, dimension],
    entries: a.entries.flatMap((entry) => range(dimension).map((axis) => alongAxis(entry, axis))),
  };
}

export function div(a: Tensor, dimension: number, isAxisymmetric = false): Tensor {
  if (a.shape.at(-1) !== dimension) throw mismatch(`take the ${dimension}D divergence of`, a);
  if (isAxisymmetric) {
    if (a.shape.length > 1) throw mismatch("take the axisymmetric divergence of", a);
    return scalar(add(asScalar(div(a, dimension)), divide(a.entries[0], COORDINATES[0])));
  }
  const entries = range(a.entries.length / dimension).map((row) =>
    sum(range(dimension).map((axis) => alongAxis(a.entries[row * dimension + axis], axis))),
  );
  return { shape: a.shape.slice(0, -1), entries };
}

/** Σ εᵢⱼₖ term(j, k) for operands in space. In 2D a vector lies in the plane and a scalar points out of it. */
function skew(
  operands: Tensor[],
  dimension: number,
  term: (spatial: Scalar[][], j: number, k: number) => Scalar,
): Tensor {
  const isVector = (a: Tensor): boolean => sameShape(a.shape, [dimension]);
  if (!operands.every((a) => isVector(a) || (dimension === 2 && a.shape.length === 0))) {
    throw mismatch("take the curl or cross product of", ...operands);
  }
  const spatial = operands.map((a) => (isVector(a) ? [...a.entries, ZERO] : [ZERO, ZERO, a.entries[0]]));
  const entries = range(3).map((i) =>
    subtract(term(spatial, (i + 1) % 3, (i + 2) % 3), term(spatial, (i + 2) % 3, (i + 1) % 3)),
  );
  if (dimension === 3) return vector(entries);
  return operands.every(isVector) ? scalar(entries[2]) : vector(entries.slice(0, 2));
}

export function cross(a: Tensor, b: Tensor, dimension: number): Tensor {
  return skew([a, b], dimension, ([x, y], j, k) => multiply(x[j], y[k]));
}

export function curl(a: Tensor, dimension: number): Tensor {
  return skew([a], dimension, ([x], j, k) => (j < dimension ? alongAxis(x[k], j) : ZERO));
}
