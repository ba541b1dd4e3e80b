import type { Run } from "../methods/run.js";
import { NotFiniteError } from "../methods/serial-level.js";
import { unjoinedParts } from "../physics/checks/contact.js";
import { cellsByMaterial, givenAt, placedData, prescribedData, quoted } from "../physics/checks/data.js";
import { checkFinite, derivativesOf, findNonFinite } from "../physics/checks/finiteness.js";
import { pecletWarning } from "../physics/checks/peclet.js";
import { checkPositive } from "../physics/checks/positivity.js";
import type { Problem, ProblemSpec } from "../physics/problem.js";
import { InputError } from "../support/errors.js";
import { warnOfUnresolved } from "./unresolved-data.js";

/** The checks that are cheap enough for every run. */
async function checkData(run: Run<Problem>, spec: ProblemSpec): Promise<void> {
  const { problem, mesh, fine, reporter } = run;
  const data = placedData(problem, spec);
  const { refine } = fine.spec;
  const { coefficients, transport } = problem.equation;
  checkFinite(mesh, refine, data);
  cellsByMaterial(problem).forEach((cells, material) => {
    for (const [name, datum] of Object.entries(problem.materials.materials[material]))
      if (coefficients[name]?.positive) checkPositive(mesh, refine, cells, datum);
  });
  const warnings = [
    unjoinedParts(problem.domain.given),
    transport && pecletWarning(problem, transport, refine * fine.order),
  ];
  for (const warning of warnings) if (warning) reporter.warn(warning);
  await warnOfUnresolved(run, [...data, ...prescribedData(problem)]);
}

/** The error with the formula that caused it, if one can be found. */
function withFormula(error: unknown, { problem, mesh, coarse, fine }: Run<Problem>, spec: ProblemSpec): unknown {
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
    const found = findNonFinite(coarse.level, data) ?? findNonFinite(fine, data);
    if (found) return found;
    // A derived source takes two derivatives of the exact solution, and at most one of a coefficient.
    data = data
      .filter(({ key, onSides }) => !onSides && (order === 0 || key.startsWith("problem.exact")))
      .map((one) => derivativesOf(one, mesh.dimension));
  }
  return error;
}

/** Checks the data, and solves. If the solve meets NaN or infinity after all, the error names the formula and the point. */
export async function withCheckedData<T>(run: Run<Problem>, spec: ProblemSpec, solve: () => Promise<T>): Promise<T> {
  await checkData(run, spec);
  try {
    return await solve();
  } catch (error) {
    throw withFormula(error, run, spec);
  }
}
