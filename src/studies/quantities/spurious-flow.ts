import {
  CELL_SIZE,
  jetChange,
  jetVariable,
  ONE,
  type Scalar,
  substitution,
  subtract,
  ZERO,
} from "../../expression/scalar.js";
import { fieldTensor } from "../../expression/tensor.js";
import { elementOf } from "../../fem/element.js";
import { equationsOf, reads } from "../../fem/equations.js";
import { NO_TERMS } from "../../fem/form.js";
import type { FieldSpec } from "../../fem/macro-element.js";
import { squaredNorms } from "../../fem/norms.js";
import type { Problem } from "../../physics/problem.js";
import { unlagged } from "../../physics/stiffness.js";
import type { Measured } from "./integrals.js";

/** A spurious flow below this share of the true one is no worse than the usual discretisation error. */
const MAX_SPURIOUS_SHARE = 0.02;
/** A pressure that varies by less than this share of its size is constant but for rounding. */
const MIN_VARIATION = 1e-6;

/** The vector that a multiplier constrains, if the two have equal order and the constraint is relaxed. */
function relaxedBy({ fields, residual, mesh }: Problem, pressure: FieldSpec): FieldSpec | undefined {
  const constraints = residual.cell.integrands.map((form) => equationsOf(form, [pressure.name]));
  const isRead = ({ name }: FieldSpec): boolean => constraints.some((form) => reads(form, name));
  const degreeOf = ({ element }: FieldSpec): number => elementOf(element, mesh.dimension).degree;
  if (!isRead(pressure)) return undefined;
  return fields.find((field) => field.components > 1 && isRead(field) && degreeOf(field) <= degreeOf(pressure));
}

/** By material, what the stabilisation adds to the constraint, tested with the pressure itself. */
function stabilisationOf({ residual, unstabilised }: Problem, pressure: string): Scalar[] {
  const inTheLimit = substitution(({ name, jet }) =>
    name === CELL_SIZE.name ? ZERO : jet?.atCentroid ? jetVariable({ ...jet, atCentroid: false }) : undefined,
  );
  const testedWithItself = jetChange(({ role }) => (role === "test" ? { role: "value" } : undefined));
  return residual.cell.integrands.map((form, material) => {
    const added = subtract(form, inTheLimit(unstabilised.integrands[material]));
    return unlagged(testedWithItself(equationsOf(added, [pressure])));
  });
}

/**
 * A stabilised pressure lets fluid seep along its gradient, as in a porous medium, and the velocity has to carry that
 * back. The stabilisation's energy over the norm of the gradient is the norm of the seepage.
 */
export async function spuriousFlowWarnings({ system, field }: Measured, width: number): Promise<string[]> {
  const { problem } = system;
  const { mesh } = problem;
  const warnings: string[] = [];
  for (const pressure of problem.fields.filter(({ multiplier }) => multiplier)) {
    const velocity = relaxedBy(problem, pressure);
    if (!velocity) continue;
    const values = [velocity, pressure].map(({ name, components }) => fieldTensor(name, components, "value"));
    const [speed, , ...ofPressure] = squaredNorms(values, mesh.dimension);
    const integrands = stabilisationOf(problem, pressure.name).map((energy) => [ONE, energy, speed, ...ofPressure]);
    const cell = { integrands, choice: problem.residual.cell.choice };
    const integrals = await system.integrate({ cell, facet: NO_TERMS }, field);
    const [energy, flow, level, slope] = integrals
      .slice(1)
      .map((integral) => Math.sqrt(Math.abs(integral / integrals[0])));
    const seepage = energy ** 2 / slope;
    if (!(seepage > MAX_SPURIOUS_SHARE * flow && slope * width > MIN_VARIATION * level)) continue;
    const [spurious, whole] = [seepage, flow].map((value) => Number(value.toPrecision(2)));
    warnings.push(
      `The stabilisation of these equal-order elements turns the gradient of ${pressure.name} into a spurious flow of about ${spurious}, ` +
        `where the mean of |${velocity.name}| is ${whole}. Use the elements P2-P1 or P1b-P1, raise mesh.refine, or take the hydrostatic part out of the force` +
        (problem.equation.heat ? ", by giving temperatures as differences from their mean." : "."),
    );
  }
  return warnings;
}
