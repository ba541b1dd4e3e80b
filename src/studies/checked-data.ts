import { Discretisation } from "../fem/discretisation.js";
import { checkInnerConditions } from "../physics/checks/conditions.js";
import { unjoinedParts } from "../physics/checks/contact.js";
import { cellsByMaterial, givenAt, placedData, prescribedData, quoted } from "../physics/checks/data.js";
import { checkFinite, derivativesOf, findNonFinite } from "../physics/checks/finiteness.js";
import { pecletWarning } from "../physics/checks/peclet.js";
import { checkPositive } from "../physics/checks/positivity.js";
import type { Problem, ProblemSpec } from "../physics/problem.js";
import { atTime } from "../physics/time.js";
import { NotFiniteError } from "../solvers/solver.js";
import type { System } from "../solvers/system.js";
import { InputError } from "../support/errors.js";
import { warnOfUnresolved } from "./unresolved-data.js";

/** The checks that are cheap enough for every run. */
async function checkData(system: System<Problem>, spec: ProblemSpec): Promise<void> {
  const { problem, forms: fine } = system;
  const {
    mesh,
    team: { reporter },
  } = system.level;
  const data = placedData(problem, spec);
  const { refine } = fine.spec;
  const { coefficients, transport } = problem.equation;
  checkFinite(mesh, refine, data);
  checkInnerConditions(problem);
  cellsByMaterial(problem).forEach((cells, material) => {
    for (const [name, datum] of Object.entries(problem.materials.materials[material])) {
      const { positive } = coefficients[name] ?? {};
      if (positive) checkPositive(mesh, refine, cells, datum, positive === "or zero");
    }
  });
  const warnings = [
    unjoinedParts(problem.domain.given),
    transport && pecletWarning(problem, transport, refine * fine.order),
  ];
  for (const warning of warnings) if (warning) reporter.warn(warning);
  await warnOfUnresolved(system, [...data, ...prescribedData(problem)]);
}

/** The error with the formula that caused it, if one can be found. */
function withFormula(error: unknown, { problem, forms }: System<Problem>, spec: ProblemSpec): unknown {
  if (error instanceof InputError && problem.constraints.conditions.some(({ key }) => key === error.key)) {
    const given = givenAt(spec, error.key as string) ?? "exact";
    return new InputError(
      error.message.replace(/^the value is/, () => `${quoted(given)} gives`),
      error.key,
    );
  }
  if (!(error instanceof NotFiniteError)) return error;
  let data = placedData(problem, spec);
  for (let order = 0; order <= 2; order++) {
    const found = findNonFinite(new Discretisation(problem, 1), data) ?? findNonFinite(forms, data);
    if (found) return found;
    // A derived source takes two derivatives of the exact solution, and at most one of a coefficient.
    data = data
      .filter(({ key, onSides }) => !onSides && (order === 0 || key.startsWith("problem.exact")))
      .map((one) => derivativesOf(one, problem.mesh.dimension));
  }
  return error;
}

/** The datum that has no value somewhere at a time, and where, if there is one. */
export function undefinedDatumAt(
  time: number,
  { problem, forms }: System<Problem>,
  spec: ProblemSpec,
): string | undefined {
  const data = placedData(problem, spec).map((one) => ({ ...one, formulas: one.formulas.map(atTime(time)) }));
  const found = findNonFinite(forms, data);
  return found && `${found.key}: ${found.message}.`;
}

/** Checks the data, and solves. If the solve meets NaN or infinity after all, the error names the formula and the point. */
export async function withCheckedData<T>(
  system: System<Problem>,
  spec: ProblemSpec,
  solve: () => Promise<T>,
): Promise<T> {
  await checkData(system, spec);
  try {
    return await solve();
  } catch (error) {
    throw withFormula(error, system, spec);
  }
}
