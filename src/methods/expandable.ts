import type { Subdomains } from "../domain/decompose.js";
import { addInterpolant } from "../domain/transfer.js";
import { alongAxis } from "../expression/calculus.js";
import { jetVariable, multiply, type Scalar, substitution } from "../expression/scalar.js";
import { asScalar, fieldTensor } from "../expression/tensor.js";
import { type Form, mapIntegrands } from "../fem/form.js";
import type { Problem } from "../physics/problem.js";
import type { System } from "../solvers/system.js";
import { InputError } from "../support/errors.js";
import { coarseCorrectionOf, settle, solveCoarse } from "./papers/coarse-steps.js";
import type { CorrectionOptions } from "./papers/local-corrections.js";
import { correctLocally, UNITY_FIELD } from "./papers/local-corrections.js";
import { chooseHats } from "./sizes.js";
import type { Solution } from "./solution.js";

interface ExpandableOptions {
  readonly subdomains?: Subdomains;
  readonly overlap: number;
  readonly sweeps: number;
  readonly weighting: "exact" | "nodal";
}

/** The fine defect, tested with φ·v in place of v. */
function weightedDefect({ forms }: System): Form {
  const unity = asScalar(fieldTensor(UNITY_FIELD, 1, "value"));
  const weight = substitution(({ jet }): Scalar | undefined =>
    jet?.role === "test"
      ? jet.derivative.reduce(alongAxis, multiply(unity, jetVariable({ ...jet, derivative: [] })))
      : undefined,
  );
  return forms.form(mapIntegrands(forms.defect, weight), forms.degree + 1);
}

/** Du, "Expandable parallel finite element methods for linear elliptic problems": Algorithms 1 and 2. */
export async function expandable(
  system: System<Problem>,
  { subdomains, overlap, sweeps, weighting }: ExpandableOptions,
): Promise<Solution> {
  const { level, forms, problem } = system;
  if (!forms.isLinear || problem.fields.some(({ multiplier }) => multiplier)) {
    throw new InputError(
      '"expandable" solves linear elliptic problems; use "schwarz" or "local-parallel"',
      "method.name",
    );
  }
  const layout = chooseHats(level, subdomains, overlap);
  const weighted: Pick<CorrectionOptions, "defect" | "weighted"> =
    weighting === "exact" ? { defect: weightedDefect(system), weighted: "test functions" } : { weighted: "residual" };
  const coarse = await solveCoarse(system);
  const u = await system.start(coarse.field);
  for (let sweep = 0, stalled: number[] = []; sweep < sweeps; sweep++) {
    ({ stalled } = await correctLocally(system, u, layout, {
      ...weighted,
      linearisation: "newton",
      use: "repeatedly",
      stalled,
    }));
    await addInterpolant(u, 1, await coarseCorrectionOf(system, coarse.space, u));
  }
  const { modes } = coarse.space;
  const residual = await settle(system, u, modes);
  return { field: u, modes, layout, residual, iterations: { coarse: coarse.solves, fine: 0, sweeps } };
}
