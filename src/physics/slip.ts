import {
  add,
  CELL_SIZE,
  divide,
  jetChange,
  jetVariable,
  multiply,
  NORMAL,
  number,
  type Scalar,
  substitution,
  subtract,
  sum,
  ZERO,
} from "../expression/scalar.js";
import { asScalar, fieldTensor, inner, type Tensor } from "../expression/tensor.js";
import { isCurved } from "../mesh/curves.js";
import type { Mesh } from "../mesh/mesh.js";
import { Simplex } from "../mesh/simplex.js";
import { range } from "../support/arrays.js";
import { conormalFlux } from "./manufactured.js";

/** On a wall with friction, the fluid sticks until the tangential stress reaches the threshold. */
export interface FrictionLaw {
  readonly threshold: Scalar;
  readonly viscosity: Scalar;
}

/** The axis to which a side is normal, or −1. */
export function normalAxis(mesh: Mesh, side: number): number {
  const { dimension } = mesh;
  const cell = Math.floor(side / (dimension + 1));
  const { data } = new Simplex(dimension).setCell(mesh, cell).selectFacet(side % (dimension + 1));
  const isAlong = (axis: number): boolean =>
    range(dimension).every((other) => other === axis || Math.abs(data[Simplex.LAYOUT.normal + other]) < 1e-12);
  return isCurved(mesh, cell) ? -1 : range(dimension).findIndex(isAlong);
}

/** Any positive value is stable. */
const NITSCHE_PENALTY = 10;

/**
 * Nitsche's terms for u·n = 0, with a tangential load, for walls on which no single component can be fixed.
 * They are the non-symmetric ones, which need no more than a penalty at each facet's centre. Holding u·n to zero along
 * whole facets would stop the fluid at every corner of a curved wall (Babuška's paradox).
 */
export function weakSlip(operator: Scalar, field: string, viscosity: Scalar, load: Tensor): Scalar {
  const [dimension] = load.shape;
  const n: Tensor = { shape: [dimension], entries: NORMAL.slice(0, dimension) };
  const dot = (a: Tensor, b: Tensor): Scalar => asScalar(inner(a, b));
  const [u, v] = [fieldTensor(field, dimension, "value"), fieldTensor(field, dimension, "test")];
  const linear = substitution(({ jet }) => (jet?.role === "lagged" ? ZERO : undefined))(operator);
  const normalStress = sum(
    range(dimension).map((axis) => multiply(conormalFlux(linear, field, axis, dimension), NORMAL[axis])),
  );
  const adjointStress = substitution(
    ({ jet }) => jet && multiply(number(jet.field === field ? -1 : 1), jetVariable({ ...jet, role: "test" })),
  )(normalStress);
  const atCentre = jetChange(() => ({ atCentroid: true }))(multiply(dot(u, n), dot(v, n)));
  const penalty = multiply(divide(multiply(number(NITSCHE_PENALTY), viscosity), CELL_SIZE), atCentre);
  const holding = subtract(penalty, multiply(adjointStress, dot(u, n)));
  return subtract(add(holding, multiply(subtract(dot(load, n), normalStress), dot(v, n))), dot(load, v));
}
