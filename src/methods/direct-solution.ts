import type { Vector } from "../domain/vector.js";
import type { Scalar } from "../expression/scalar.js";
import type { Linearisation } from "../fem/discretisation.js";
import type { Integrals } from "../fem/form.js";
import { continuation } from "../solvers/continuation.js";
import { Direct, EXACTLY } from "../solvers/direct.js";
import type { Stepping } from "../solvers/iterate.js";
import { iterate, tentatively } from "../solvers/iterate.js";
import { ExactNewton } from "../solvers/newton.js";
import { RelaxedOseen } from "../solvers/relaxation.js";
import type { Equations } from "../solvers/system.js";
import { System } from "../solvers/system.js";
import { SolveError } from "../support/errors.js";

// Nonlinear problems on a direct solver: the coarse one of every method, and the fine one of the yardstick.

export interface DirectSolution {
  readonly field: Vector;
  /** It holds the factors of the last step. */
  readonly solver: Direct;
  /** The number of linear systems solved. */
  readonly solves: number;
  /** The share of the way to the full problem that `field` has come: one, unless continuation gave up. */
  readonly share: number;
  /** Whether the last matrix was regular, and was solved accurately. */
  readonly regular: boolean;
  /** The norm of the residual of the lifted boundary values. */
  readonly scale: number;
}

/** On the way to the full problem, a rough solution is a good enough start. */
const INTERMEDIATE_TOLERANCE = 2e-2;
/** Whenever Newton's method fails from a guess, Oseen steps go on to a smaller share of the state. */
const RELAXATION_SHARES = [1e-1, 1e-2, 1e-3];

/** The ways to a solution, which share one solver and one count of its work. */
class Search {
  private readonly solver: Direct;
  private solves = 1;
  private scale = 0;

  constructor(
    private readonly system: System,
    private readonly tolerance: number,
  ) {
    this.solver = new Direct(system.level);
  }

  /** From a state near the solution; undefined if that is not near enough. */
  async fromStart(u: Vector): Promise<DirectSolution | undefined> {
    this.scale = finiteOrZero(await this.system.residualScale());
    if (!(await this.newton(this.system, u))) return undefined;
    await this.system.removeMeans(u, this.solver.modes);
    return this.outcome(u, 1);
  }

  async fromGuess(residual: Integrals<Scalar>): Promise<DirectSolution> {
    const { system } = this;
    const { u } = await this.linear(System.of(system.level, { ...system.problem, residual }, system.known), "newton");
    // The equations may have no value at zero, or nothing but zero data.
    this.scale = Math.max(finiteOrZero(await system.residualScale()), await system.defectNorm(u));
    for (const share of system.forms.hasLaggedTerms ? RELAXATION_SHARES : []) {
      if (!(await this.attempt(system, u, new RelaxedOseen(this.solver, share)))) break;
      if (await this.newton(system, u)) return this.outcome(u, 1);
    }
    return this.follow(await shrinkingResidual(system, u), u);
  }

  /** From the solution without the lagged terms, through problems in which they grow: a rising Reynolds or Rayleigh number. */
  async fromLinearPart(): Promise<DirectSolution> {
    const { system } = this;
    const { isLinear, hasLaggedTerms } = system.forms;
    const { u, regular } = await (isLinear ? this.linear(system, "newton") : this.linear(system.damped(0), "stokes"));
    if (isLinear) return { ...this.outcome(u, 1), regular };
    if (!hasLaggedTerms) return this.follow(await shrinkingResidual(system, u), u);
    return { ...(await this.follow((share) => system.damped(share), u)), regular };
  }

  private async linear(system: System, kind: Linearisation): Promise<{ u: Vector; regular: boolean }> {
    const u = await system.start();
    const defect = await system.defect(u);
    this.scale = await system.level.norm(defect);
    await this.solver.setUp(system.linearise(u, kind));
    const { reason } = await this.solver.solve(u, defect, EXACTLY);
    defect.clear();
    return { u, regular: reason === "converged" };
  }

  private async attempt(equations: Equations, u: Vector, stepping: Stepping & { solves: number }): Promise<boolean> {
    const succeeds = await tentatively(u, async () => (await iterate(equations, u, stepping)) === "converged");
    this.solves += stepping.solves;
    return succeeds;
  }

  private newton(equations: Equations, u: Vector, tolerance = this.tolerance): Promise<boolean> {
    return this.attempt(equations, u, new ExactNewton(this.solver, tolerance, this.scale));
  }

  /** Follows the stages from `u`, which solves the one of share zero, as far as it can. */
  private async follow(stageAt: (share: number) => Equations, u: Vector): Promise<DirectSolution> {
    const reached = await continuation(0, (share) =>
      this.newton(stageAt(share), u, share === 1 ? this.tolerance : INTERMEDIATE_TOLERANCE),
    );
    return this.outcome(u, reached);
  }

  private outcome(field: Vector, share: number): DirectSolution {
    const { solver, solves, scale } = this;
    return { field, solver, solves, share, scale, regular: share < 1 || !solver.isSingular };
  }
}

const finiteOrZero = (value: number): number => (Number.isFinite(value) ? value : 0);

/** Newton's homotopy R(u) = (1 − share) R(start), which leads away from any start. */
async function shrinkingResidual(system: System, start: Vector): Promise<(share: number) => Equations> {
  start.sources = [];
  const atStart = await system.defect(start);
  return (share) => ({
    linearise: (at, kind) => system.linearise(at, kind),
    async defect(u): Promise<Vector> {
      const defect = await system.defect(u);
      await system.level.add(defect, [share - 1, atStart]);
      return defect;
    },
  });
}

/** Solves by Newton's method, from the problem's start, its guess or its linear part, to a relative change of `tolerance`. */
export async function solveDirectly(system: System, tolerance: number): Promise<DirectSolution> {
  const { problem, forms, level } = system;
  const which = level.spec.refine === 1 ? "coarse" : "fine";
  const start = await system.givenStart();
  const resumed = start && (await new Search(system, tolerance).fromStart(start));
  if (resumed) return resumed;
  const search = new Search(system, tolerance);
  // A finer level must not make up for a failure here: it would leave the branch that the guess chose.
  if (problem.guess && !forms.isLinear) return requireSolved(await search.fromGuess(problem.guess), which);
  const solution = await search.fromLinearPart();
  if (problem.mayBeSingular && !solution.regular) throw singular(which);
  return solution;
}

export function singular(which: "coarse" | "fine"): SolveError {
  return new SolveError(
    `The ${which} matrix is singular, so the solution is not determined. Check the boundary conditions and the coefficients; ` +
      "a flow also needs a mesh in which no cell has all its edges on walls.",
  );
}

/** For methods that have no way to recover from a level that failed. */
export function requireSolved(solution: DirectSolution, which: "coarse" | "fine"): DirectSolution {
  if (!solution.regular) throw singular(which);
  if (solution.share < 1) {
    throw new SolveError(
      `Newton's method on the ${which} mesh reached only ${(100 * solution.share).toPrecision(3)} % of the nonlinear terms. ` +
        "Use more cells or a better problem.initial, or check that a steady solution exists for these coefficients.",
    );
  }
  return solution;
}
