import { assembleMatrices, type Hierarchy } from "../../fem/assembly.js";
import type { Constraints } from "../../fem/constraints.js";
import type { Form } from "../../fem/form.js";
import type { SpaceSpec } from "../../fem/macro-element.js";
import { directSolver, multigridLevels, multigridSolver, type PatchSolver } from "../../fem/patch-solver.js";
import { remember } from "../../support/arrays.js";
import { scratch } from "../../support/scratch.js";
import type { Subdomain } from "../subdomain.js";

/** A bilinear form at one state. `version` names the pair; the state, if the form reads one, is the input `input`. */
export interface Operator {
  readonly form: Form;
  readonly version: string;
  readonly input: string;
}

export interface LocalSetting {
  readonly spec: SpaceSpec;
  readonly constraints: Constraints;
  /** The subdomains on which multigrid has stalled. The coordinator keeps this list, so that tasks stay pure. */
  readonly stalled: readonly number[];
}

/** A jagged subdomain may leave a pressure undetermined; a correction does best without it. */
const NEGLIGIBLE_PIVOT = 1e-11;

/** The matrices and solvers of one subdomain, taken from the worker's cache or built anew. */
export class LocalProblem {
  stalled: boolean;
  private readonly slot: string;
  private readonly coarser: SpaceSpec[] | undefined;
  private readonly hierarchies = new Map<string, Hierarchy>();
  private current?: PatchSolver;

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

  /** The matrix and its Galerkin projections, the last of them on the coarse mesh. */
  hierarchy(operator: Operator): Hierarchy {
    return remember(this.hierarchies, operator.version, () =>
      this.subdomain.cache.get(`${this.slot}/matrix`, operator.version, () => ({
        ...this.assemble(operator),
        costly: !this.coarser,
      })),
    );
  }

  private assemble({ form, input }: Operator): Hierarchy {
    const {
      subdomain,
      setting: { spec },
      active,
    } = this;
    const inputs = subdomain.has(input) ? [subdomain.read(input)] : [];
    return assembleMatrices(form, { patch: subdomain, spec, inputs, active }, this.coarser ?? [{ ...spec, refine: 1 }]);
  }

  get solver(): PatchSolver {
    const {
      subdomain,
      setting: { spec, constraints },
      inverted,
      active,
    } = this;
    this.current ??= subdomain.cache.get(`${this.slot}/solver`, `${inverted.version} ${this.stalled}`, () => {
      const hierarchy = this.hierarchies.get(inverted.version) ?? this.assemble(inverted);
      const setting = {
        patch: subdomain,
        spec,
        inputs: [],
        active,
        form: inverted.form,
        constraints,
        negligible: NEGLIGIBLE_PIVOT,
      };
      return this.coarser && !this.stalled
        ? multigridSolver(hierarchy, setting)
        : directSolver(hierarchy.levels[0], setting);
    });
    return this.current;
  }

  /** The correction for a right side, which may be changed. If multigrid stalls, the matrix is factorised. */
  solve(right: Float64Array, reduction: number): Float64Array {
    const correction = scratch(right.length);
    if (this.solver.solve(right, correction, reduction)) return correction;
    this.stalled = true;
    this.current = undefined;
    return this.solve(right, reduction);
  }
}
