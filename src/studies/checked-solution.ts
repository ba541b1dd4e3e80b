import { hasFlux } from "../estimate/residuals.js";
import { apply, isZero, type Scalar, substitution, variablesOf, ZERO } from "../expression/scalar.js";
import { allIntegrands, mapIntegrands, NO_TERMS } from "../fem/form.js";
import type { Solution } from "../methods/solution.js";
import { quoted } from "../physics/checks/data.js";
import { pivotsOf } from "../physics/checks/positivity.js";
import { factorOf } from "../physics/manufactured.js";
import type { Problem } from "../physics/problem.js";
import { dependsOnSolution } from "../physics/state-dependence.js";
import { componentsOf, unlagged } from "../physics/stiffness.js";
import type { System } from "../solvers/system.js";
import { InputError, SolveError } from "../support/errors.js";

// What can go wrong when the data depend on the solution, and shows only once that is known.

/** An imbalance above this share of the data is no rounding, and no error of an inexact method. */
const MAX_IMBALANCE = 1e-2;
/** The same, if a solver has put a uniform source in its place. */
const MAX_HIDDEN_IMBALANCE = 1e-5;

const ADVICE =
  "The data depend on the solution, and the iteration starts from their values at zero unless problem.initial gives a better start.";

/** Refuses a solution at which a coefficient that depends on it has turned negative: the equation is then not elliptic. */
export async function checkStaysPositive(system: System<Problem>, { field }: Solution): Promise<void> {
  const { materials, materialOfCell: choice } = system.problem.materials;
  for (const [name, { positive }] of Object.entries(system.problem.equation.coefficients)) {
    if (!positive) continue;
    const data = materials.map((material) => material[name]);
    // For each material, a formula that is one where the coefficient is negative.
    const tests = data.map(({ tensor }): Scalar => {
      if (!dependsOnSolution(tensor.entries)) return ZERO;
      return unlagged(
        apply(
          "less",
          pivotsOf(tensor).reduce((a, b) => apply("min", a, b)),
          ZERO,
        ),
      );
    });
    if (tests.every(isZero)) continue;
    const integrands = tests.map((_, own) => tests.map((test, k) => (k === own ? test : ZERO)));
    const measures = await system.integrate(
      system.forms.form({ cell: { integrands, choice }, facet: NO_TERMS }),
      field,
    );
    const culprit = data[measures.findIndex((measure) => measure > 0)];
    if (culprit)
      throw new SolveError(
        `${culprit.key}: ${quoted(culprit.given)} is not positive at the solution that was found, so the equation is not elliptic there. ` +
          "Check the range of the solution for which the formula holds, or use a finer mesh.",
      );
  }
}

/** Without prescribed values, an equation must hold for the test function one. A nearly singular Jacobian can hide that it does not. */
async function checkConserved(system: System<Problem>, { field, isInPieces, modes }: Solution): Promise<void> {
  const { fields, constraints, residual } = system.problem;
  const atZero = substitution(({ jet }) => jet && ZERO);
  for (const [c, { field: name, component }] of componentsOf(fields).entries()) {
    const isHeld = constraints.conditionOfEntity[c].some((condition) => condition >= 0);
    if (isHeld || isInPieces || !fields.some((one) => one.name === name && hasFlux(one))) continue;
    const nets = mapIntegrands(residual, (form) => unlagged(factorOf(form, name, component, [])));
    const integrals = mapIntegrands(nets, (net) => [net, apply("abs", net), apply("abs", atZero(net))]);
    const [net, size, ofData] = await system.integrate(system.forms.form(integrals), field);
    const floats = modes.some((mode) => mode.component === c);
    if (Math.abs(net) > (floats ? MAX_HIDDEN_IMBALANCE : MAX_IMBALANCE) * (size + (ofData || 0)))
      throw new SolveError(
        `No solution was found: the sources and the boundary fluxes of ${name} are out of balance by ${(-net).toPrecision(3)}.`,
      );
    if (!floats && !variablesOf(allIntegrands(nets)).some(({ jet }) => jet?.derivative.length === 0))
      system.level.team.reporter.warn(
        `Nothing fixes the level of ${name}, so this is one solution of many. Add a dirichlet condition.`,
      );
  }
}

function hasDependentData({ materials, participants }: Problem): boolean {
  const inCells = materials.materials.flatMap((material) =>
    Object.values(material).flatMap(({ tensor }) => tensor.entries),
  );
  const onSides = participants
    .flatMap(({ conditions }) => conditions)
    .flatMap(({ load, contact, transfer = ZERO }) => [
      transfer,
      ...(contact?.entries ?? []),
      ...(typeof load === "object" ? load.entries : []),
    ]);
  return dependsOnSolution([...inCells, ...onSides]);
}

/** Solves, and checks the solution against data that depend on it. A failure then says what else to try. */
export async function withCheckedSolution(system: System<Problem>, solve: () => Promise<Solution>): Promise<Solution> {
  if (!hasDependentData(system.problem)) return solve();
  try {
    const solution = await solve();
    if (solution.failure !== undefined) return { ...solution, failure: `${solution.failure} ${ADVICE}` };
    await checkStaysPositive(system, solution);
    await checkConserved(system, solution);
    return solution;
  } catch (error) {
    const isImbalance = error instanceof InputError && error.key === "problem.boundary";
    if (error instanceof SolveError || isImbalance) error.message = `${error.message.replace(/\.$/, "")}. ${ADVICE}`;
    throw error;
  }
}
