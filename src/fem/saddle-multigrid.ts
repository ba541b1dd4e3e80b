import { SaddleSmoother } from "../linalg/braess-sarazin.js";
import { netSource, removeMean, removeSource } from "../linalg/floating.js";
import { gcr } from "../linalg/gcr.js";
import { runKernel } from "../linalg/run-kernel.js";
import { type SaddleMatrix, type Span, saddleMatrix, saddlePattern } from "../linalg/saddle-matrix.js";
import { asScratch, scratch, withScratch } from "../linalg/scratch.js";
import { addScaled, multiplyEntries, norm, scale, total } from "../linalg/vector.js";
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
}

/** A matrix with multipliers and its Galerkin projections, down to factors on the coarse mesh. It may be kept. */
export class SaddleHierarchy {
  readonly levels: readonly SaddleLevel[];
  readonly bottom: FactorisedSolver;
  readonly held: Int32Array;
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
      return { spec, matrix, divisors: withScratch(() => new SaddleSmoother(matrix, given.map, spans).divisors()) };
    });
    this.held = heldUnknowns(patch, fine.space.macro.spec, constraints).slice();
    this.modes = modesAt(this.bottom.modes, fine.space, this.held, setting);
  }

  get bytes(): number {
    return (
      this.bottom.bytes +
      total(this.levels.map(({ matrix }) => matrix.values.buffer.byteLength + matrix.scales.byteLength))
    );
  }
}

/** By dimension, those before and after the correction on each level. With so many, one cycle mostly serves. */
const SMOOTHING_STEPS: Readonly<Record<number, number>> = { 2: 4, 3: 6 };
/** The partition of unity turns a smooth error of the velocity into a divergence, so a solve goes further than it is asked to. */
const FURTHER = 0.4;

/** Monolithic multigrid for a saddle point, under a Krylov method. It lives in scratch memory, and works on scaled vectors. */
export class SaddleMultigridSolver implements PatchSolver {
  readonly held: Int32Array;
  readonly modes: readonly PlacedMode[];
  readonly nullity: number;
  private readonly levels: {
    spec: SpaceSpec;
    smoother: SaddleSmoother;
    smooth: () => void;
    scales: Float64Array;
    inverses: Float64Array;
  }[];

  constructor(
    private readonly hierarchy: SaddleHierarchy,
    private readonly patch: Patch,
  ) {
    [this.held, this.modes, this.nullity] = [hierarchy.held, hierarchy.modes, hierarchy.bottom.nullity];
    this.levels = hierarchy.levels.map(({ spec, matrix, divisors }) => {
      const space = patch.space(spec);
      const smoother = new SaddleSmoother(matrix, space.lanes, spansOf(space));
      const [scales, inverses] = [asScratch(matrix.scales), scratch(space.size)];
      inverses.set(scales);
      runKernel("invertNonZeros", inverses, inverses.length);
      return { spec, smoother, smooth: smoother.step(divisors), scales, inverses };
    });
  }

  solve(b: Float64Array, x: Float64Array, reduction: number): number[] | undefined {
    const [{ modes }, { smoother, scales }] = [this, this.levels[0]];
    const residual = scratch(b.length);
    residual.set(b);
    const sources = modes.map((mode) => netSource(mode, residual));
    for (const [k, mode] of modes.entries()) removeSource(mode, residual, sources[k]);
    // In single precision, only numbers near one are safe.
    const size = norm(multiplyEntries(residual, scales)) || 1;
    scale(residual, 1 / size);
    const step = (right: Float64Array, direction: Float64Array, image: Float64Array): void => {
      smoother.right.set(right);
      this.cycle(0);
      smoother.findResidual();
      direction.set(smoother.solution);
      image.set(right);
      addScaled(image, -1, smoother.residual);
    };
    if (!gcr(step, x.fill(0), residual, FURTHER * reduction)) return undefined;
    scale(multiplyEntries(x, scales), size);
    for (const mode of modes) removeMean(mode, x);
    return sources;
  }

  /** A V-cycle from zero. */
  private cycle(depth: number): void {
    const { patch, levels, hierarchy } = this;
    const [{ spec, smoother, smooth, inverses }, below] = [levels[depth], levels[depth + 1]];
    const { solution, residual, findResidual } = smoother;
    const steps = SMOOTHING_STEPS[spec.dimension];
    runKernel("clear", solution, solution.byteLength);
    residual.set(smoother.right);
    for (let step = 0; step < steps; step++) {
      smooth();
      findResidual();
    }
    withScratch(() => {
      const coarse = below?.spec ?? { ...spec, refine: 1 };
      const values = patch.restrict({ spec, values: multiplyEntries(residual, inverses) }, coarse);
      if (below) {
        below.smoother.right.set(multiplyEntries(values, below.scales));
        this.cycle(depth + 1);
        values.set(below.smoother.solution);
        multiplyEntries(values, below.scales);
      } else hierarchy.bottom.solve(values, values);
      addScaled(solution, 1, multiplyEntries(patch.interpolate({ spec: coarse, values }, spec), inverses));
    });
    for (let step = 0; step < steps; step++) {
      findResidual();
      smooth();
    }
  }
}
