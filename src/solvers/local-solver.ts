import type { Subdomain } from "../domain/subdomain.js";
import type { PatchMatrix } from "../fem/assembly.js";
import { assembleMatrix, projectMatrix } from "../fem/assembly.js";
import { heldUnknowns } from "../fem/constraints.js";
import { leanStructure } from "../fem/lean-structure.js";
import type { SpaceSpec } from "../fem/macro-element.js";
import { macroElement } from "../fem/macro-element.js";
import { sketchOf } from "../fem/patch.js";
import type { PatchSolver, SolverSetting } from "../fem/patch-solver.js";
import {
  FactorisedSolver,
  MultigridSolver,
  multigridLevels,
  saddleLevels,
  suitsMultigrid,
} from "../fem/patch-solver.js";
import { SaddleHierarchy, SaddleMultigridSolver } from "../fem/saddle-multigrid.js";
import type { StencilFit } from "../fem/stencil-fit.js";
import { isExactStencil, stencilFit } from "../fem/stencil-fit.js";
import { addProduct } from "../linalg/cellwise.js";
import { uncleared } from "../linalg/scratch.js";
import type { Team } from "../runtime/team.js";
import type { Sized } from "../support/cache.js";
import { digest } from "../support/digest.js";
import { CAUTION, contrastInCells, contrastOf, HARMLESS_CONTRAST } from "./contrast.js";
import type { LocalOperator } from "./operator.js";
import { addLocalProduct, keptMatrix, stencilOn } from "./operator.js";
export interface LocalSetting {
  /** The subdomains on which multigrid has stalled. The coordinator keeps this list, so that tasks stay pure. */
  readonly stalled: readonly number[];
  /** A preconditioner may freeze coefficients and round its factors. Factors that serve but `once` are not kept. */
  readonly use: "preconditioner" | "repeatedly" | "once";
  readonly keepsMatrix?: boolean;
}

export interface LocalReport {
  readonly solver: "multigrid" | "direct";
  readonly hasStalled: boolean;
  /** Set if it took multigrid on stencils, which another worker builds in no time. */
  readonly isLight: boolean;
}

/** Tells which solvers ran, and returns the subdomains on which multigrid has stalled. */
export function stalledIn(reports: readonly LocalReport[], { reporter }: Team): number[] {
  for (const solver of new Set(reports.map((report) => report.solver))) reporter.ran("local", solver);
  return reports.flatMap(({ hasStalled }, index) => (hasStalled ? index : []));
}

/** A jagged subdomain may leave a pressure undetermined; a correction does best without it. */
const NEGLIGIBLE_PIVOT = 1e-11;

/** Solves for a correction on one subdomain: by multigrid where that suits, and else by factors. It lives for one task. */
export class LocalSolver {
  private hasStalled: boolean;
  private readonly coarser: SpaceSpec[] | undefined;
  /** The same for a saddle point. */
  private readonly saddleLevels: SpaceSpec[] | undefined;
  private readonly fit: StencilFit;
  private assembled?: PatchMatrix;
  private lean?: PatchMatrix;
  private below?: PatchMatrix[];
  private saddle?: SaddleMultigridSolver;

  constructor(
    private readonly subdomain: Subdomain,
    private readonly operator: LocalOperator,
    private readonly setting: LocalSetting,
    private readonly active?: Uint8Array,
  ) {
    const { form, spec } = operator;
    this.hasStalled = setting.stalled.includes(subdomain.index);
    this.coarser = active ? undefined : multigridLevels(subdomain, spec);
    // In 2D, the cycles of an exact solve would cost more than factors.
    const mayCycle = setting.use === "preconditioner" || (spec.dimension === 3 && !active);
    this.saddleLevels = mayCycle ? saddleLevels(subdomain, spec) : undefined;
    if (this.coarser && setting.use === "preconditioner")
      this.fit = this.kept(
        "fit",
        () => ({ fit: stencilFit(form, subdomain, spec), bytes: 0 }),
        `${subdomain.slot}/fit`,
      ).fit;
    else this.fit = !active && isExactStencil(form, subdomain, spec) ? "exact" : "poor";
    // Across a jump, a saddle point's cycles leave errors that their residual does not show.
    if (this.saddleLevels) this.hasStalled ||= this.doubt() > 1;
  }

  get report(): LocalReport {
    const { isIterative, hasStalled, coarser, fit } = this;
    const isLight = isIterative && coarser !== undefined && fit !== "poor";
    return { solver: isIterative ? "multigrid" : "direct", hasStalled, isLight };
  }

  /** y += factor · A x. */
  addProduct(y: Float64Array, factor: number, x: Float64Array): void {
    const { subdomain, operator, setting } = this;
    if (this.coarser) addProduct(y, factor, this.matrix, x);
    else if (this.saddleLevels && this.isIterative) this.saddleMultigrid().addProduct(y, factor, x);
    else addLocalProduct(y, factor, subdomain, operator, x, setting.keepsMatrix ? "kept" : "quickest");
  }

  /** The correction for a right side, which may be changed. If multigrid stalls, the matrix is factorised. */
  solve(right: Float64Array, reduction: number): Float64Array {
    const correction = uncleared(right.length);
    const solver = !this.isIterative ? this.factors() : this.saddleLevels ? this.saddleMultigrid() : this.multigrid();
    if (solver.solve(right, correction, reduction)) return correction;
    this.hasStalled = true;
    this.subdomain.cache.drop(this.slotOf("hierarchy"));
    return this.solve(right, reduction);
  }

  /** Jumps that follow the coarse cells are in the coarse space. Any others may hide an error of their own size from the sweeps. */
  doubt(): number {
    return this.kept("doubt", () => ({ doubt: this.measureDoubt(), bytes: 0 })).doubt;
  }

  private measureDoubt(): number {
    // A stencil has the same kinds of rows on a small lattice.
    const small =
      this.fit === "poor"
        ? undefined
        : this.below?.findLast(({ space }) => space.macro.spec.refine > space.topology.dimension);
    const matrix = this.saddleLevels && this.fit === "poor" ? this.leanMatrix : (small ?? this.matrix);
    const contrast = contrastOf(matrix, this.solverSetting);
    if (contrast <= HARMLESS_CONTRAST) return 1;
    return this.fit === "poor" ? Math.max(CAUTION, contrastInCells(matrix) ?? contrast) : CAUTION;
  }

  private get isIterative(): boolean {
    return (this.coarser ?? this.saddleLevels) !== undefined && !this.hasStalled;
  }

  private get matrix(): PatchMatrix {
    const { subdomain: patch, operator, active } = this;
    const { form, spec } = operator;
    this.assembled ??=
      this.fit !== "poor"
        ? stencilOn(patch, operator, spec)
        : this.setting.keepsMatrix
          ? keptMatrix(patch, operator)
          : assembleMatrix(form, { patch, spec, inputs: patch.fields(), active });
    return this.assembled;
  }

  /** That of the simpler form, without the blocks that are empty. */
  private get leanMatrix(): PatchMatrix {
    const { subdomain: patch, operator } = this;
    const { spec, simpler: form = operator.form } = operator;
    this.lean ??= assembleMatrix(
      form,
      { patch, spec, inputs: patch.fields() },
      undefined,
      leanStructure(macroElement(spec), form),
    );
    return this.lean;
  }

  private get solverSetting(): SolverSetting {
    const { subdomain: patch, operator, active } = this;
    return { patch, active, form: operator.form, constraints: operator.constraints, negligible: NEGLIGIBLE_PIVOT };
  }

  private multigrid(): PatchSolver {
    const { subdomain, matrix, coarser = [] } = this;
    const stencilAt = (spec: SpaceSpec): PatchMatrix => stencilOn(subdomain, this.operator, spec);
    const below = this.fit === "poor" ? projectMatrix(subdomain, matrix, coarser) : coarser.slice(0, -1).map(stencilAt);
    const coarsest = coarser[coarser.length - 1];
    const factorise = (): FactorisedSolver =>
      new FactorisedSolver(below[coarser.length - 1] ?? stencilAt(coarsest), this.solverSetting);
    // The stencil of the coarse mesh is the same below every lattice.
    const bottom = this.kept("bottom", factorise, this.fit === "poor" ? undefined : `${subdomain.slot}/bottom`);
    this.below = below.slice(0, coarser.length - 1);
    return new MultigridSolver([matrix, ...this.below], bottom, this.solverSetting);
  }

  private saddleMultigrid(): SaddleMultigridSolver {
    const { subdomain, operator, saddleLevels = [], solverSetting } = this;
    const addExactProduct = (y: Float64Array, x: Float64Array): void =>
      addLocalProduct(y, 1, subdomain, operator, x, "quickest");
    const build = (old?: SaddleHierarchy): SaddleHierarchy =>
      new SaddleHierarchy(this.leanMatrix, saddleLevels, solverSetting, old);
    this.saddle ??= new SaddleMultigridSolver(
      this.keptByContent("hierarchy", build),
      subdomain,
      this.setting.use === "preconditioner" ? undefined : addExactProduct,
    );
    return this.saddle;
  }

  private factors(): PatchSolver {
    const { operator, setting } = this;
    const isSingle = setting.use === "preconditioner" && !suitsMultigrid(operator.spec);
    const factorise = (old?: FactorisedSolver): FactorisedSolver =>
      new FactorisedSolver(this.matrix, { ...this.solverSetting, isSingle, replaced: old?.direct.factors });
    return this.keptByContent("factors", factorise);
  }

  /** On a box, subdomains whose solvers would have the very same bits share one. */
  private keptByContent<T extends Sized>(kind: string, make: (replaced?: T) => T): T {
    const { subdomain, operator } = this;
    if (!subdomain.mesh.box || this.fit !== "exact") return this.kept(kind, make);
    const { content } = this.kept("content", () => {
      const { values, map } = this.matrix;
      const held = heldUnknowns(subdomain, operator.spec, operator.constraints);
      return { content: digest(values, map.copies, held, sketchOf(subdomain)), bytes: 0 };
    });
    return this.kept(kind, make, `${kind} ${content}`);
  }

  private slotOf(kind: string): string {
    return `${this.subdomain.slot}/${this.operator.spec.refine}/${kind}`;
  }

  private kept<T extends Sized>(kind: string, make: (replaced?: T) => T, slot = this.slotOf(kind)): T {
    const { subdomain, operator, setting } = this;
    if (setting.use === "once") return subdomain.cache.passing(kind, make);
    return subdomain.cache.get(slot, operator.version, make, kind);
  }
}
