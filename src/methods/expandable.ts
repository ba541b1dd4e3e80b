import { alongAxis } from "../expression/calculus.js";
import { jetVariable, multiply, type Scalar, substitution } from "../expression/scalar.js";
import { asScalar, fieldTensor } from "../expression/tensor.js";
import { type Form, mapIntegrands } from "../fem/form.js";
import type { Field } from "../fem/space.js";
import { hatLayout, type Subdomains } from "../parallel/decompose.js";
import { type CorrectionParameters, correctionTask, UNITY_FIELD } from "../parallel/tasks/correction.js";
import type { Problem } from "../physics/problem.js";
import { InputError } from "../support/errors.js";
import { FineModes } from "./floating.js";
import { chooseBlocks } from "./planning.js";
import type { Run, Solution } from "./run.js";
import { addCoarseCorrection, residualLeft, solveCoarse } from "./two-grid.js";

export interface ExpandableOptions {
  readonly subdomains?: Subdomains;
  readonly overlap: number;
  readonly sweeps: number;
  readonly weighting: "exact" | "nodal";
}

/** The fine defect, tested with φ·v in place of v. */
function weightedDefect({ fine }: Run): Form {
  const unity = asScalar(fieldTensor(UNITY_FIELD, 1, "value"));
  const weight = substitution(({ jet }): Scalar | undefined =>
    jet?.role === "test"
      ? jet.derivative.reduce(alongAxis, multiply(unity, jetVariable({ ...jet, derivative: [] })))
      : undefined,
  );
  return fine.form(mapIntegrands(fine.defect, weight), fine.degree + 1);
}

/** Du, "Expandable parallel finite element methods for linear elliptic problems": Algorithms 1 and 2. */
export async function expandable(
  run: Run<Problem>,
  { subdomains, overlap, sweeps, weighting }: ExpandableOptions,
): Promise<Solution> {
  const { fine, scheduler, problem } = run;
  if (!fine.isLinear || problem.fields.some(({ multiplier }) => multiplier)) {
    throw new InputError(
      '"expandable" solves linear elliptic problems; use "schwarz" or "local-parallel"',
      "method.name",
    );
  }
  const layout = hatLayout(run.mesh, subdomains === "vertices" ? subdomains : chooseBlocks(run, subdomains), overlap);
  const jacobian = fine.jacobian("newton");
  let local: CorrectionParameters = {
    spec: fine.spec,
    constraints: problem.constraints,
    operator: { form: jacobian, version: jacobian.id, input: "none" },
    stalled: [],
    keepsMatrices: false,
    ...(weighting === "exact"
      ? { defect: weightedDefect(run), weighted: "test functions" }
      : { defect: fine.defect, weighted: "residual" }),
  };
  const correction = run.newField();
  const addLocalCorrections = async (state: Field): Promise<void> => {
    const reports = await scheduler.map(correctionTask, layout, local, {
      inputs: { state },
      sums: { correction },
      sticky: true,
    });
    local = { ...local, stalled: reports.flatMap(({ stalled }, index) => (stalled ? index : [])) };
    await scheduler.algebra({ updates: [{ target: state.values, terms: [[1, correction.values]] }] });
  };

  const coarse = await solveCoarse(run);
  const u = await run.prolong(coarse.field);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    await run.timeline.phase("local", () => addLocalCorrections(u));
    await addCoarseCorrection(run, u);
  }

  const modes = await FineModes.of(run, run.coarse.solver.modes);
  await modes.removeMeans(u);
  const residual = await residualLeft(run, u, modes);

  return { field: u, modes: modes.modes, layout, residual, iterations: { coarse: coarse.solves, fine: 0, sweeps } };
}
