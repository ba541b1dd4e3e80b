import { DirectSolver } from "../linalg/direct.js";
import type { FactorOptions } from "../linalg/factors.js";
import { netSource, removeMean, removeSource } from "../linalg/floating.js";
import { Multigrid, type MultigridLevel } from "../linalg/multigrid.js";
import { asScratch, withScratch } from "../linalg/scratch.js";
import { planSmoothing, type SmoothingPlan } from "../linalg/smoother.js";
import type { Pattern } from "../linalg/sparse.js";
import { norm, zeroAt } from "../linalg/vector.js";
import { fullMask } from "../mesh/topology.js";
import { remember } from "../support/arrays.js";
import type { PatchMatrix } from "./assembly.js";
import { type Constraints, heldUnknowns } from "./constraints.js";
import { floatingModes, modesAt, type PlacedMode } from "./floating-modes.js";
import type { Form } from "./form.js";
import { cellInterpolation, cellRestriction } from "./interpolation.js";
import type { SpaceSpec } from "./macro-element.js";
import type { Patch } from "./patch.js";

/** Solves for a correction that vanishes at the held unknowns and has zero mean on each floating mode. */
export interface PatchSolver {
  readonly held: Int32Array;
  readonly modes: readonly PlacedMode[];
  /** The number of null vectors beyond the modes. */
  readonly nullity: number;
  /**
   * Shrinks the residual by `reduction` at least. It sets `x`, and may change `b`.
   * Returns the uniform source that was taken out of each mode, or undefined if the solver stalled.
   */
  solve(b: Float64Array, x: Float64Array, reduction: number): number[] | undefined;
}

/** What a solver is built for. */
export interface SolverSetting extends Pick<FactorOptions, "negligible" | "isSingle" | "replaced"> {
  readonly patch: Patch;
  /** It only lends its quadrature rule. */
  readonly form: Form;
  readonly constraints: Constraints;
  /** If given, the fine cells that count. */
  readonly active?: Uint8Array;
  readonly floatsLoosely?: boolean;
}

/** Below this many unknowns a factorisation is as quick as multigrid, and exact. */
const MIN_MULTIGRID_SIZE = 1500;
/** The same for a saddle point, whose cycles cost more. */
export const MIN_SADDLE_SIZE = 3000;

/** Geometric coarsening needs nested elements. */
export function isNested({ fields }: SpaceSpec): boolean {
  return fields.every(({ element }) => element === "P1" || element === "P2");
}

/** Whether multigrid of some kind can relax a space's equations one by one. For that they need a diagonal. */
export function isRelaxable(spec: SpaceSpec): boolean {
  return isNested(spec) && spec.fields.every(({ multiplier }) => !multiplier);
}

export function suitsMultigrid(spec: SpaceSpec): boolean {
  return spec.refine > 1 && isRelaxable(spec);
}

export function isNestedSaddle(spec: SpaceSpec): boolean {
  return isNested(spec) && !isRelaxable(spec);
}

export function suitsSaddleMultigrid(spec: SpaceSpec): boolean {
  return spec.refine > 1 && isNestedSaddle(spec);
}

function coarserSpaces(spec: SpaceSpec): SpaceSpec[] {
  const levels: SpaceSpec[] = [];
  for (let { refine } = spec; refine > 1; levels.push({ ...spec, refine })) refine = Math.ceil(refine / 2);
  return levels;
}

/** The coarser spaces for multigrid on a patch, down to the coarse mesh; undefined if it is better factorised. */
export function multigridLevels(patch: Patch, spec: SpaceSpec): SpaceSpec[] | undefined {
  return suitsMultigrid(spec) && patch.space(spec).size >= MIN_MULTIGRID_SIZE ? coarserSpaces(spec) : undefined;
}

/** The same for a space with multipliers. */
export function saddleLevels(patch: Patch, spec: SpaceSpec): SpaceSpec[] | undefined {
  const isWorthIt = suitsSaddleMultigrid(spec) && patch.space(spec).size >= MIN_SADDLE_SIZE;
  return isWorthIt ? coarserSpaces(spec) : undefined;
}

/** A solver that holds no scratch array, and so may be kept. */
export class FactorisedSolver implements PatchSolver {
  readonly held: Int32Array;
  readonly modes: readonly PlacedMode[];
  readonly direct: DirectSolver;
  readonly costly = true;

  constructor(matrix: PatchMatrix, setting: SolverSetting) {
    const { patch, constraints, active } = setting;
    this.held = heldUnknowns(patch, matrix.space.macro.spec, constraints, active).slice();
    this.modes = withScratch(() => floatingModes(matrix, this.held, setting));
    this.direct = new DirectSolver(
      matrix,
      withScratch(() => patch.analysis(matrix, this.held)),
      this.modes,
      { ...setting, held: this.held },
    );
  }

  get nullity(): number {
    return this.direct.nullity;
  }

  get bytes(): number {
    return this.direct.bytes;
  }

  solve(b: Float64Array, x: Float64Array): number[] {
    return this.direct.solve(b, x);
  }
}

const smoothingPlans = new WeakMap<Pattern, SmoothingPlan>();

function smoothingPlanOf({ pattern, space: { macro } }: PatchMatrix): SmoothingPlan {
  return remember(smoothingPlans, pattern, () => {
    const [isShared, fields] = [new Int32Array(macro.size), new Int32Array(macro.size)];
    const inside = fullMask(macro.spec.dimension);
    for (const { field, refined, offset } of macro.components) {
      for (let node = 0; node < refined.size; node++) if (refined.masks[node] !== inside) isShared[offset + node] = 1;
      fields.fill(macro.spec.fields.indexOf(field), offset);
    }
    return planSmoothing(pattern, isShared, fields);
  });
}

/** Multigrid on a matrix and its projections. It lives in scratch memory: setting it up costs less than keeping it. */
export class MultigridSolver implements PatchSolver {
  readonly held: Int32Array;
  readonly modes: readonly PlacedMode[];
  readonly nullity: number;
  private readonly multigrid: Multigrid;

  /** `bottom` solves on the coarse mesh, below the last of the matrices. */
  constructor(matrices: readonly PatchMatrix[], bottom: FactorisedSolver, setting: SolverSetting) {
    const coarsest = setting.patch.space({ ...matrices[0].space.macro.spec, refine: 1 });
    const macros = [...matrices.map(({ space }) => space.macro), coarsest.macro];
    const helds = matrices.map(({ space }) => heldUnknowns(setting.patch, space.macro.spec, setting.constraints));
    const levels = helds.map((held, k): MultigridLevel => {
      const matrix = { ...matrices[k], values: asScratch(matrices[k].values) };
      return {
        matrix,
        plan: smoothingPlanOf(matrix),
        held,
        sharedEnd: matrix.space.sharedEnd,
        prolongation: cellInterpolation(macros[k], macros[k + 1]),
        restriction: cellRestriction(macros[k + 1], macros[k]),
      };
    });
    this.held = helds[0];
    this.modes = modesAt(bottom.modes, matrices[0].space, this.held, setting);
    this.nullity = bottom.nullity;
    this.multigrid = new Multigrid(levels, { solver: bottom.direct, map: coarsest.lanes }, matrices[0].space.originals);
  }

  solve(b: Float64Array, x: Float64Array, reduction: number): number[] | undefined {
    const { modes } = this;
    zeroAt(b, this.held);
    const sources = modes.map((mode) => netSource(mode, b));
    for (const [k, mode] of modes.entries()) removeSource(mode, b, sources[k]);
    const converged = this.multigrid.solve(b, x, reduction);
    for (const mode of modes) removeMean(mode, x);
    // With advection, b may be out of range still; the iteration then piles up a huge constant, and only seems to converge.
    // The true residual may be twice the recurred one, and rounding in such a constant leaves some 1e-8.
    if (converged && (modes.length === 0 || this.multigrid.leaves(b, x) <= Math.max(2 * reduction, 1e-8) * norm(b)))
      return sources;
    for (const [k, mode] of modes.entries()) removeSource(mode, b, -sources[k]);
    return undefined;
  }
}
