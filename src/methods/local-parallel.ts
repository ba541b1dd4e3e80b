import type { Vector } from "../domain/level.js";
import { addInterpolant, interpolate } from "../domain/transfer.js";
import type { Linearisation } from "../fem/discretisation.js";
import { fieldNorms } from "../fem/norms.js";
import { total } from "../linalg/vector.js";
import type { Problem } from "../physics/problem.js";
import type { CoarseSpace } from "../solvers/coarse-space.js";
import type { System } from "../solvers/system.js";
import { InputError } from "../support/errors.js";
import { coarseCorrectionOf, settle, solveCoarse } from "./papers/coarse-steps.js";
import { correctLocally } from "./papers/local-corrections.js";
import { startFromOtherMesh } from "./papers/other-mesh-start.js";
import { type BlockOptions, enlargedBlocks, gluePiecewise } from "./papers/piecewise.js";
import type { Solution } from "./solution.js";
import type { IterationOptions } from "./steps/repetition.js";

interface LocalParallelOptions extends BlockOptions {
  readonly glue?: "piecewise" | "partition-of-unity";
  readonly coarseCorrection?: boolean;
  readonly linearisation: Linearisation;
  readonly coarseIteration?: IterationOptions;
  readonly boundaryValues: "fine" | "coarse";
}

/** A sweep that leaves a coarse correction above this share of the solution has not done its job. */
const MAX_TRUSTED_LEFTOVER = 0.02;

/** Finds the coarse correction after the sweep, and warns if it is large, whether it `isMade` or not. */
async function correctCoarsely(
  system: System<Problem>,
  u: Vector,
  coarse: { field: Vector; space: CoarseSpace },
  isMade: boolean,
): Promise<void> {
  const leftover = await coarseCorrectionOf(system, coarse.space, u);
  if (isMade) await addInterpolant(u, 1, leftover);

  const norms = fieldNorms(system.forms, ({ multiplier }) => ({ l2: !multiplier, h1: false }));
  const sizeOf = async (vector: Vector): Promise<number> => Math.sqrt(total(await system.integrate(norms, vector)));
  const share = (await sizeOf(leftover)) / (await sizeOf(coarse.field));
  if (share > MAX_TRUSTED_LEFTOVER) {
    u.level.team.reporter.warn(
      `The coarse mesh is too coarse to trust one sweep: the sweep left a smooth error of about ${(100 * share).toPrecision(2)} % of the solution. ` +
        "Use more coarse cells, or the default method.",
    );
  }
}

/**
 * One sweep of local corrections to the coarse solution.
 * Wang and Du, "Local and parallel stabilized finite element methods based on two-grid discretizations for the Stokes equations";
 * Shang and Qin, "A simplified parallel two-level iterative method for simulation of incompressible Navier-Stokes equations".
 * `first`, if given, is the problem on a coarse mesh of its own.
 */
export async function localParallel(
  system: System<Problem>,
  options: LocalParallelOptions,
  first?: System<Problem>,
): Promise<Solution> {
  const { level } = system;
  const isPiecewise = options.glue === "piecewise" || options.region !== undefined;
  const blocks = enlargedBlocks(level, options, first !== undefined && isPiecewise && level.spec.refine === 1);
  const { layout, partition, extent } = blocks;
  if (!isPiecewise && extent && "layers" in extent) {
    throw new InputError(
      "an overlap in fine cells has a partition of unity only on a grid over a box; give coarse layers, or use glue: piecewise",
      "method.overlap",
    );
  }
  const coarse = await solveCoarse(first ?? system, options.coarseIteration);
  const constraints = options.boundaryValues === "fine" ? system.constraints : undefined;
  const { u, modes, lostMeans } = first
    ? await startFromOtherMesh(system, coarse.field, coarse.space.modes, constraints)
    : {
        u: await level.team.phase("residual", () => interpolate(level, coarse.field, constraints)),
        modes: coarse.space.modes,
        lostMeans: undefined,
      };
  const { reports } = await correctLocally(system, u, layout, {
    linearisation: options.linearisation,
    lostMeans,
    weighted: isPiecewise ? "nothing" : "correction",
    blocks: { blockOfCell: partition.blockOfCell, extent },
  });
  const field = isPiecewise ? await gluePiecewise(u, blocks, reports) : u;
  if (!first) await correctCoarsely(system, u, coarse, options.coarseCorrection ?? !isPiecewise);
  const residual = await settle(system, u, modes);
  return {
    field,
    isInPieces: isPiecewise,
    modes,
    layout,
    residual,
    iterations: { coarse: coarse.solves, fine: 0, sweeps: 1 },
  };
}
