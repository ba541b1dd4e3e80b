import { gatherAll, type Level, type Vector } from "../../domain/level.js";
import { areMultipliers, type Mode } from "../../domain/sources.js";
import type { PatchMatrix } from "../../fem/assembly.js";
import { projectMatrix } from "../../fem/assembly.js";
import { heldUnknowns, unknownsOfHeldCells } from "../../fem/constraints.js";
import { floatingModes, type ModePlace, type PlacedMode } from "../../fem/floating-modes.js";
import { Patch } from "../../fem/patch.js";
import type { SolverSetting } from "../../fem/patch-solver.js";
import { FactorisedSolver, MultigridSolver, multigridLevels } from "../../fem/patch-solver.js";
import { rowSizesOf } from "../../fem/row-sizes.js";
import { LANES, laneIndex } from "../../kernels/lane-layout.js";
import { addProduct } from "../../linalg/cellwise.js";
import { bordersOf, unpin } from "../../linalg/direct.js";
import { removeSource } from "../../linalg/floating.js";
import { copyOf, scratch, withScratch } from "../../linalg/scratch.js";
import { addScaled, norm, zeroAt } from "../../linalg/vector.js";
import { wholeMesh } from "../../mesh/submesh.js";
import { cacheBudget } from "../../runtime/resources.js";
import { range } from "../../support/arrays.js";
import { Cache } from "../../support/cache.js";
import { Gauge } from "../gauge.js";
import { modeOf } from "../levels.js";
import type { Operator } from "../operator.js";
import { matrixOn } from "../operator.js";
import type { Solver, Stop, Verdict } from "../solver.js";
import { NotFiniteError } from "../solver.js";
import { CellMatrices, checkFinite } from "./cell-matrices.js";
import { PooledFactors } from "./pooled-factors.js";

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
  const { rowStart, columns } = a.pattern;
  const isPrimal = macro.components.flatMap(({ field, refined }) => new Array(refined.size).fill(!field.multiplier));
  const entries = Int32Array.from(
    isPrimal.flatMap((counts, row) =>
      range(counts ? rowStart[row + 1] - rowStart[row] : 0).flatMap((k) =>
        isPrimal[columns[rowStart[row] + k]] ? LANES * (rowStart[row] + k) : [],
      ),
    ),
  );
  const [old, other] = [a.values, b.values];
  let largest = 0;
  for (let cell = 0; cell < topology.cellCount; cell++) {
    const first = laneIndex(cell, 0, columns.length);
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

/** A matrix that is set up, and the way in which it is solved. */
interface State {
  readonly operator: Operator;
  readonly matrix: PatchMatrix;
  readonly hasStalled?: boolean;
  readonly multigrid?: { readonly matrices: PatchMatrix[]; readonly bottom: FactorisedSolver };
}

/** What the factors leave out, and their solution for the weights of each floating mode. */
interface Pinning {
  readonly held: Int32Array;
  readonly modes: readonly PlacedMode[];
  readonly responses: readonly Float64Array[];
}

/**
 * Solves with the whole matrix: by its factors, on the coordinator's threads, or to rounding by multigrid where that suits it.
 * It serves the coarse problem, the fine one of the yardstick, and whatever no sweep solves.
 */
export class Direct implements Solver {
  readonly sweeps = 0;
  modes: readonly Mode[] = [];
  /** Whether the matrix has null vectors beyond the modes. */
  isSingular = false;
  readonly patch: Patch;
  private current?: State;
  private cellMatrices?: CellMatrices;
  private factors?: PooledFactors;
  private pinning?: Pinning;
  private hasRestarted = false;

  constructor(
    private readonly level: Level,
    private readonly options: DirectOptions = {},
  ) {
    this.patch = new Patch(wholeMesh(level.mesh), new Cache(cacheBudget()));
  }

  async setUp(operator: Operator, mayLag = false): Promise<void> {
    const { patch, level, current, hasRestarted } = this;
    this.hasRestarted = false;
    if (operator.version === current?.operator.version && !(hasRestarted && current.hasStalled)) return;
    const levels = this.options.factorises ? undefined : multigridLevels(patch, level.spec);
    const matrix = await (levels ? this.leanMatrix(operator) : this.fullMatrix(operator));
    const lags =
      mayLag &&
      !hasRestarted &&
      !levels &&
      current &&
      areMultipliers(this.modes, level.spec) &&
      distance(current.matrix, matrix) <= SLACK;
    if (current) this.release(lags ? matrix : current.matrix);
    if (lags) return;
    this.current = { operator, matrix };
    if (levels) {
      const matrices = [matrix, ...projectMatrix(patch, matrix, levels)];
      const bottom = withScratch(() => new FactorisedSolver(matrices.pop() as PatchMatrix, this.state.setting));
      this.current = { operator, matrix, multigrid: { matrices, bottom } };
      this.takeNote(bottom.modes, bottom.nullity);
    } else await this.factorise();
  }

  restart(): void {
    this.hasRestarted = true;
  }

  /** The gauge of the matrix that is set up. It may stand for a `finer` operator of the same form. */
  gauge(finer: Operator = this.state.operator): Gauge {
    const { matrix, operator } = this.state;
    const held = (): Int32Array => unknownsOfHeldCells(this.patch, this.level.spec, operator.constraints);
    const sizes = withScratch(() => rowSizesOf(matrix, operator.form, held).byField);
    return new Gauge(finer, sizes, finer.level.spec.refine / this.level.spec.refine);
  }

  /** How far an operator on an unrefined level is from the one that is set up. */
  async distanceTo(operator: Operator): Promise<number> {
    if (!this.current) return Infinity;
    const matrix = await this.fullMatrix(operator);
    this.release(matrix);
    return distance(this.current.matrix, matrix);
  }

  async solve(x: Vector, residual: Vector, { reduction }: Stop): Promise<Verdict> {
    const { level, modes } = this;
    const { team } = level;
    const [left, values] = [await level.gatherInto(team.take(level.size), residual), team.take(level.size).fill(0)];
    const size = norm(left);
    const strengths = modes.map(() => 0);
    const refines = reduction < 1;
    if (refines && !Number.isFinite(size)) throw new NotFiniteError();
    for (let pass = 0; refines ? pass < MAX_REFINEMENTS && norm(left) > reduction * size : pass < 1; pass++)
      await this.improve(values, strengths, left, reduction);
    const isRegular = !refines || (!this.isSingular && norm(left) <= ACCEPTABLE_RESIDUAL * size);
    team.giveBack(left);
    const change = level.scatter(values);
    team.giveBack(values);
    change.sources = modes.map((mode, k) => ({ mode, strength: strengths[k] }));
    await level.add(x, [1, change]);
    change.clear();
    return { reason: isRegular ? "converged" : "singular" };
  }

  /** Adds one correction to the values and the sources. If multigrid stalls, the matrix is factorised. */
  private async improve(
    values: Float64Array,
    strengths: number[],
    left: Float64Array,
    reduction: number,
  ): Promise<void> {
    const { team, size } = this.level;
    const updatesLeft = reduction < 1;
    const step = team.take(size);
    const take = (
      sources: readonly number[],
      { held, modes }: Omit<Pinning, "responses">,
      matrix: PatchMatrix,
    ): void => {
      addScaled(values, 1, step);
      for (const [k, source] of sources.entries()) strengths[k] += source;
      if (!updatesLeft) return;
      addProduct(left, -1, matrix, step);
      for (const [k, mode] of modes.entries()) removeSource(mode, left, sources[k]);
      zeroAt(left, held);
    };
    const { multigrid, setting, operator } = this.state;
    // Multigrid lives in scratch memory, so it is put together for each use.
    const hasCycled =
      multigrid &&
      withScratch(() => {
        const matrices = multigrid.matrices.map((one) => ({ ...one, map: one.space.lanes }));
        const [solver, found] = [new MultigridSolver(matrices, multigrid.bottom, setting), scratch(size)];
        const right = copyOf(left);
        const sources = solver.solve(right, found, Math.max(MULTIGRID_REDUCTION, updatesLeft ? reduction / 100 : 0));
        step.set(found);
        if (sources) take(sources, solver, matrices[0]);
        return sources !== undefined;
      });
    if (!hasCycled) {
      if (multigrid) {
        this.current = { operator, matrix: await this.fullMatrix(operator), hasStalled: true };
        await this.factorise(false);
      }
      const pinning = this.pinning as Pinning;
      await this.factors?.solve(left, step);
      take(unpin(step, pinning.modes, pinning.responses), pinning, this.state.matrix);
    }
    team.reporter.ran("fine", hasCycled ? "multigrid" : "direct");
    team.giveBack(step);
  }

  /** For multigrid: a stencil where that is exact. */
  private async leanMatrix({ form, fields }: Operator): Promise<PatchMatrix> {
    const integration = { patch: this.patch, spec: this.level.spec, inputs: await gatherAll(fields) };
    return withScratch(() => {
      const matrix = matrixOn(form, integration);
      checkFinite(matrix.values);
      return { ...matrix, map: { ...matrix.map, copies: matrix.map.copies.slice() }, values: matrix.values.slice() };
    });
  }

  /** For factors: with all its entries, in shared memory. */
  private async fullMatrix(operator: Operator): Promise<PatchMatrix> {
    const space = this.patch.space(this.level.spec);
    this.cellMatrices ??= new CellMatrices(this.level);
    const map = this.current?.matrix.map ?? withScratch(() => ({ ...space.lanes, copies: space.lanes.copies.slice() }));
    return { space, map, pattern: space.macro.structure.pattern, values: await this.cellMatrices.of(operator) };
  }

  private release({ values }: PatchMatrix): void {
    if (this.cellMatrices && values.buffer instanceof SharedArrayBuffer) this.level.team.giveBack(values);
  }

  private get state(): State & { setting: SolverSetting } {
    if (!this.current) throw new Error("The solver has not been set up.");
    const { form, constraints } = this.current.operator;
    return {
      ...this.current,
      setting: { patch: this.patch, form, constraints, floatsLoosely: this.options.floatsLoosely },
    };
  }

  private takeNote(places: readonly ModePlace[], nullity: number): void {
    this.modes = places.map((place) => modeOf(place, this.state.operator));
    this.isSingular = nullity > 0;
  }

  private async factorise(isNew = true): Promise<void> {
    const { patch, level } = this;
    const { matrix, setting } = this.state;
    const held = withScratch(() => heldUnknowns(patch, level.spec, setting.constraints).slice());
    const modes = withScratch(() => floatingModes(matrix, held, setting));
    const isAlike = held.length === this.pinning?.held.length && this.pinning.held.every((one, k) => one === held[k]);
    const factors =
      (isAlike && this.factors) ||
      new PooledFactors(
        level.team,
        withScratch(() => patch.analysis(matrix, held)),
      );
    this.factors = factors;
    await factors.factorise(
      matrix,
      modes.map(({ pin }) => pin),
    );
    const responses = bordersOf(modes, matrix, held);
    for (const response of responses) await factors.solve(response, response);
    this.pinning = { held, modes, responses };
    if (isNew) this.takeNote(modes, factors.nullity);
  }
}
