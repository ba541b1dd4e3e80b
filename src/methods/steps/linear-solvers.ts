import { Discretisation } from "../../fem/discretisation.js";
import type { PlacedMode } from "../../fem/floating-modes.js";
import type { Field } from "../../fem/space.js";
import { removeMean } from "../../linalg/floating.js";
import { addScaled } from "../../linalg/vector.js";
import { hatLayout, type Subdomains } from "../../parallel/decompose.js";
import type { Layout } from "../../parallel/layout.js";
import { remember } from "../../support/arrays.js";
import { SolveError } from "../../support/errors.js";
import { FineSolver } from "../fine-solver.js";
import { FineModes } from "../floating.js";
import { singular } from "../one-level.js";
import { chooseBlocks } from "../planning.js";
import type { Run } from "../run.js";
import { SerialLevel } from "../serial-level.js";
import { Sweeper } from "../sweeper.js";

/** How the linear problems of a level are solved. */
export interface SolverOptions {
  readonly solver: "auto" | "direct" | "parallel";
  /** The rest is for the parallel solver. */
  readonly tolerance: number;
  readonly subdomains?: Subdomains;
  readonly overlap?: number;
  readonly maxSweeps: number;
}

/** Solves linear problems on one level, in place. */
export interface LinearSolver {
  readonly modes: readonly PlacedMode[];
  /** The uniform source that was taken out of each mode. */
  readonly sources: readonly number[];
  readonly sweeps: number;
  readonly layout?: Layout;
  /** Unless `isNewMatrix`, the matrix is that of the last call, and its factors serve again. */
  solve(system: Discretisation, isNewMatrix: boolean): Promise<void>;
}

class DirectSteps implements LinearSolver {
  readonly sweeps = 0;
  sources: readonly number[] = [];
  private readonly serial: SerialLevel;

  constructor(
    private readonly run: Run,
    private readonly solution: Field,
  ) {
    this.serial = new SerialLevel(run.fine, run.coarse.patch);
  }

  get modes(): readonly PlacedMode[] {
    return this.serial.solver.modes;
  }

  solve(system: Discretisation, isNewMatrix: boolean): Promise<void> {
    const { serial, solution } = this;
    return this.run.timeline.phase("fine", () => {
      if (isNewMatrix) serial.linearise(system.jacobian("newton"), solution, true);
      const { values, sources, accurate } = serial.solve(serial.defect(system.defect, solution));
      if (!accurate || serial.solver.nullity > 0) throw singular("fine");
      this.sources = sources;
      addScaled(solution.values, 1, values);
      for (const mode of this.modes) removeMean(mode, solution.values);
    });
  }
}

class ParallelSteps implements LinearSolver {
  readonly layout: Layout;
  private readonly coarseSystems = new Map<Discretisation, Discretisation>();
  private parts?: { modes: FineModes; sweeper: Sweeper; solver: FineSolver };
  /** The largest residual that the data of any problem so far have had. The first may have none. */
  private scale = 0;

  constructor(
    private readonly run: Run,
    private readonly solution: Field,
    private readonly options: SolverOptions,
  ) {
    const { subdomains, overlap = 0 } = options;
    this.layout = hatLayout(run.mesh, subdomains === "vertices" ? subdomains : chooseBlocks(run, subdomains), overlap);
  }

  get modes(): readonly PlacedMode[] {
    return this.parts?.modes.modes ?? [];
  }

  get sources(): readonly number[] {
    return this.parts?.solver.sources ?? [];
  }

  get sweeps(): number {
    return this.parts?.sweeper.count ?? 0;
  }

  async solve(system: Discretisation, isNewMatrix: boolean): Promise<void> {
    const { run, solution, options } = this;
    if (isNewMatrix) {
      const coarse = remember(this.coarseSystems, system, () => new Discretisation(system.problem, 1));
      await run.timeline.phase("coarse", () =>
        run.coarse.linearise(coarse.jacobian("newton"), run.coarse.lifted(), true),
      );
    }
    this.scale = Math.max(this.scale, await run.residualScale(system.defect));
    if (!this.parts) {
      const modes = await FineModes.of(run, run.coarse.solver.modes);
      const sweeper = new Sweeper(run, this.layout, modes);
      this.parts = { modes, sweeper, solver: new FineSolver(run, sweeper, modes, solution, this.scale) };
    }
    const { modes, sweeper, solver } = this.parts;
    if (isNewMatrix) await sweeper.linearise(system, solution, true);
    const verdict = await solver.solveLinear(system, {
      residualNorm: options.tolerance * this.scale,
      maxSweeps: sweeper.count + options.maxSweeps,
    });
    if (verdict !== "converged") {
      throw new SolveError(
        `The parallel solver did not reach its tolerance (${verdict}). Use more coarse cells or a larger method.overlap, or set method.solver: direct.`,
      );
    }
    await modes.removeMeans(solution);
  }
}

/** From about this size on, sweeps beat one factorisation even on one thread. */
const MIN_PARALLEL_UNKNOWNS = { 2: 50_000, 3: 15_000 };

export function linearSolver(run: Run, solution: Field, options: SolverOptions): LinearSolver {
  const { spec, numbering } = run.fine;
  const isParallel =
    options.solver === "auto"
      ? numbering.size >= MIN_PARALLEL_UNKNOWNS[spec.dimension as 2 | 3]
      : options.solver === "parallel";
  return isParallel && spec.refine > 1 ? new ParallelSteps(run, solution, options) : new DirectSteps(run, solution);
}
