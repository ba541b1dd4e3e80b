import { applyAction } from "../../fem/action.js";
import { assembleMatrix, type PatchMatrix, projectMatrix } from "../../fem/assembly.js";
import { type Constraints, heldUnknowns } from "../../fem/constraints.js";
import type { Form } from "../../fem/form.js";
import type { Integration } from "../../fem/integrator.js";
import type { SpaceSpec } from "../../fem/macro-element.js";
import { FactorisedSolver, MultigridSolver, multigridLevels, type PatchSolver } from "../../fem/patch-solver.js";
import { assembleStencil } from "../../fem/stencil.js";
import type { StencilFit } from "../../fem/stencil-fit.js";
import { stencilFit } from "../../fem/stencil-fit.js";
import { sketchOf } from "../../fem/supports.js";
import { addProduct } from "../../linalg/cellwise.js";
import { asScratch, scratch } from "../../linalg/scratch.js";
import { addScaled } from "../../linalg/vector.js";
import { remember } from "../../support/arrays.js";
import { digest } from "../../support/digest.js";
import type { Subdomain } from "../subdomain.js";

/** A bilinear form at one state, which is the input named `input`. */
export interface Operator {
  readonly form: Form;
  readonly input: string;
  /** Names the pair, if it will be used again. */
  readonly version?: string;
  /** If set, products are integrated by this form, and need no matrix. */
  readonly action?: Form;
}

export interface LocalSetting {
  readonly spec: SpaceSpec;
  readonly constraints: Constraints;
  /** The subdomains on which multigrid has stalled. The coordinator keeps this list, so that tasks stay pure. */
  readonly stalled: readonly number[];
  /** Whether matrices are worth keeping. For a sweep or two, assembling again is quicker than touching fresh memory. */
  readonly keepsMatrices: boolean;
  /** Whether factors in single precision will do. */
  readonly isSingle?: boolean;
}

/** A jagged subdomain may leave a pressure undetermined; a correction does best without it. */
const NEGLIGIBLE_PIVOT = 1e-11;

/** The matrices and solvers of one subdomain, taken from the worker's cache or built anew. */
export class LocalProblem {
  stalled: boolean;
  private readonly slot: string;
  private readonly coarser: SpaceSpec[] | undefined;
  private readonly matrices = new Map<string | undefined, PatchMatrix>();
  private readonly projections = new Map<string | undefined, PatchMatrix[]>();

  constructor(
    private readonly subdomain: Subdomain,
    private readonly setting: LocalSetting,
    /** What the solver inverts. */
    private readonly inverted: Operator,
    private readonly active?: Uint8Array,
  ) {
    this.stalled = setting.stalled.includes(subdomain.index);
    this.slot = `${subdomain.layout.id}/${subdomain.index}`;
    this.coarser = active ? undefined : multigridLevels(subdomain, setting.spec);
  }

  matrix(operator: Operator): PatchMatrix {
    return remember(this.matrices, operator.version, () => {
      if (!this.setting.keepsMatrices || !operator.version) return this.assemble(operator);
      let fresh: PatchMatrix | undefined;
      const kept = this.subdomain.cache.get(`${this.slot}/matrix`, operator.version, (replaced?: PatchMatrix) => {
        fresh = this.assemble(operator);
        const values =
          replaced?.values.length === fresh.values.length ? replaced.values : new Float64Array(fresh.values.length);
        values.set(fresh.values);
        return { ...fresh, values, bytes: values.byteLength, costly: !this.coarser };
      });
      return fresh ?? { ...kept, map: kept.space.lanes, values: asScratch(kept.values) };
    });
  }

  /** y += factor · A x. */
  addProduct(y: Float64Array, factor: number, operator: Operator, x: Float64Array): void {
    if (operator.action) addScaled(y, factor, applyAction(operator.action, this.integration(operator), x));
    else addProduct(y, factor, this.matrix(operator), x);
  }

  /** The Galerkin projections of a matrix, the last of them on the coarse mesh. */
  projected(operator: Operator): PatchMatrix[] {
    const coarser = this.coarser ?? [{ ...this.setting.spec, refine: 1 }];
    return remember(this.projections, operator.version, () =>
      projectMatrix(this.subdomain, this.matrix(operator), coarser),
    );
  }

  /** The correction for a right side, which may be changed. If multigrid stalls, the matrix is factorised. */
  solve(right: Float64Array, reduction: number): Float64Array {
    const correction = scratch(right.length);
    if (this.solver().solve(right, correction, reduction)) return correction;
    this.stalled = true;
    return this.solve(right, reduction);
  }

  private integration({ input }: Operator): Integration {
    const { subdomain, active } = this;
    return { patch: subdomain, spec: this.setting.spec, inputs: subdomain.fields(input), active };
  }

  private assemble(operator: Operator): PatchMatrix {
    return this.fit(operator) === "exact"
      ? assembleStencil(operator.form, this.subdomain, this.setting.spec)
      : assembleMatrix(operator.form, this.integration(operator));
  }

  private fit({ form }: Operator): StencilFit {
    return this.active ? "poor" : stencilFit(form, this.subdomain, this.setting.spec);
  }

  private solver(): PatchSolver {
    const { subdomain, inverted, active } = this;
    const setting = {
      patch: subdomain,
      active,
      form: inverted.form,
      constraints: this.setting.constraints,
      negligible: NEGLIGIBLE_PIVOT,
      isSingle: this.setting.isSingle,
    };
    const matrix = (): PatchMatrix => remember(this.matrices, inverted.version, () => this.assemble(inverted));
    if (this.coarser && !this.stalled) return new MultigridSolver([matrix(), ...this.projected(inverted)], setting);
    const factorise = (old?: FactorisedSolver): FactorisedSolver =>
      new FactorisedSolver(matrix(), { ...setting, replaced: old?.direct.factors });
    if (!inverted.version) return factorise();
    const byContent = (): { slot: string; bytes: number } => ({ slot: this.slotByContent(matrix()), bytes: 0 });
    const slot =
      subdomain.mesh.box && !active && this.fit(inverted) === "exact"
        ? subdomain.cache.get(`${this.slot}/content`, inverted.version, byContent).slot
        : `${this.slot}/factors`;
    return subdomain.cache.get(slot, inverted.version, factorise);
  }

  /** Subdomains whose factors would have the very same bits get the same slot. */
  private slotByContent({ values, map }: PatchMatrix): string {
    const {
      subdomain,
      setting: { spec, constraints },
    } = this;
    const held = heldUnknowns(subdomain, spec, constraints);
    return `factors ${digest(values, map.copies, held, sketchOf(subdomain).coordinates)}`;
  }
}
