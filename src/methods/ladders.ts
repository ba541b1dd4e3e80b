import type { Level } from "../domain/level.js";
import type { Mode } from "../domain/sources.js";
import { isRelaxable } from "../fem/patch-solver.js";
import { AlgebraicMultigrid } from "../solvers/algebraic/multigrid.js";
import { Direct } from "../solvers/direct/direct.js";
import type { Patience } from "../solvers/krylov.js";
import { Krylov } from "../solvers/krylov.js";
import type { Rung } from "../solvers/ladder.js";
import { Ladder } from "../solvers/ladder.js";
import type { Sweep } from "../solvers/sweep.js";
import type { Hardness } from "./hardness.js";
import type { Allowance } from "./plan.js";

/** Algebraic multigrid would soon have caught up with sweeps that are slower than this. */
const BEFORE_AGGREGATES: Patience = { steps: 5, rate: 0.65 };
/** A solve needs about four digits. */
const WANTED_REDUCTION = 1e-4;

/** Sweeps go on for as long as they promise to be done before a factorisation would be. Its cost follows from the size alone. */
function beforeFactors({ size, spec: { dimension, fields } }: Level): Patience {
  const isCostly = fields.some(({ multiplier }) => multiplier);
  // For each unknown, factors cost √n in 2D and n in 3D. The numbers are fitted to the times of both solvers.
  const sweeps = (dimension === 2 ? 25 + Math.sqrt(size) / 12 : 25 + size / 400) * (isCostly ? 1.5 : 1);
  return { steps: 10, rate: Math.min(0.95, WANTED_REDUCTION ** (1 / sweeps)) };
}

/** The sweep over the coarse mesh, and what foretells whether it will serve. */
export interface SweepRequest {
  readonly make: () => Sweep;
  readonly hardness: Hardness;
}

interface LadderRequest {
  readonly level: Level;
  readonly allowance: Allowance;
  /** Absent if there is no coarse mesh. */
  readonly sweep?: SweepRequest;
  readonly modes?: readonly Mode[];
  readonly floatsLoosely?: boolean;
  /** The rung on which to start. */
  readonly height?: number;
}

/** The default linear solver: sweeps over the coarse mesh, then over aggregates, and in the end a factorisation. */
export function ladderOf({ level, allowance, sweep, modes, floatsLoosely, height }: LadderRequest): Ladder {
  const { history, direct } = allowance;
  const algebraic = allowance.algebraic && isRelaxable(level.spec);
  const patience = beforeFactors(level);
  const twoGrid = (own?: Patience): Rung => ({
    name: "the two-grid iteration",
    make: () => new Krylov((sweep as SweepRequest).make(), { history, isStrong: true, patience: own }),
  });
  const aggregates: Rung = {
    name: "algebraic multigrid",
    make: (found) =>
      new Krylov(new AlgebraicMultigrid(level, found), { history, patience: direct || sweep ? patience : undefined }),
  };
  const factors: Rung = {
    name: "the direct solver",
    make: () =>
      new Krylov(new Direct(level, { factorises: true, floatsLoosely }), { history, patience, integrates: true }),
  };
  // Where factors do not fit, slow sweeps are the last hope.
  const last = direct ? [factors] : sweep ? [twoGrid()] : [];
  const first = sweep && !sweep.hardness.needsAggregates ? [twoGrid(BEFORE_AGGREGATES)] : [];
  const ofSweeps = direct ? [twoGrid(patience), factors] : last;
  return new Ladder(sweep && !algebraic ? ofSweeps : [...first, aggregates, ...last], modes, height);
}
