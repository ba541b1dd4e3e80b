import type { Level } from "../domain/level.js";
import type { Mode, Vector } from "../domain/vector.js";
import { areMultipliers } from "../domain/vector.js";
import type { PatchMatrix } from "../fem/assembly.js";
import { assembleMatrix, projectMatrix } from "../fem/assembly.js";
import { Patch } from "../fem/patch.js";
import type { PatchSolver, SolverSetting } from "../fem/patch-solver.js";
import { FactorisedSolver, MultigridSolver, multigridLevels } from "../fem/patch-solver.js";
import { measuringFields, rowSizesOf, rowSums } from "../fem/row-sizes.js";
import { LANES, laneIndex } from "../kernels/lane-layout.js";
import { addProduct } from "../linalg/cellwise.js";
import { removeSource } from "../linalg/floating.js";
import { asScratch, scratch, uncleared, withScratch } from "../linalg/scratch.js";
import { addScaled, norm, zeroAt } from "../linalg/vector.js";
import { wholeMesh } from "../mesh/submesh.js";
import { cacheBudget } from "../runtime/resources.js";
import { range } from "../support/arrays.js";
import { Cache } from "../support/cache.js";
import { Gauge } from "./gauge.js";
import { modeOf } from "./levels.js";
import type { Operator } from "./operator.js";
import { matrixOn } from "./operator.js";
import type { Solver, Stop, Verdict } from "./solver.js";
import { NotFiniteError } from "./solver.js";

/** While no cell's matrix is further than this from a new operator's, lagging factors serve. */
const SLACK = 0.05;
/** Multigrid goes this far, unless less is asked for; then it goes a hundred times further than that. */
const MULTIGRID_REDUCTION = 1e-12;
/** A matrix that leaves more than this share of a residual is as good as singular. */
const ACCEPTABLE_RESIDUAL = 1e-5;
const MAX_REFINEMENTS = 3;
const SETTLED_RESIDUAL = 1e-10;

/** One pass is all that a preconditioner needs. */
export const ONCE: Stop = { reduction: 1 };
/** With iterative refinement, and a check of the result. */
export const EXACTLY: Stop = { reduction: SETTLED_RESIDUAL };

/** The largest relative change, over the cells, between two matrices. Multipliers have other units, and are left out. */
function distance(a: PatchMatrix, b: PatchMatrix): number {
  const { macro, topology } = a.space;
  const { size, components } = macro;
  const primal = components.flatMap(({ field, offset, refined }) =>
    field.multiplier ? [] : range(refined.size).map((node) => offset + node),
  );
  const entries = Int32Array.from(primal.flatMap((row) => primal.map((column) => LANES * (row * size + column))));
  const [old, other] = [a.values, b.values];
  let largest = 0;
  for (let cell = 0; cell < topology.cellCount; cell++) {
    const first = laneIndex(cell, 0, size * size);
    let change = 0;
    let magnitude = 0;
    for (let k = 0; k < entries.length; k++) {
      change += (other[first + entries[k]] - old[first + entries[k]]) ** 2;
      magnitude += other[first + entries[k]] ** 2;
    }
    largest = Math.max(largest, change === 0 ? 0 : change / magnitude);
  }
  return Math.sqrt(largest);
}

export interface DirectOptions {
  /** Set if multigrid is known not to serve. */
  readonly factorises?: boolean;
  /** Set if the caller absorbs the uniform sources, so that a constant may count as a mode though a small term holds it. */
  readonly floatsLoosely?: boolean;
}

/**
 * Solves on the coordinator, with the whole matrix: by its factors, or to rounding by multigrid where that suits it.
 * It serves the coarse problem, and the fine one of the yardstick.
 */
export class Direct implements Solver {
  readonly sweeps = 0;
  modes: readonly Mode[] = [];
  /** Whether the matrix has null vectors beyond the modes. */
  isSingular = false;
  readonly patch: Patch;
  private current?: {
    operator: Operator;
    matrix: PatchMatrix;
    multigrid?: { matrices: PatchMatrix[]; bottom: FactorisedSolver };
  };
  private factors?: FactorisedSolver;

  constructor(
    private readonly level: Level,
    private readonly options: DirectOptions = {},
  ) {
    this.patch = new Patch(wholeMesh(level.mesh), new Cache(cacheBudget()));
  }

  async setUp(operator: Operator, mayLag = false): Promise<void> {
    if (operator.version === this.current?.operator.version) return;
    const { patch, level, current } = this;
    const matrix = this.matrixOf(operator);
    if (!Number.isFinite(norm(matrix.values))) throw new NotFiniteError();
    if (mayLag && current && areMultipliers(this.modes, level.spec) && distance(current.matrix, matrix) <= SLACK)
      return;
    const levels = this.options.factorises ? undefined : multigridLevels(patch, level.spec);
    this.current = { operator, matrix };
    if (levels) {
      const matrices = [matrix, ...projectMatrix(patch, matrix, levels)];
      const bottom = withScratch(() => new FactorisedSolver(matrices.pop() as PatchMatrix, this.state.setting));
      this.current.multigrid = { matrices, bottom };
    } else this.factorise();
    this.withSolver(({ modes, nullity }) => {
      this.modes = modes.map((mode) => modeOf(mode, operator));
      this.isSingular = nullity > 0;
    });
  }

  /** The gauge of the matrix that is set up. It may stand for a `finer` operator of the same form. */
  gauge(finer: Operator = this.state.operator): Gauge {
    const { matrix: kept, operator } = this.state;
    const { spec } = this.level;
    const sizes = withScratch(() => {
      const matrix = { ...kept, map: kept.space.lanes, values: asScratch(kept.values) };
      const sums = spec.fields.map((_, field) => rowSums(matrix, field));
      return rowSizesOf(matrix, sums, measuringFields(operator.form, spec));
    });
    return new Gauge(finer, sizes, finer.level.spec.refine / spec.refine);
  }

  /** How far an operator on an unrefined level is from the one that is set up. */
  distanceTo(operator: Operator): number {
    return this.current ? distance(this.current.matrix, this.matrixOf(operator)) : Infinity;
  }

  async solve(x: Vector, residual: Vector, { reduction }: Stop): Promise<Verdict> {
    const { level, modes } = this;
    const { change, reason } = withScratch(() => {
      const left = level.gatherInto(uncleared(level.size), residual);
      const size = norm(left);
      const [values, strengths] = [scratch(level.size), modes.map(() => 0)];
      const refines = reduction < 1;
      if (refines && !Number.isFinite(size)) throw new NotFiniteError();
      for (let pass = 0; refines ? pass < MAX_REFINEMENTS && norm(left) > reduction * size : pass < 1; pass++)
        this.improve(values, strengths, left, reduction);
      const change = level.scatter(values);
      change.sources = modes.map((mode, k) => ({ mode, strength: strengths[k] }));
      const isRegular = !refines || (!this.isSingular && norm(left) <= ACCEPTABLE_RESIDUAL * size);
      return { change, reason: isRegular ? ("converged" as const) : ("singular" as const) };
    });
    await level.add(x, [1, change]);
    change.clear();
    return { reason };
  }

  /** Adds one correction to the values and the sources. If multigrid stalls, the matrix is factorised. */
  private improve(values: Float64Array, strengths: number[], left: Float64Array, reduction: number): void {
    const updatesLeft = reduction < 1;
    const hasSolved = this.withSolver((solver, matrix) => {
      const [right, step] = [uncleared(left.length), scratch(left.length)];
      right.set(left);
      const sources = solver.solve(right, step, Math.max(MULTIGRID_REDUCTION, updatesLeft ? reduction / 100 : 0));
      if (!sources) return false;
      this.level.team.reporter.ran("fine", solver === this.factors ? "direct" : "multigrid");
      addScaled(values, 1, step);
      for (const [k, source] of sources.entries()) strengths[k] += source;
      if (!updatesLeft) return true;
      addProduct(left, -1, matrix, step);
      for (const [k, mode] of solver.modes.entries()) removeSource(mode, left, sources[k]);
      zeroAt(left, solver.held);
      return true;
    });
    if (hasSolved) return;
    this.factorise();
    this.improve(values, strengths, left, reduction);
  }

  private matrixOf({ form, fields, cellMatrices }: Operator): PatchMatrix {
    const { patch } = this;
    const { spec } = this.level;
    const space = patch.space(spec);
    if (cellMatrices) return { space, map: space.lanes, pattern: space.macro.structure.pattern, values: cellMatrices };
    const integration = { patch, spec, inputs: fields.map((field) => field.vector.level.gather(field)) };
    return withScratch(() => {
      const matrix = spec.refine === 1 ? assembleMatrix(form, integration) : matrixOn(form, integration);
      return { ...matrix, map: { ...matrix.map, copies: matrix.map.copies.slice() }, values: matrix.values.slice() };
    });
  }

  private get state(): NonNullable<Direct["current"]> & { setting: SolverSetting } {
    if (!this.current) throw new Error("The solver has not been set up.");
    const { form, constraints } = this.current.operator;
    return {
      ...this.current,
      setting: { patch: this.patch, form, constraints, floatsLoosely: this.options.floatsLoosely },
    };
  }

  private factorise(): void {
    const { operator, matrix, setting } = this.state;
    const replaced = this.factors?.direct.factors;
    this.current = { operator, matrix };
    this.factors = withScratch(() => new FactorisedSolver(matrix, { ...setting, replaced }));
  }

  /** Multigrid lives in scratch memory, so it is put together for each use. */
  private withSolver<T>(use: (solver: PatchSolver, matrix: PatchMatrix) => T): T {
    const { matrix, multigrid, setting } = this.state;
    return withScratch(() => {
      if (!multigrid) return use(this.factors as PatchSolver, matrix);
      const matrices = multigrid.matrices.map((one) => ({ ...one, map: one.space.lanes }));
      return use(new MultigridSolver(matrices, multigrid.bottom, setting), matrix);
    });
  }
}
