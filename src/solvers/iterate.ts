import type { Vector } from "../domain/level.js";
import { dropSources } from "../domain/sources.js";
import type { Linearisation } from "../fem/discretisation.js";
import type { Reason, Solver } from "./solver.js";
import type { Equations } from "./system.js";

/** Where a nonlinear iteration stands. */
export class Iteration {
  /** The state before the latest step, and the whole of that step. */
  readonly previous: Vector;
  readonly change: Vector;
  /** The steps that have been tried. */
  steps = 0;
  private known?: { residual: Vector; norm: number };

  constructor(
    readonly equations: Equations,
    readonly u: Vector,
  ) {
    this.previous = u.level.vector();
    this.change = u.level.vector();
  }

  /** The defect at the current state. It is computed only if a step asks for it. */
  async defect(): Promise<{ residual: Vector; norm: number }> {
    if (!this.known) {
      const residual = await this.equations.defect(this.u);
      this.known = { residual, norm: await residual.level.norm(residual) };
    }
    return this.known;
  }

  /** Sets a solver up at the state before the step. A uniform source that the solver can no longer correct is dropped. */
  async linearise(solver: Solver, kind: Linearisation, mayLag = false): Promise<void> {
    const { u, previous } = this;
    await solver.setUp(this.equations.linearise(previous, kind), mayLag);
    if (dropSources(u, solver.modes)) this.forgetDefect();
    previous.sources = u.sources;
  }

  forgetDefect(): void {
    this.known?.residual.clear();
    this.known = undefined;
  }
}

/** One kind of nonlinear step: Newton's, Oseen's, or a paper's. */
export interface Stepping {
  readonly maxSteps: number;
  /** Moves `u`. With a reason, the iteration ends there. */
  step(iteration: Iteration): Promise<Reason | undefined>;
  /** If given, the step is halved until this accepts it, or is taken back once it falls below `leastDamping`. */
  accepts?(iteration: Iteration, damping: number): Promise<boolean>;
  readonly leastDamping?: number;
  /** After each step, with the share of it that was kept. With a reason, the iteration ends. */
  review(iteration: Iteration, damping: number): Promise<Reason | undefined>;
}

/** A step that must be shorter than this is far off, as at a state without stiffness, and is cut faster. */
const DEEP_DAMPING = 1 / 16;

/** The nonlinear iteration of every method. It changes `u` in place. */
export async function iterate(equations: Equations, u: Vector, stepping: Stepping): Promise<Reason> {
  const { level } = u;
  const iteration = new Iteration(equations, u);
  const { previous, change } = iteration;
  try {
    while (iteration.steps < stepping.maxSteps) {
      await level.set(previous, [1, u]);
      const early = await stepping.step(iteration);
      if (early) return early;
      iteration.steps++;
      iteration.forgetDefect();
      await level.set(change, [1, u], [-1, previous]);
      let damping = 1;
      while (damping > 0 && stepping.accepts && !(await stepping.accepts(iteration, damping))) {
        const shorter = damping / (damping > DEEP_DAMPING ? 2 : 4);
        damping = shorter >= (stepping.leastDamping ?? 1) ? shorter : 0;
        await level.set(u, [1, previous], ...(damping > 0 ? [[damping, change] as const] : []));
        iteration.forgetDefect();
      }
      const reason = await stepping.review(iteration, damping);
      if (reason) return reason;
    }
    return "out of steps";
  } finally {
    iteration.forgetDefect();
    previous.clear();
    change.clear();
  }
}

/** Lets an attempt change `u`, and takes the change back unless the attempt succeeds. */
export async function tentatively(u: Vector, attempt: () => Promise<boolean>): Promise<boolean> {
  const before = await u.level.copy(u);
  const succeeds = await attempt();
  if (!succeeds) await u.level.set(u, [1, before]);
  before.clear();
  return succeeds;
}
