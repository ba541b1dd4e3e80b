import type { Linearisation } from "../fem/discretisation.js";
import { type CorrectionParameters, correctionTask } from "../parallel/tasks/correction.js";
import type { Problem } from "../physics/problem.js";
import { InputError } from "../support/errors.js";
import { FineModes } from "./floating.js";
import { type BlockOptions, enlargedBlocks, gluePiecewise } from "./piecewise.js";
import type { Run, Solution } from "./run.js";
import type { IterationOptions } from "./steps/iterate.js";
import { addCoarseCorrection, coarseCorrectionOf, residualLeft, solveCoarse } from "./two-grid.js";

export interface LocalParallelOptions extends BlockOptions {
  readonly glue?: "piecewise" | "partition-of-unity";
  readonly coarseCorrection?: boolean;
  readonly linearisation: Linearisation;
  readonly coarseIteration?: IterationOptions;
  readonly boundaryValues: "fine" | "coarse";
}

/** A sweep that leaves a coarse correction above this share of the solution has not done its job. */
const MAX_TRUSTED_LEFTOVER = 0.02;

/**
 * One sweep of local corrections to the coarse solution.
 * Wang and Du, "Local and parallel stabilized finite element methods based on two-grid discretizations for the Stokes equations";
 * Shang and Qin, "A simplified parallel two-level iterative method for simulation of incompressible Navier-Stokes equations".
 */
export async function localParallel(run: Run<Problem>, options: LocalParallelOptions): Promise<Solution> {
  const { fine, scheduler, timeline } = run;
  const isPiecewise = options.glue === "piecewise" || options.region !== undefined;
  const blocks = enlargedBlocks(run, options);
  const { layout, partition, extent } = blocks;
  if (!isPiecewise && extent && "layers" in extent) {
    throw new InputError(
      "an overlap in fine cells has a partition of unity only on a grid over a box; give coarse layers, or use glue: piecewise",
      "method.overlap",
    );
  }
  const jacobian = fine.jacobian(options.linearisation);
  const local: CorrectionParameters = {
    spec: fine.spec,
    constraints: run.problem.constraints,
    operator: { form: jacobian, input: "state" },
    defect: fine.defect,
    weighted: isPiecewise ? "nothing" : "correction",
    blocks: { blockOfCell: partition.blockOfCell, extent },
    stalled: [],
    keepsMatrices: false,
  };

  const coarse = await solveCoarse(run, options.coarseIteration);
  const u = await run.prolong(coarse.field, options.boundaryValues);
  const correction = isPiecewise ? undefined : run.newField();
  const reports = await timeline.phase("local", () =>
    scheduler.map(correctionTask, layout, local, { inputs: { state: u }, sums: { correction } }),
  );
  const glued = correction ? { field: u } : gluePiecewise(run, u, blocks, reports);
  if (correction) await scheduler.algebra({ updates: [{ target: u.values, terms: [[1, correction.values]] }] });
  const leftover = await ((options.coarseCorrection ?? !isPiecewise)
    ? addCoarseCorrection(run, u)
    : coarseCorrectionOf(run, u));

  const modes = await FineModes.of(run, run.coarse.solver.modes);
  await modes.removeMeans(u);
  const share = run.coarse.size(leftover) / run.coarse.size(coarse.field.values);
  if (share > MAX_TRUSTED_LEFTOVER) {
    run.reporter.warn(
      `The coarse mesh is too coarse to trust one sweep: the sweep left a smooth error of about ${(100 * share).toPrecision(2)} % of the solution. ` +
        "Use more coarse cells, or the default method.",
    );
  }
  const residual = await residualLeft(run, u, modes);
  return {
    ...glued,
    modes: modes.modes,
    layout,
    residual,
    iterations: { coarse: coarse.solves, fine: 0, sweeps: 1 },
  };
}
