import { DirectSolver } from "../linalg/direct.js";
import { netSource, removeMean, removeSource } from "../linalg/floating.js";
import { Multigrid, type MultigridLevel } from "../linalg/multigrid.js";
import { zeroAt } from "../linalg/vector.js";
import type { Hierarchy, Integration, PatchMatrix } from "./assembly.js";
import { type Constraints, complement, heldUnknowns } from "./constraints.js";
import { floatingModes, type PlacedMode } from "./floating-modes.js";
import type { Form } from "./form.js";
import type { SpaceSpec } from "./macro-element.js";
import type { Patch } from "./patch.js";

/** Solves for a correction that vanishes at the held unknowns and has zero mean on each floating mode. */
export interface PatchSolver {
  readonly held: Int32Array;
  readonly modes: readonly PlacedMode[];
  /** The number of null vectors beyond the modes. */
  readonly nullity: number;
  readonly bytes: number;
  readonly costly: boolean;
  /**
   * Shrinks the residual by `reduction` at least. `x` starts as zero, and `b` may be changed.
   * Returns the uniform source that was taken out of each mode, or undefined if the solver stalled.
   */
  solve(b: Float64Array, x: Float64Array, reduction: number): number[] | undefined;
}

/** What a solver is built for. `form` only lends its quadrature rule. */
export interface SolverSetting extends Integration {
  readonly form: Form;
  readonly constraints: Constraints;
  /** A scaled pivot below this counts as zero. */
  readonly negligible?: number;
}

/** Below this many unknowns a factorisation is as quick as multigrid, and exact. */
const MIN_MULTIGRID_SIZE = 1500;

/** Gauss–Seidel needs a diagonal, and geometric coarsening needs nested elements. */
export function suitsMultigrid({ fields, refine }: SpaceSpec): boolean {
  return refine > 1 && fields.every(({ multiplier, element }) => !multiplier && element !== "P1b");
}

/** The coarser spaces for multigrid on a patch, down to the coarse mesh; undefined if it is better factorised. */
export function multigridLevels(patch: Patch, spec: SpaceSpec): SpaceSpec[] | undefined {
  if (!suitsMultigrid(spec) || patch.space(spec).size < MIN_MULTIGRID_SIZE) return undefined;
  const levels: SpaceSpec[] = [];
  for (let { refine } = spec; refine > 1; levels.push({ ...spec, refine })) refine = Math.ceil(refine / 2);
  return levels;
}

function factorised(
  matrix: PatchMatrix,
  setting: SolverSetting,
): { held: Int32Array; modes: PlacedMode[]; solver: DirectSolver } {
  const { patch, constraints, active, form, negligible } = setting;
  const { space } = matrix.structure;
  const held = heldUnknowns(patch, space.macro.spec, constraints, active);
  const modes = floatingModes(matrix, held, form, setting);
  return {
    held,
    modes,
    solver: new DirectSolver(matrix, patch.analysis(matrix.structure, complement(held, space.size)), modes, negligible),
  };
}

export function directSolver(matrix: PatchMatrix, setting: SolverSetting): PatchSolver {
  const { held, modes, solver } = factorised(matrix, setting);
  return { held, modes, nullity: solver.nullity, bytes: solver.bytes, costly: true, solve: solver.solve.bind(solver) };
}

function inverseDiagonalOf({ values, structure: { diagonal } }: PatchMatrix, held: Int32Array): Float64Array {
  const inverse = new Float64Array(diagonal.length);
  for (let i = 0; i < inverse.length; i++) inverse[i] = 1 / values[diagonal[i]];
  zeroAt(inverse, held);
  return inverse;
}

export function multigridSolver({ levels: matrices }: Hierarchy, setting: SolverSetting): PatchSolver {
  const { patch, constraints, form } = setting;
  const specs = matrices.map(({ structure }) => structure.space.macro.spec);
  const helds = specs.slice(0, -1).map((spec) => heldUnknowns(patch, spec, constraints));
  const levels = helds.map(
    (held, k): MultigridLevel => ({
      matrix: matrices[k],
      inverseDiagonal: inverseDiagonalOf(matrices[k], held),
      prolongation: patch.interpolation(specs[k], specs[k + 1]),
    }),
  );
  const coarsest = matrices[levels.length];
  const bottom = factorised(coarsest, setting);
  const modes = bottom.modes.length > 0 ? floatingModes(matrices[0], helds[0], form, setting) : [];
  return multigridWithModes(
    new Multigrid(levels, bottom.solver, coarsest.pattern.rowCount),
    helds[0],
    modes,
    bottom.solver.nullity,
  );
}

/** A function of its own, so that the closure keeps no patch alive. */
function multigridWithModes(multigrid: Multigrid, held: Int32Array, modes: PlacedMode[], nullity: number): PatchSolver {
  const solve = (b: Float64Array, x: Float64Array, reduction: number): number[] | undefined => {
    zeroAt(b, held);
    const sources = modes.map((mode) => netSource(mode, b));
    for (const [k, mode] of modes.entries()) removeSource(mode, b, sources[k]);
    if (!multigrid.solve(b, x, reduction)) {
      for (const [k, mode] of modes.entries()) removeSource(mode, b, -sources[k]);
      return undefined;
    }
    for (const mode of modes) removeMean(mode, x);
    return sources;
  };
  return { held, modes, nullity, bytes: multigrid.bytes, costly: false, solve };
}
