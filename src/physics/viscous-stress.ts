import { extendScope, readFormula } from "../expression/formula.js";
import {
  add,
  multiply,
  number,
  type Scalar,
  subtract,
  tablesOf,
  traversal,
  variablesOf,
  ZERO,
} from "../expression/scalar.js";
import { hasSlopes } from "../expression/tables/table.js";
import {
  asScalar,
  div,
  dot,
  entrywise,
  fieldTensor,
  grad,
  inner,
  product,
  scalar,
  type Tensor,
  transpose,
} from "../expression/tensor.js";
import { elementOf } from "../fem/element.js";
import type { FieldSpec } from "../fem/macro-element.js";
import { indices } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { HOOP_TERM } from "./axisymmetry.js";
import { PointProbe } from "./checks/sampling.js";
import { type Condition, EXACT, normalVector } from "./condition.js";
import type { Domain } from "./domain.js";
import { leavesRotationFree } from "./free-rotation.js";
import type { Materials } from "./materials.js";
import { dependsOnSolution } from "./state-dependence.js";

// The stress of a fluid is ν (∇u + ∇uᵀ) − p I, and a flow's residual states ν ∇u − p I alone. The rest has no
// divergence where ν is constant, so as much of ν as is constant may act on the boundary and stay out of the cells.

/** What ν ∇uᵀ adds to a flow in one material. */
export interface TransposedStress {
  readonly cell: Scalar;
  /** The flux of the weak form, less the traction ν ∂u/∂n − p n. */
  readonly overTraction: Tensor;
  /** The true stress on a facet, less the flux of the weak form. */
  readonly underStress: Tensor;
}

/** Along a flat wall that no fluid crosses, ∇uᵀ n vanishes. Across a facet inside the mesh, it does not jump. */
export function feelsTransposedStress({ values, held, isInterior }: Condition): boolean {
  return !isInterior && (values.length === 0 || (!held && values.includes(undefined)));
}

function isUniform(viscosities: readonly Scalar[]): boolean {
  const [first] = viscosities;
  return viscosities.every((one) => one.op === "number" && first.op === "number" && one.value === first.value);
}

/** Whether the chain rule gives all of a formula's gradient, for a velocity whose elements jump. */
function isSmooth(formula: Scalar, velocity: string): boolean {
  const steps = traversal<boolean>(
    (node, visit) =>
      "operands" in node &&
      (["select", "less", "atMost", "equal", "sign", "floor"].includes(node.op) ||
        node.operands.some((one) => visit(one))),
  );
  const isRough = variablesOf([formula]).some(
    ({ jet }) => jet && (jet.field === velocity || jet.derivative.length > 0),
  );
  return !isRough && !steps(formula) && tablesOf([formula]).every(hasSlopes);
}

function leastSampled({ mesh }: Domain, { materialOfCell }: Materials, viscosities: readonly Scalar[]): number {
  let least = Infinity;
  viscosities.forEach((viscosity, material) => {
    const cells = indices(mesh.topology.cellCount).filter((cell) => (materialOfCell?.[cell] ?? 0) === material);
    const probe = new PointProbe(mesh, 1, [viscosity]);
    const note = ([value]: Float64Array): boolean => {
      if (value < least) least = value;
      return false;
    };
    probe.sample(cells, false, note);
    for (const cell of viscosity.op === "number" ? [] : cells) {
      probe.enter(cell);
      note(probe.at(new Array(mesh.dimension + 1).fill(1 / (mesh.dimension + 1))));
    }
  });
  return least;
}

/** Per material, the part of the viscosity whose transposed stress is not integrated by parts. */
function partLeftOut(
  domain: Domain,
  materials: Materials,
  velocity: FieldSpec,
  conditions: readonly Condition[],
  viscosities: readonly Scalar[],
): readonly Scalar[] | undefined {
  const { jumps } = elementOf(velocity.element, domain.mesh.dimension);
  const needsStress = conditions.some((one) => one.isStress && one.sides.length > 0 && feelsTransposedStress(one));
  if (isUniform(viscosities) && (jumps || !needsStress)) return viscosities;
  if (!jumps) return viscosities.map(() => ZERO);
  // Korn's inequality fails for elements that jump. They are stable while what is left out lies between 0 and 2ν.
  if (!dependsOnSolution(viscosities)) {
    const least = number(leastSampled(domain, materials, viscosities));
    return viscosities.map(() => least);
  }
  const [first] = viscosities;
  return viscosities.every((one) => one === first) && isSmooth(first, velocity.name) ? viscosities : undefined;
}

/** Undefined if the elements cannot carry the true stress. */
export function transposedStress(
  domain: Domain,
  materials: Materials,
  velocity: FieldSpec,
  conditions: readonly Condition[],
): TransposedStress[] | undefined {
  const viscosities = materials.materials.map(({ viscosity }) => asScalar(viscosity.tensor));
  const leftOut = partLeftOut(domain, materials, velocity, conditions, viscosities);
  if (!leftOut) {
    domain.warn(
      `${velocity.element} cannot carry the true stress of a viscosity that depends on the solution and also jumps or ` +
        "reads the velocity, so this flow has viscosity·grad u in its place. Choose another element, or accept that " +
        "with problem.viscousForm: gradient.",
    );
    return undefined;
  }
  const { dimension, isAxisymmetric } = domain.mesh;
  const [u, v] = [fieldTensor(velocity.name, dimension, "value"), fieldTensor(velocity.name, dimension, "test")];
  const n = normalVector(dimension);
  const hoop = isAxisymmetric ? asScalar(readFormula(HOOP_TERM, extendScope(domain.scope, { u, v }))) : ZERO;
  const transposed = transpose(grad(u, dimension));
  // Taking out div u leaves only derivatives along the facet, which keeps the form coercive.
  const onFacet = entrywise("subtract", [dot(transposed, n), product(div(u, dimension, isAxisymmetric), n)], ([a, b]) =>
    subtract(a, b),
  );
  return viscosities.map((viscosity, material) => {
    const rest = leftOut[material];
    const inCells = rest === viscosity ? ZERO : subtract(viscosity, rest);
    const byParts = multiply(inCells, add(asScalar(inner(transposed, grad(v, dimension))), hoop));
    const bySlope = asScalar(inner(dot(transposed, grad(scalar(rest), dimension)), v));
    return {
      cell: subtract(byParts, bySlope),
      overTraction: product(scalar(inCells), onFacet),
      underStress: product(scalar(rest), onFacet),
    };
  });
}

/** Warns of a wall on which a traction is not what users take it for, and refuses a flow that may turn at any speed. */
export function checkTrueStress(domain: Domain, conditions: readonly Condition[], isBraked: () => boolean): void {
  const wall = conditions.find(({ slip, isCurved, isStress, load }) => slip && isCurved && !isStress && load !== EXACT);
  if (wall)
    domain.warn(
      `${wall.key}.traction gives viscosity·∂u/∂n, which on a curved wall is not the shear stress. For that, use slip.stress.`,
    );
  if (!domain.mesh.isAxisymmetric && leavesRotationFree(domain, conditions) && !isBraked())
    throw new InputError(
      "nothing resists a rigid rotation of the fluid, so the flow is not determined. Give a velocity on some wall, or " +
        "a drag such as slip: { stress: -0.1*u }",
      "problem.boundary",
    );
}
