import {
  assembleFunctional,
  assembleMatrix,
  assembleVector,
  type PatchMatrix,
  projectMatrix,
} from "../fem/assembly.js";
import { dirichletUnknowns, imposeValues } from "../fem/constraints.js";
import type { Discretisation } from "../fem/discretisation.js";
import type { Form, Functional } from "../fem/form.js";
import type { Integration } from "../fem/integrator.js";
import { fieldNorms } from "../fem/norms.js";
import type { Patch } from "../fem/patch.js";
import {
  FactorisedSolver,
  MultigridSolver,
  multigridLevels,
  type PatchSolver,
  type SolverSetting,
} from "../fem/patch-solver.js";
import type { Field } from "../fem/space.js";
import { addProduct } from "../linalg/cellwise.js";
import type { Factors } from "../linalg/factors.js";
import { removeSource } from "../linalg/floating.js";
import { LANES, laneIndex } from "../linalg/lanes.js";
import { withScratch } from "../linalg/scratch.js";
import { addScaled, norm, total, zeroAt } from "../linalg/vector.js";
import { range, sharedFloat64 } from "../support/arrays.js";
import { SolveError } from "../support/errors.js";

/** A solution of a linear system, with the uniform source that was taken out of each floating mode. */
export interface LinearSolution {
  readonly values: Float64Array;
  readonly sources: readonly number[];
}

const MULTIGRID_REDUCTION = 1e-12;
const SETTLED_RESIDUAL = 1e-10;
const ACCEPTABLE_RESIDUAL = 1e-5;

/** A discretisation that the coordinator assembles and solves by itself: the coarse one, or the yardstick's fine one. */
export class SerialLevel {
  private matrix?: PatchMatrix;
  private currentSolver?: PatchSolver;
  private form?: Form;
  private norms?: Functional;

  constructor(
    readonly level: Discretisation,
    readonly patch: Patch,
  ) {}

  /** The solver of the latest linearisation. */
  get solver(): PatchSolver {
    if (!this.currentSolver) throw new Error("The level has not been linearised.");
    return this.currentSolver;
  }

  /** The Dirichlet values, and zero elsewhere. */
  lifted(): Field {
    const field = { spec: this.level.spec, values: sharedFloat64(this.level.numbering.size) };
    imposeValues(this.patch, field, this.level.problem.constraints);
    return field;
  }

  /** −R(u), with zeros in the Dirichlet rows. */
  defect(form: Form, state: Field): Float64Array {
    const defect = assembleVector(form, this.at(state));
    zeroAt(defect, dirichletUnknowns(this.patch, state.spec, this.level.problem.constraints));
    return defect;
  }

  /** The L² norm of the fields that are not multipliers. */
  size(values: Float64Array): number {
    this.norms ??= fieldNorms(this.level, ({ multiplier }) => ({ l2: !multiplier, h1: false }));
    return Math.sqrt(total(assembleFunctional(this.norms, this.at({ spec: this.level.spec, values }))));
  }

  /** Makes `solve` invert a Jacobian at a state. Factors that cannot have changed are kept. */
  linearise(form: Form, state: Field, haveKnownFieldsChanged = false): void {
    if (!haveKnownFieldsChanged && form === this.form && !this.level.readsUnknowns(form)) return;
    const replaced = this.takeFactors();

    this.form = form;
    const coarser = multigridLevels(this.patch, this.level.spec);
    const matrix = assembleMatrix(form, this.at(state));
    if (!Number.isFinite(norm(matrix.values))) throw notFinite();
    this.matrix = matrix;
    this.currentSolver = coarser
      ? new MultigridSolver([matrix, ...projectMatrix(this.patch, matrix, coarser)], this.setting)
      : this.factorised(replaced);
  }

  /** The cells' matrices of the latest linearisation, as a lane array. */
  get blocks(): Float64Array {
    return (this.matrix as PatchMatrix).values;
  }

  /** The largest relative change, over the cells, from the latest matrix to other ones. Multipliers have other units, and are left out. */
  distanceTo(other: Float64Array): number {
    const { components, size } = (this.matrix as PatchMatrix).space.macro;
    const primal = components.flatMap(({ field, offset, refined }) =>
      field.multiplier ? [] : range(refined.size).map((node) => offset + node),
    );
    const entries = Int32Array.from(primal.flatMap((row) => primal.map((column) => LANES * (row * size + column))));
    const { blocks } = this;
    let largest = 0;
    for (let cell = 0; cell < this.patch.cells.length; cell++) {
      const first = laneIndex(cell, 0, size * size);
      let change = 0;
      let magnitude = 0;
      for (let k = 0; k < entries.length; k++) {
        change += (other[first + entries[k]] - blocks[first + entries[k]]) ** 2;
        magnitude += other[first + entries[k]] ** 2;
      }
      largest = Math.max(largest, change === 0 ? 0 : change / magnitude);
    }
    return Math.sqrt(largest);
  }

  /** The same, to the matrix of a form that does not depend on the state. */
  distanceToForm(form: Form): number {
    return withScratch(() => {
      const { values } = assembleMatrix(form, {
        patch: this.patch,
        spec: this.level.spec,
        inputs: this.level.known,
      });
      return this.distanceTo(values);
    });
  }

  /** Makes `solve` invert the sum of other cell matrices. */
  replaceBlocks(values: Float64Array): void {
    const matrix = this.matrix as PatchMatrix;
    this.matrix = { ...matrix, values };
    this.currentSolver = this.factorised(this.takeFactors());
    this.form = { ...(this.form as Form) };
  }

  /** One application of the solver, as a preconditioner wants it. */
  solveOnce(right: Float64Array): LinearSolution {
    const values = new Float64Array(right.length);
    const sources = this.solver.solve(right.slice(), values, MULTIGRID_REDUCTION);
    if (sources) return { values, sources };
    this.currentSolver = this.factorised();
    return this.solveOnce(right);
  }

  /** Solves with iterative refinement. `accurate` says whether the residual ended up small. */
  solve(right: Float64Array): LinearSolution & { accurate: boolean } {
    const size = norm(right);
    if (!Number.isFinite(size)) throw notFinite();
    const residual = right.slice();
    const values = new Float64Array(right.length);
    const sources = this.solver.modes.map(() => 0);
    for (let pass = 0; pass < 3 && norm(residual) > SETTLED_RESIDUAL * size; pass++) {
      const step = this.solveOnce(residual);
      addScaled(values, 1, step.values);
      addProduct(residual, -1, this.matrix as PatchMatrix, step.values);
      this.solver.modes.forEach((mode, k) => {
        removeSource(mode, residual, step.sources[k]);
        sources[k] += step.sources[k];
      });
      zeroAt(residual, this.solver.held);
    }
    return { values, sources, accurate: norm(residual) <= ACCEPTABLE_RESIDUAL * size };
  }

  /** Gives up the current solver. */
  private takeFactors(): Factors | undefined {
    const solver = this.currentSolver;
    this.currentSolver = undefined;
    return solver instanceof FactorisedSolver ? solver.direct.factors : undefined;
  }

  private factorised(replaced?: Factors): PatchSolver {
    return new FactorisedSolver(this.matrix as PatchMatrix, { ...this.setting, replaced });
  }

  private at(state: Field): Integration {
    return { patch: this.patch, spec: this.level.spec, inputs: [state, ...this.level.known] };
  }

  private get setting(): SolverSetting {
    return {
      patch: this.patch,
      form: this.form as Form,
      constraints: this.level.problem.constraints,
    };
  }
}

/** Assembly met NaN or infinity. */
export class NotFiniteError extends SolveError {}

export function notFinite(): NotFiniteError {
  return new NotFiniteError(
    "The assembled system is not finite. Check that every formula is defined on the whole domain.",
  );
}
