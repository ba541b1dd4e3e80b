import { SaddleSmoother } from "../linalg/braess-sarazin.js";
import { netSource, removeMean, removeSource } from "../linalg/floating.js";
import { gcr } from "../linalg/gcr.js";
import { runKernel } from "../linalg/run-kernel.js";
import { type SaddleMatrix, type Span, saddleMatrix, saddlePattern } from "../linalg/saddle-matrix.js";
import { asScratch, copyOf, withScratch } from "../linalg/scratch.js";
import { addScaled, cleared, multiplyEntries, norm, scale, total, zeroAt } from "../linalg/vector.js";
import { type PatchMatrix, projectMatrix } from "./assembly.js";
import { heldUnknowns } from "./constraints.js";
import { modesAt, type PlacedMode } from "./floating-modes.js";
import type { SpaceSpec } from "./macro-element.js";
import type { Patch } from "./patch.js";
import { FactorisedSolver, type PatchSolver, type SolverSetting } from "./patch-solver.js";
import type { Space } from "./space.js";

function spansOf({ macro, componentStart }: Space): Span[] {
  return macro.components.map(({ field }, c) => ({
    from: componentStart[c],
    end: componentStart[c + 1],
    isMultiplier: field.multiplier === true,
  }));
}

interface SaddleLevel {
  readonly spec: SpaceSpec;
  readonly matrix: SaddleMatrix;
  readonly divisors: readonly number[];
  readonly held: Int32Array;
}

/** A matrix with multipliers and its Galerkin projections, down to factors on the coarse mesh. It may be kept. */
export class SaddleHierarchy {
  readonly levels: readonly SaddleLevel[];
  readonly bottom: FactorisedSolver;
  readonly modes: readonly PlacedMode[];
  readonly costly = true;

  constructor(fine: PatchMatrix, coarser: readonly SpaceSpec[], setting: SolverSetting, replaced?: SaddleHierarchy) {
    const { patch, constraints } = setting;
    const matrices = [fine, ...projectMatrix(patch, fine, coarser)];
    this.bottom = new FactorisedSolver(matrices.pop() as PatchMatrix, {
      ...setting,
      replaced: replaced?.bottom.direct.factors,
    });
    this.levels = matrices.map((given, k) => {
      const { space } = given;
      const { spec, components } = space.macro;
      const fieldOf = (row: number): unknown => {
        const { field } = components.findLast(({ offset }) => offset <= row) ?? components[0];
        return field.multiplier ? undefined : field;
      };
      const [spans, held] = [spansOf(space), heldUnknowns(patch, spec, constraints)];
      const matrix = saddleMatrix(
        given,
        saddlePattern(given.pattern, fieldOf),
        held,
        spans,
        replaced?.levels[k]?.matrix,
      );
      const divisors = withScratch(() => new SaddleSmoother(matrix, given.map, spans).divisors());
      return { spec, matrix, divisors, held: held.slice() };
    });
    this.modes = modesAt(this.bottom.modes, fine.space, this.levels[0].held, setting);
  }

  get bytes(): number {
    return (
      this.bottom.bytes +
      total(this.levels.map(({ matrix }) => matrix.values.buffer.byteLength + 2 * matrix.rowScales.byteLength))
    );
  }
}

/** Those of the finest level. They double on each coarser one, for a smooth error would slow the sweeps. */
const SMOOTHING_STEPS = 5;
/** The partition of unity turns a smooth error of the velocity into a divergence, so a solve goes further than it is asked to. */
const FURTHER = 0.4;
/** By dimension, the mean rate of the cycles from which factors are the quicker way. */
const SLOWEST_RATE: Readonly<Record<number, number>> = { 2: 0.4, 3: 0.85 };

function inversesOf(scales: Float64Array): Float64Array {
  const inverses = copyOf(scales);
  runKernel("invertNonZeros", inverses, inverses.length);
  return inverses;
}

/** A level in scratch memory. Its smoother works on scaled vectors. */
class WorkingLevel {
  readonly spec: SpaceSpec;
  readonly smoother: SaddleSmoother;
  readonly smooth: () => void;
  readonly rowScales: Float64Array;
  readonly columnScales: Float64Array;
  readonly held: Int32Array;
  private readonly columnInverses: Float64Array;

  constructor({ spec, matrix, divisors, held }: SaddleLevel, patch: Patch) {
    const space = patch.space(spec);
    [this.spec, this.held] = [spec, asScratch(held)];
    this.smoother = new SaddleSmoother(matrix, space.lanes, spansOf(space));
    this.smooth = this.smoother.step(divisors);
    [this.rowScales, this.columnScales] = [asScratch(matrix.rowScales), asScratch(matrix.columnScales)];
    this.columnInverses = inversesOf(this.columnScales);
  }

  /** Makes some values the smoother's solution. */
  load(values: Float64Array): Float64Array {
    this.smoother.solution.set(values);
    return multiplyEntries(this.smoother.solution, this.columnInverses);
  }
}

/** Monolithic multigrid for a saddle point, under a Krylov method. It lives in scratch memory. */
export class SaddleMultigridSolver implements PatchSolver {
  readonly held: Int32Array;
  readonly modes: readonly PlacedMode[];
  readonly nullity: number;
  private readonly levels: WorkingLevel[];
  private readonly rowInverses: Float64Array;

  /** With `addExactProduct`, it solves for that operator to any precision, and the hierarchy only preconditions. */
  constructor(
    private readonly hierarchy: SaddleHierarchy,
    private readonly patch: Patch,
    private readonly addExactProduct?: (y: Float64Array, x: Float64Array) => void,
  ) {
    this.levels = hierarchy.levels.map((level) => new WorkingLevel(level, patch));
    [this.held, this.modes, this.nullity] = [this.levels[0].held, hierarchy.modes, hierarchy.bottom.nullity];
    this.rowInverses = inversesOf(this.levels[0].rowScales);
  }

  /** y += factor · A x, to single precision, in the rows that are not held. */
  addProduct(y: Float64Array, factor: number, x: Float64Array): void {
    const [finest] = this.levels;
    const { right, residual, findResidual } = finest.smoother;
    const size = normalise(finest.load(x));
    cleared(right);
    findResidual();
    addScaled(y, -factor * size, multiplyEntries(residual, this.rowInverses));
  }

  solve(b: Float64Array, x: Float64Array, reduction: number): number[] | undefined {
    const [{ modes }, { smoother, rowScales, columnScales }] = [this, this.levels[0]];
    const residual = copyOf(b);
    const sources = modes.map((mode) => netSource(mode, residual));
    for (const [k, mode] of modes.entries()) removeSource(mode, residual, sources[k]);
    const size = normalise(multiplyEntries(residual, rowScales));
    const step = (right: Float64Array, direction: Float64Array, image: Float64Array): void => {
      image.set(right);
      withScratch(() => this.climb(multiplyEntries(image, this.rowInverses), 0));
      direction.set(smoother.solution);
      if (this.addExactProduct) {
        this.addExactProduct(cleared(image), multiplyEntries(smoother.solution, columnScales));
        multiplyEntries(image, rowScales);
      } else {
        smoother.findResidual();
        image.set(right);
        addScaled(image, -1, smoother.residual);
      }
    };
    cleared(x);
    if (!gcr(step, x, residual, FURTHER * reduction, SLOWEST_RATE[this.patch.mesh.dimension])) return undefined;
    scale(multiplyEntries(x, columnScales), size);
    for (const mode of modes) removeMean(mode, x);
    return sources;
  }

  /** Solves on the coarse mesh, and smooths on each level up to this one, whose smoother is left with the solution. */
  private climb(right: Float64Array, depth: number): Float64Array {
    const { patch, levels, hierarchy } = this;
    const [level, below] = [levels[depth], levels[depth + 1]];
    const { spec, smoother } = level;
    const coarse = below?.spec ?? { ...spec, refine: 1 };
    const values = patch.restrict({ spec, values: right }, coarse);
    if (below) values.set(multiplyEntries(this.climb(values, depth + 1), below.columnScales));
    else hierarchy.bottom.solve(values, values);
    zeroAt(level.load(patch.interpolate({ spec: coarse, values }, spec)), level.held);
    smoother.right.set(right);
    multiplyEntries(smoother.right, level.rowScales);
    for (let step = 0; step < SMOOTHING_STEPS * 2 ** depth; step++) level.smooth();
    return smoother.solution;
  }
}

/** In single precision, only numbers near one are safe. Returns the norm by which it has divided. */
function normalise(values: Float64Array): number {
  const size = norm(values) || 1;
  scale(values, 1 / size);
  return size;
}
