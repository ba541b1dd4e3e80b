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
  ZERO,
} from "../expression/scalar.js";
import { asScalar, entrywise, fieldTensor, inner, mapEntries, type Tensor, vector } from "../expression/tensor.js";
import type { Mesh } from "../mesh/mesh.js";
import { range } from "../support/arrays.js";
import { normalOf } from "./corners.js";
import { conormalFlux } from "./manufactured.js";

/** On a wall with friction, the fluid sticks until the tangential stress reaches the threshold. */
export interface FrictionLaw {
  readonly threshold: Scalar;
  readonly viscosity: Scalar;
}

/** The axis to which a straight side is normal, or −1. */
export function normalAxis(mesh: Mesh, side: number): number {
  const normal = normalOf(mesh, side);
  const isAlong = (_: number, axis: number): boolean =>
    normal.every((entry, other) => other === axis || Math.abs(entry) < 1e-12);
  return normal.findIndex(isAlong);
}

/** A condition on one part of a vector. The other part is free, and bears a load. */
export interface HeldPart {
  readonly part: "normal" | "tangential";
  /** A vector whose part it must equal. */
  readonly target: Tensor;
}

/** Any positive value is stable. */
const NITSCHE_PENALTY = 10;

/**
 * Nitsche's terms for a held part, on walls where no single component can be fixed. They are the non-symmetric ones.
 * On a curved wall the penalty must act at each facet's centre alone: holding u·n to zero along whole facets would stop
 * the fluid at every vertex (Babuška's paradox). A flow needs no more than that anywhere. Its viscous stress on a curved
 * wall is taken at the centres too, or the tilt of u·n along a facet would brake a quadratic velocity at first order.
 */
export function nitscheTerms(
  operator: Scalar,
  field: string,
  { part, target }: HeldPart,
  { stiffness, load, isFlow, isCurved }: { stiffness: Scalar; load: Tensor; isFlow: boolean; isCurved: boolean },
): Scalar {
  const [dimension] = load.shape;
  const n = vector(NORMAL.slice(0, dimension));
  const dot = (a: Tensor, b: Tensor): Scalar => asScalar(inner(a, b));
  const heldDot = (a: Tensor, b: Tensor): Scalar => {
    const normal = multiply(dot(a, n), dot(b, n));
    return part === "normal" ? normal : subtract(dot(a, b), normal);
  };
  const [u, v] = [fieldTensor(field, dimension, "value"), fieldTensor(field, dimension, "test")];
  const gap = entrywise("subtract", [u, target], ([a, b]) => subtract(a, b));
  const placed = jetChange(({ derivative }) =>
    isFlow && isCurved && derivative.length > 0 ? { atCentroid: true } : undefined,
  );
  const flux = vector(range(dimension).map((axis) => placed(conormalFlux(operator, field, axis, dimension))));
  const linear = mapEntries(
    flux,
    substitution(({ jet }) => (jet?.role === "lagged" ? ZERO : undefined)),
  );
  const adjointFlux = mapEntries(
    linear,
    substitution(
      ({ jet }) => jet && multiply(number(jet.field === field ? -1 : 1), jetVariable({ ...jet, role: "test" })),
    ),
  );
  const penalised = jetChange(() => ({ atCentroid: isFlow || isCurved }))(heldDot(gap, v));
  const penalty = multiply(divide(multiply(number(NITSCHE_PENALTY), stiffness), CELL_SIZE), penalised);
  const holding = subtract(penalty, heldDot(adjointFlux, gap));
  return subtract(add(holding, subtract(heldDot(load, v), heldDot(flux, v))), dot(load, v));
}
