import { assemble } from "../../../domain/integrals.js";
import { type Level, named, type Vector } from "../../../domain/level.js";
import { addInterpolant, interpolate, restrict } from "../../../domain/transfer.js";
import { type Jet, jetChange, ZERO } from "../../../expression/scalar.js";
import { type Form, mapIntegrands } from "../../../fem/form.js";
import { renamed } from "../../../fem/space.js";
import { CoarseMesh, project } from "../../../solvers/coarse-space.js";
import type { Iteration, Stepping } from "../../../solvers/iterate.js";
import { iterate } from "../../../solvers/iterate.js";
import type { Reason, Solver } from "../../../solvers/solver.js";
import type { System } from "../../../solvers/system.js";
import { SolveError } from "../../../support/errors.js";

/** The paper takes this solve as exact. */
const TOLERANCE = 1e-10;
/** While the steps shrink this fast, the matrix of an earlier one serves. */
const CHORD_CONTRACTION = 0.05;
const DETAIL = "detail";

/** The Jacobian in the basis of the coarse functions and s, with s eliminated. Its coarse block A is the coarse space's. */
interface Border {
  /** A⁻¹ Pᵀ J s, Pᵀ Jᵀ s, and the Schur complement of A. */
  readonly response: Vector;
  readonly row: Vector;
  readonly pivot: number;
}

/** Newton's method in the span of the coarse space and one fine function, s. */
class EnrichedNewton implements Stepping {
  readonly maxSteps = 40;
  steps = 0;
  /** The linear forms J s and Jᵀ s. */
  private readonly products: Form[];
  private border?: Border;
  private previous = Infinity;

  /** It ends at a change of `tolerance` in the Euclidean norm. */
  constructor(
    private readonly system: System,
    private readonly coarse: Level,
    private readonly solver: Solver,
    private readonly detail: Vector,
    private readonly tolerance: number,
  ) {
    const withDetailAs = (role: Jet["role"]): Form => {
      const change = jetChange((jet) => {
        if (jet.role === role) return { role: "value", field: `${DETAIL}.${jet.field}` };
        return jet.role === "trial" ? { role: "test" } : undefined;
      });
      return system.forms.form(mapIntegrands(system.forms.jacobian("newton"), change));
    };
    this.products = [withDetailAs("trial"), withDetailAs("test")];
  }

  async step(iteration: Iteration): Promise<undefined> {
    const { u } = iteration;
    const { coarse, detail } = this;
    this.border ??= await this.linearise(u);
    const { response, row, pivot } = this.border;
    const { residual } = await iteration.defect();
    const correction = await this.solveCoarse(residual);
    const [[alongDetail], [alongRow]] = [
      await u.level.algebra([], [[detail, residual]]),
      await coarse.algebra([], [[row, correction]]),
    ];
    const share = pivot === 0 ? 0 : (alongDetail - alongRow) / pivot;
    await coarse.add(correction, [-share, response]);
    await addInterpolant(u, 1, correction);
    await u.level.add(u, [share, detail]);
    this.steps++;
  }

  async review({ change }: Iteration): Promise<Reason | undefined> {
    const size = await change.level.norm(change);
    if (size > CHORD_CONTRACTION * this.previous) this.border = undefined;
    this.previous = size;
    return size <= this.tolerance ? "converged" : Number.isFinite(size) ? undefined : "diverged";
  }

  private async solveCoarse(residual: Vector): Promise<Vector> {
    return new CoarseMesh(this.coarse, this.system.problem.constraints, this.solver).correction(residual);
  }

  private async linearise(u: Vector): Promise<Border> {
    const { system, coarse, detail } = this;
    const { level, problem } = system;
    const { constraints } = problem;
    const fields = [u, renamed(named(detail), DETAIL)];
    const product = (form: Form): Promise<Vector> =>
      level.team.phase("residual", () => assemble(level, { form, constraints }, fields));
    const [column, fineRow] = [await product(this.products[0]), await product(this.products[1])];
    await level.team.phase("coarse", async () => this.solver.setUp(await project(system.linearise(u), coarse)));
    const [response, row] = [await this.solveCoarse(column), await restrict(coarse, fineRow, constraints)];
    const [[corner], [eliminated]] = [
      await level.algebra([], [[detail, column]]),
      await coarse.algebra([], [[row, response]]),
    ];
    column.clear();
    fineRow.clear();
    return { response, row, pivot: corner - eliminated };
  }
}

/**
 * Solves the nonlinear problem in the span of the coarse space and `u`, in place. The integrals over the fine mesh run
 * in the pool. Returns the number of Newton steps.
 */
export async function solveInEnrichedSpace(system: System, u: Vector, coarse: Level, solver: Solver): Promise<number> {
  const { level, problem } = system;
  // The fine function is taken less its coarse interpolant, or the basis would be nearly dependent.
  const detail = await level.copy(u);
  const conditions = problem.constraints.conditions.map(({ key }) => ({ key, value: ZERO }));
  await addInterpolant(detail, -1, await interpolate(level.withSpace({ refine: 1 }), u), {
    ...problem.constraints,
    conditions,
  });
  const size = await level.norm(u);
  // A detail that is all rounding would add noise to the space.
  if ((await level.norm(detail)) <= 1e-13 * size) detail.clear();
  const newton = new EnrichedNewton(system, coarse, solver, detail, TOLERANCE * size);
  const reason = await iterate(system, u, newton);
  detail.clear();
  if (reason === "converged") return newton.steps;
  throw new SolveError(
    "Newton's method did not converge in the enriched coarse space. Use more coarse cells, or the default method.",
  );
}
