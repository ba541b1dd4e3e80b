import type { Vector } from "../domain/level.js";
import type { Scalar } from "../expression/scalar.js";
import type { Linearisation } from "../fem/discretisation.js";
import type { Integrals } from "../fem/form.js";
import { continuation } from "../solvers/continuation.js";
import type { DirectOptions } from "../solvers/direct/direct.js";
import { Direct, EXACTLY, ONCE } from "../solvers/direct/direct.js";
import type { Stepping } from "../solvers/iterate.js";
import { iterate, tentatively } from "../solvers/iterate.js";
import type { Persistence } from "../solvers/newton.js";
import { DOGGED, ExactNewton } from "../solvers/newton.js";
import { RelaxedOseen } from "../solvers/relaxation.js";
import type { Stop } from "../solvers/solver.js";
import { NotFiniteError, unlessUndefined } from "../solvers/solver.js";
import type { Equations } from "../solvers/system.js";
import { System } from "../solvers/system.js";
import { SolveError } from "../support/errors.js";
import { isNear, startFromCheaper } from "./cheaper-level.js";
import { ILL_CONDITIONED, noSolution, singular } from "./failures.js";
import { Harmonic, hasSoundLinearPart, isFlow } from "./starts.js";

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
}

/** On the way to the full problem, a rough solution is a good enough start. */
const INTERMEDIATE_TOLERANCE = 2e-2;
/** Whenever Newton's method fails from a guess, Oseen steps go on to a smaller share of the state. */
const RELAXATION_SHARES = [1e-1, 1e-2, 1e-3];
/** Rounding in the matrix spoils only a solution that must be more precise than this, unless its rows differ by more than that. */
const [HARMLESS_TOLERANCE, HARMLESS_SPREAD] = [1e-6, 1e5];
const REFINEMENT: Persistence = { maxSteps: 60, leastDamping: 1 / 8 };
const ROUGHLY: Stop = { reduction: 1e-2 };

/** The ways to a solution, which share one solver and one count of its work. Those that cannot even start give undefined. */
class Search {
  private readonly solver: Direct;
  private solves = 1;

  constructor(
    private readonly system: System,
    private readonly tolerance: number,
    readonly options: DirectOptions,
  ) {
    this.solver = new Direct(system.level, options);
  }

  /** Rounding in a matrix can act as a source. The integrated residual has none, so steps with it refine the solution. */
  async linearProblem(): Promise<DirectSolution> {
    const { system, solver, tolerance } = this;
    const { u, regular } = await this.linear(system, "newton");
    const hasLevels = await system.absorb(u, u);
    const isEven = regular && !hasLevels && solver.gauge().spread <= HARMLESS_SPREAD;
    if (solver.isSingular || (isEven && tolerance > HARMLESS_TOLERANCE)) return { ...this.outcome(u, 1), regular };
    const refinement = new ExactNewton(solver, tolerance, REFINEMENT, isEven ? ROUGHLY : ONCE);
    const isSolved = await tentatively(u, async () => (await iterate(system, u, refinement)) === "converged");
    return {
      ...this.outcome(u, Number(isSolved)),
      solves: 1,
      regular: isSolved || regular || !system.problem.mayBeSingular,
    };
  }

  /** From a state near the solution; undefined if that is not near enough. */
  async fromStart(u: Vector): Promise<DirectSolution | undefined> {
    if (!(await this.newton(this.system, u))) return undefined;
    await this.system.removeMeans(u, await this.system.openModes(this.solver.modes, u));
    return this.outcome(u, 1);
  }

  /** If it finds no solution, its field is the guess. */
  async fromGuess(residual: Integrals<Scalar>): Promise<DirectSolution | undefined> {
    const { system } = this;
    const start = await unlessUndefined(() =>
      this.linear(System.of(system.level, { ...system.problem, residual }, system.known), "newton"),
    );
    if (!start || !Number.isFinite(await system.defectNorm(start.u))) return undefined;
    const { u } = start;
    for (const share of system.forms.hasLaggedTerms ? RELAXATION_SHARES : []) {
      if (!(await this.attempt(system, u, new RelaxedOseen(this.solver, share)))) break;
      if (await this.newton(system, u)) return this.outcome(u, 1);
    }
    const guess = await system.level.copy(u);
    const followed = await this.follow(await shrinkingResidual(system, u), u);
    if (followed.share === 1) return followed;
    return this.outcome(guess, (await this.newton(system, guess, this.tolerance, DOGGED)) ? 1 : followed.share);
  }

  /** From the solution without the lagged terms, through problems in which they grow: a rising Reynolds or Rayleigh number. */
  async fromLinearPart(): Promise<DirectSolution | undefined> {
    const { system } = this;
    const start = await unlessUndefined(() => this.linear(system.damped(0), "stokes", system));
    if (!start) return undefined;
    const { u, regular } = start;
    if (!system.forms.hasLaggedTerms) return this.follow(await shrinkingResidual(system, u), u);
    return { ...(await this.follow((share) => system.damped(share), u)), regular };
  }

  /** From the smoothest state that has the boundary values. If that is too far off, they and the loads rise from zero. */
  async fromHarmonic(): Promise<DirectSolution | undefined> {
    const { system, tolerance } = this;
    const { level } = system;
    const harmonic = await Harmonic.of(system);
    const u = await harmonic.start();
    if (await this.newton(system, u, tolerance, DOGGED)) return this.outcome(u, 1);

    u.clear();
    if (!Number.isFinite(await system.defectNorm(u))) return undefined;
    const stageAt = await shrinkingResidual(system, u);
    let solved = 0;
    const reached = await continuation(0, (share) =>
      tentatively(u, async () => {
        await level.add(u, [share - solved, harmonic.extension]);
        if (!(await this.stage(stageAt, u, share))) return false;
        solved = share;
        return true;
      }),
    );
    await level.add(u, [1 - reached, harmonic.extension]);
    return this.outcome(u, reached);
  }

  /** The matrix may come from a `like` system, whose kernels will serve again. */
  private async linear(system: System, kind: Linearisation, like = system): Promise<{ u: Vector; regular: boolean }> {
    const u = await system.start();
    const defect = await system.defect(u);
    await this.solver.setUp(like.linearise(u, kind));
    const { reason } = await this.solver.solve(u, defect, EXACTLY);
    defect.clear();
    return { u, regular: reason === "converged" };
  }

  private async attempt(equations: Equations, u: Vector, stepping: Stepping & { solves: number }): Promise<boolean> {
    const succeeds = await tentatively(
      u,
      async () => (await unlessUndefined(() => iterate(equations, u, stepping))) === "converged",
    );
    this.solves += stepping.solves;
    return succeeds;
  }

  private newton(
    equations: Equations,
    u: Vector,
    tolerance = this.tolerance,
    persistence?: Persistence,
  ): Promise<boolean> {
    return this.attempt(equations, u, new ExactNewton(this.solver, tolerance, persistence));
  }

  private stage(stageAt: (share: number) => Equations, u: Vector, share: number): Promise<boolean> {
    return this.newton(stageAt(share), u, share === 1 ? this.tolerance : INTERMEDIATE_TOLERANCE);
  }

  /** Follows the stages from `u`, which solves the one of share zero, as far as it can. */
  private async follow(stageAt: (share: number) => Equations, u: Vector): Promise<DirectSolution> {
    return this.outcome(u, await continuation(0, (share) => this.stage(stageAt, u, share)));
  }

  private outcome(field: Vector, share: number): DirectSolution {
    const { solver, solves } = this;
    return { field, solver, solves, share, regular: share < 1 || !solver.isSingular };
  }
}

/** Newton's homotopy R(u) = (1 − share) R(start), which leads away from any start. */
async function shrinkingResidual(system: System, start: Vector): Promise<(share: number) => Equations> {
  start.sources = [];
  const atStart = await system.defect(start);
  return (share) => ({
    linearise: (at, kind) => system.linearise(at, kind),
    absorb: (x, at) => system.absorb(x, at),
    async defect(u): Promise<Vector> {
      const defect = await system.defect(u);
      await system.level.add(defect, [share - 1, atStart]);
      return defect;
    },
  });
}

const isSolved = (solution?: DirectSolution): boolean => solution?.share === 1 && solution.regular;

/** Continuation happens on the cheapest level whose solution is a good start for the next. */
async function fromCheaperLevel(system: System, search: Search): Promise<DirectSolution | undefined> {
  const start = await startFromCheaper(system, async (cheaper) => {
    const solution = await solveDirectly(cheaper, INTERMEDIATE_TOLERANCE, search.options);
    return isSolved(solution) ? solution.field : undefined;
  });
  const solution = start && (await search.fromStart(await system.level.copy(start)));
  return start && solution && (await isNear(solution.field, start)) ? solution : undefined;
}

/** Continuation from the linear part stays on the branch that grows from it, so it comes first where that part means something. */
async function fromScratch(system: System, search: Search): Promise<DirectSolution> {
  const continued = await fromCheaperLevel(system, search);
  if (continued) return continued;
  const ways = [() => search.fromLinearPart(), () => search.fromHarmonic()];
  if (!(await hasSoundLinearPart(system))) ways.reverse();
  const first = await ways[0]();
  // A flow that continuation cannot reach has no steady state on this mesh.
  if (first && (isSolved(first) || (isFlow(system) && first.share > 0))) return first;
  const second = await ways[1]();
  const best = isSolved(second) || !first || (second && second.share > first.share) ? second : first;
  if (!best) throw new NotFiniteError();
  return best;
}

/** Solves by Newton's method, from the problem's start, from its guess or from scratch, to a relative change of `tolerance`. */
export async function solveDirectly(
  system: System,
  tolerance: number,
  options: DirectOptions = {},
): Promise<DirectSolution> {
  const { problem, forms, level } = system;
  const which = level.spec.refine === 1 ? "coarse" : "fine";
  const start = await system.givenStart();
  const resumed = start && (await new Search(system, tolerance, options).fromStart(start));
  if (resumed) return resumed;
  const search = new Search(system, tolerance, options);
  const guessed = problem.guess && !forms.isLinear && (await search.fromGuess(problem.guess));
  // Newton's method on a finer level would take a flow off the branch that the guess chose, to an unstable one near by.
  if (guessed) return isFlow(system) ? requireSolved(system, guessed, which) : guessed;
  if (guessed === undefined && problem.guess)
    level.team.reporter.warn(
      "A formula has no value at problem.initial, so Newton's method started from the boundary values.",
    );
  const solution = await (forms.isLinear ? search.linearProblem() : fromScratch(system, search));
  if (problem.mayBeSingular && !solution.regular) throw singular(which);
  return solution;
}

/** For methods that have no way to recover from a level that failed. */
export function requireSolved(system: System, solution: DirectSolution, which: "coarse" | "fine"): DirectSolution {
  if (!solution.regular) throw singular(which);
  if (solution.share === 1) return solution;
  if (system.forms.isLinear) throw new SolveError(ILL_CONDITIONED);
  const share = `${(100 * solution.share).toPrecision(3)} %`;
  throw new SolveError(
    `Newton's method on the ${which} mesh reached only ${share} of the nonlinear terms. ${noSolution(system)}`,
  );
}
