import { type Jet, jetChange, ZERO } from "../../expression/scalar.js";
import { type Form, mapIntegrands } from "../../fem/form.js";
import { macroElement } from "../../fem/macro-element.js";
import type { Field } from "../../fem/space.js";
import { laneIndex } from "../../linalg/lanes.js";
import { addScaled, dot, norm } from "../../linalg/vector.js";
import { asKnown } from "../../parallel/subdomain.js";
import { coarseMatrixTask } from "../../parallel/tasks/coarse-matrix.js";
import { assembleTask, interpolateTask } from "../../parallel/tasks/fields.js";
import { listAt } from "../../support/arrays.js";
import { SolveError } from "../../support/errors.js";
import type { Run } from "../run.js";
import { renamed } from "../steps/step-form.js";

const TOLERANCE = 1e-10;
const MAX_STEPS = 40;
/** While the steps shrink this fast, the matrix of an earlier one serves. */
const CHORD_CONTRACTION = 0.05;
const DETAIL = "detail";

/** The Jacobian in the basis of the coarse functions and s, with s eliminated: its coarse block is `run.coarse`'s matrix. */
interface Border {
  /** A⁻¹ Pᵀ J s, Pᵀ Jᵀ s, and the Schur complement of A. */
  readonly response: Float64Array;
  readonly row: Float64Array;
  readonly pivot: number;
}

/** The coarse space and one fine function. That is taken less its coarse interpolant, or the basis would be nearly dependent. */
class EnrichedSpace {
  /** The linear forms J s and Jᵀ s. */
  private readonly products: Form[];

  constructor(
    private readonly run: Run,
    readonly detail: Field,
  ) {
    const jacobian = run.fine.jacobian("newton");
    const withDetailAs = (role: Jet["role"]): Form => {
      const change = jetChange((jet) => {
        if (jet.role === role) return { role: "value", field: `${DETAIL}.${jet.field}` };
        return jet.role === "trial" ? { role: "test" } : undefined;
      });
      return run.fine.form(mapIntegrands(jacobian, change));
    };
    this.products = [withDetailAs("trial"), withDetailAs("test")];
  }

  async linearise(state: Field): Promise<Border> {
    const { run, detail } = this;
    const { scheduler, coarse, blocks, fine } = run;
    const { spec } = fine;
    const inputs = { state, ...asKnown([renamed({ ...detail, mesh: run.mesh }, DETAIL)]) };
    const [column, row] = [run.newResidual(), run.newResidual()];
    const matrices = await run.timeline.phase("residual", async () => {
      for (const [k, sums] of [column, row].entries()) {
        const parameters = { form: this.products[k], spec, constraints: run.problem.constraints };
        await scheduler.map(assembleTask, blocks, parameters, { inputs, sums: { ...sums } });
      }
      return scheduler.map(coarseMatrixTask, blocks, { form: fine.jacobian("newton"), spec }, { inputs: { state } });
    });
    const response = await run.timeline.phase("coarse", () => {
      const lanes = coarse.blocks.slice();
      const perCell = macroElement(coarse.level.spec).size ** 2;
      for (const [block, values] of matrices.entries()) {
        const cells = listAt(blocks.cells, block);
        for (let k = 0; k < values.length; k++)
          lanes[laneIndex(cells[Math.floor(k / perCell)], k % perCell, perCell)] = values[k];
      }
      coarse.replaceBlocks(lanes);
      return coarse.solveOnce(column.coarse.values).values;
    });
    const [corner] = await scheduler.algebra({ dots: [[detail.values, column.fine.values]] });
    const border = { response, row: row.coarse.values.slice(), pivot: corner - dot(row.coarse.values, response) };
    scheduler.release(column.fine, column.coarse, row.fine, row.coarse);
    return border;
  }

  /** Newton's correction: its coarse part, and its multiple of s. */
  async correction(state: Field, { response, row, pivot }: Border): Promise<{ values: Float64Array; share: number }> {
    const { run } = this;
    const { fine, coarse } = await run.defect(state);
    const [alongDetail] = await run.scheduler.algebra({ dots: [[this.detail.values, fine.values]] });
    const { values } = await run.timeline.phase("coarse", () => run.coarse.solveOnce(coarse.values));
    run.scheduler.release(fine, coarse);
    const share = pivot === 0 ? 0 : (alongDetail - dot(row, values)) / pivot;
    addScaled(values, -share, response);
    return { values, share };
  }
}

/** Linearises the coarse level at the interpolant of a fine field, and returns that. */
export async function lineariseCoarseAt({ scheduler, timeline, blocks, coarse }: Run, source: Field): Promise<Field> {
  const sum = scheduler.newField(blocks.mesh, coarse.level.spec);
  await scheduler.map(interpolateTask, blocks, { spec: sum.spec }, { inputs: { source }, owned: { sum } });
  await timeline.phase("coarse", () => coarse.linearise(coarse.level.jacobian("newton"), sum));
  return sum;
}

/**
 * Solves the nonlinear problem in the span of the coarse space and `u`, in place. The integrals over the fine mesh run
 * in the pool. Returns the number of Newton steps.
 */
export async function solveInEnrichedSpace(run: Run, u: Field): Promise<number> {
  const { scheduler, blocks, problem } = run;
  const interpolant = await lineariseCoarseAt(run, u);
  const detail = run.newField();
  const conditions = problem.constraints.conditions.map(({ key }) => ({ key, value: ZERO }));
  await scheduler.map(
    interpolateTask,
    blocks,
    { spec: u.spec, constraints: { ...problem.constraints, conditions } },
    { inputs: { source: run.coarseField(interpolant.values.map((value) => -value)), base: u }, owned: { sum: detail } },
  );
  const [size, detailSize] = [await scheduler.norm(u), await scheduler.norm(detail)];
  // A detail that is all rounding would add noise to the space.
  if (detailSize <= 1e-13 * size) detail.values.fill(0);
  // This makes the norm of coarse values comparable with that of fine ones.
  const weight = Math.sqrt(u.values.length / interpolant.values.length);

  const space = new EnrichedSpace(run, detail);
  let border: Border | undefined;
  for (let step = 1, previous = Infinity; step <= MAX_STEPS; step++) {
    border ??= await space.linearise(u);
    const { values, share } = await space.correction(u, border);
    await run.addCoarse(u, values);
    await scheduler.algebra({ updates: [{ target: u.values, terms: [[share, detail.values]] }] });
    const change = weight * norm(values) + Math.abs(share) * detailSize;
    if (!Number.isFinite(change)) break;
    if (change <= TOLERANCE * size) {
      scheduler.release(detail, interpolant);
      return step;
    }
    if (change > CHORD_CONTRACTION * previous) border = undefined;
    previous = change;
  }
  throw new SolveError(
    "Newton's method did not converge in the enriched coarse space. Use more coarse cells, or the default method.",
  );
}
