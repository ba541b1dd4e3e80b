import { actionOf } from "../fem/action.js";
import type { Discretisation } from "../fem/discretisation.js";
import { macroElement } from "../fem/macro-element.js";
import { suitsMultigrid } from "../fem/patch-solver.js";
import type { Field } from "../fem/space.js";
import { laneIndex } from "../linalg/lanes.js";

import type { Layout } from "../parallel/layout.js";
import { asKnown } from "../parallel/subdomain.js";
import type { Operator } from "../parallel/tasks/local-problem.js";
import { type SweepReport, sweepTask } from "../parallel/tasks/sweep.js";
import { listAt } from "../support/arrays.js";
import { SolveError } from "../support/errors.js";
import { newId } from "../support/identity.js";
import type { FineModes } from "./floating.js";
import type { Residual, Run } from "./run.js";
import { type LinearSolution, notFinite } from "./serial-level.js";

/** A correction z, and the change A·z + Σ source·load that it makes to the residual. */
export interface Direction {
  readonly change: Field;
  readonly image: Residual;
  readonly sources: number[];
}

/** Approximately solves for the coarse part of a residual. */
export interface CoarseSolver {
  solveOnce(right: Float64Array): LinearSolution | Promise<LinearSolution>;
}

/** While no cell's coarse matrix is further than this from the Galerkin one, its factors serve. */
const COARSE_MATRIX_SLACK = 0.05;

/** Most multigrid runs are over by then. */
const SWEEPS_BEFORE_KEEPING = 4;

/** For so many sweeps, integrating each product costs less than filling fresh memory with a flow's matrices. */
const MATRIX_FREE_SWEEPS = 8;

/** Up to this Reynolds number of a coarse cell, roughly, the Stokes operator is as good a local solver as the Jacobian. */
const MAX_IGNORED_CONVECTION = 0.02;

/** The sweep as a preconditioner for a fine Jacobian: a coarse correction, then local ones. */
export class Sweeper {
  count = 0;
  /** The largest jump of the coefficients within one subdomain. */
  contrast = 1;
  stalled: readonly number[] = [];
  private operator?: Operator;
  private inverted?: Operator;
  private readonly states: { state?: Field; invertedState?: Field } = {};
  private wantsSurvey = false;

  constructor(
    private readonly run: Run,
    private readonly layout: Layout,
    private readonly modes: FineModes,
    readonly coarse: CoarseSolver = run.coarse,
  ) {}

  /** Takes the Jacobian at a state. Unless told to refactorise, the local solvers keep their earlier factors. */
  async linearise(level: Discretisation, state: Field, refactorise: boolean): Promise<void> {
    const form = level.jacobian("newton");
    const { scheduler } = this.run;
    // Only straight cells that sample nothing have the fast kernels, and a constant matrix is shared.
    const isMatrixFree =
      !suitsMultigrid(level.spec) && level.readsUnknowns(form) && !form.foreign && !this.run.mesh.curves;
    this.operator = {
      form,
      version: newId("operator"),
      input: "state",
      action: isMatrixFree ? actionOf(form) : undefined,
    };
    // A worker whose cache misses must be able to assemble the same matrix again.
    if (level.readsUnknowns(form)) this.states.state = await scheduler.copy(state, this.states.state);
    if (this.inverted && !refactorise) return;
    const isCreeping =
      !level.isLinear &&
      !level.readsUnknowns(level.jacobian("stokes")) &&
      this.run.coarse.distanceToForm(this.run.coarse.level.jacobian("stokes")) <= MAX_IGNORED_CONVECTION;
    // The Stokes matrix never changes, and on a box the subdomains of one shape share its factors.
    const inverted = isCreeping ? level.jacobian("stokes") : form;

    this.inverted = {
      form: inverted,
      version: isCreeping ? inverted.id : this.operator.version,
      input: "invertedState",
    };
    if (level.readsUnknowns(inverted))
      this.states.invertedState = await scheduler.copy(state, this.states.invertedState);
    this.wantsSurvey = level.spec.refine > 1;
  }

  /** `reduction` is how far an iterative local solver shrinks its residual. */
  async apply(residual: Residual, reduction: number): Promise<Direction> {
    const { run, modes, wantsSurvey } = this;
    const { values, sources } = await run.timeline.phase("coarse", () => this.coarse.solveOnce(residual.coarse.values));
    const [change, image] = [run.newField(), run.newResidual()];
    const { action, ...withMatrix } = this.operator as Operator;
    const isMatrixFree = action !== undefined && this.count < MATRIX_FREE_SWEEPS;
    const parameters = {
      spec: run.fine.spec,
      constraints: run.problem.constraints,
      operator: isMatrixFree ? { ...withMatrix, action } : withMatrix,
      inverted: this.inverted as Operator,
      stalled: this.stalled,
      reduction,
      wantsSurvey,
      isSingle: !suitsMultigrid(run.fine.spec),
      keepsMatrices: suitsMultigrid(run.fine.spec) ? this.count >= SWEEPS_BEFORE_KEEPING : !isMatrixFree,
    };
    const reports = await run.timeline.phase("local", async () => {
      // The local solves must not see what only a uniform source can make up for.
      await modes.addSources(
        residual,
        sources.map((source) => -source),
      );
      const inputs = {
        residual: residual.fine,
        start: run.coarseField(values),
        ...this.states,
        ...asKnown(run.fine.known),
      };
      const results = await run.scheduler.map(sweepTask, this.layout, parameters, {
        inputs,
        sums: { direction: change, ...image },
        sticky: true,
      });
      await modes.addSources(residual, sources);
      await modes.addSources(image, sources);
      return results;
    });
    this.count++;
    this.stalled = reports.flatMap(({ stalled }, index) => (stalled ? index : []));
    if (wantsSurvey) await run.timeline.phase("coarse", () => this.survey(reports));
    return { change, image, sources: [...sources] };
  }

  /** Adopts the Galerkin coarse matrix, which sees what varies within a coarse cell. */
  private survey(reports: readonly SweepReport[]): void {
    this.wantsSurvey = false;
    for (const { contrast = 1 } of reports) this.contrast = Math.max(this.contrast, contrast);
    const { coarse } = this.run;
    if (this.coarse !== coarse) return;
    const blocks = coarse.blocks.slice();
    const perCell = macroElement(coarse.level.spec).size ** 2;
    reports.forEach((report, index) => {
      const { coarseBlocks } = report as Required<SweepReport>;
      const cells = listAt(this.layout.cells, index);
      for (let cell = 0; cell < cells.length; cell++) {
        for (let k = 0; k < perCell; k++) blocks[laneIndex(cells[cell], k, perCell)] = coarseBlocks[cell * perCell + k];
      }
    });
    const change = coarse.distanceTo(blocks);
    if (Number.isNaN(change)) throw notFinite();
    if (change <= COARSE_MATRIX_SLACK && this.modes.areAllMultipliers) return;
    coarse.replaceBlocks(blocks);
    if (coarse.solver.modes.length !== this.modes.modes.length) {
      throw new SolveError(
        "The coarse mesh misses a coefficient that fixes the level of the solution. Use more coarse cells.",
      );
    }
  }
}
