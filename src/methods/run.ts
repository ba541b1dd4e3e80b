import type { Scalar } from "../expression/scalar.js";
import { Discretisation, type WeakProblem } from "../fem/discretisation.js";
import type { ModePlace } from "../fem/floating-modes.js";
import type { Form, Functional, Integrals } from "../fem/form.js";
import { Patch } from "../fem/patch.js";
import type { MeshField } from "../fem/sample.js";
import type { Field } from "../fem/space.js";
import { totals } from "../linalg/vector.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Partition } from "../mesh/partition.js";
import { wholeMesh } from "../mesh/submesh.js";
import { cellsOfBlocks, partitionNear } from "../parallel/decompose.js";
import { buildLayout, type Layout } from "../parallel/layout.js";
import { cacheBudget } from "../parallel/resources.js";
import type { Scheduler } from "../parallel/scheduler.js";
import { asKnown } from "../parallel/subdomain.js";
import { assembleTask, integrateTask, interpolateTask } from "../parallel/tasks/fields.js";
import type { Timeline } from "../parallel/timeline.js";
import { toSharedFloat64 } from "../support/arrays.js";
import { Cache } from "../support/cache.js";
import { SerialLevel } from "./serial-level.js";

/** Where a run tells of its course. */
export interface Reporter {
  /** Something that may make the answer differ from what the user expects. */
  warn(message: string): void;
  /** One step of an iteration. */
  step(message: string, figures: Readonly<Record<string, number>>): void;
}

/** A fine residual with its restriction to the coarse space. */
export interface Residual {
  readonly fine: Field;
  readonly coarse: Field;
}

/** The last linear problem that a method solved. */
export interface LastStep {
  /** Its residual, given the equation's. */
  readonly residualOf: (residual: Scalar) => Scalar;
  /** The earlier states that it reads. */
  readonly known: readonly MeshField[];
  /** The H¹ seminorm of its change, if the method measured that. */
  readonly change?: number;
}

/** What a method delivers. */
export interface Solution {
  readonly field: Field;
  /** The constants that the equations leave open. The field has zero mean on each. */
  readonly modes: readonly ModePlace[];
  /** Disjoint blocks of the mesh that carries `field`. Set if that is not the run's mesh, but one cut into pieces. */
  readonly pieces?: Layout;
  /** The overlapping subdomains, if the method has any. */
  readonly layout?: Layout;
  readonly lastStep?: LastStep;
  /** Why the solution falls short, and what to try. Absent if it converged. */
  readonly failure?: string;
  readonly iterations: { readonly coarse: number; readonly fine: number; readonly sweeps: number };
  /** The norm of the fine residual, relative to that of the data. */
  readonly residual?: number;
}

/** For a run that is a part of one phase of another. */
export const UNTIMED: Pick<Timeline, "phase"> = { phase: async (_, work) => work() };

/** Passes over the mesh are split into blocks of about this many unknowns, whatever the method's subdomains are. */
const BLOCK_SIZE = 16_000;

/** A problem on two grids, and the operations on fine fields that methods are made of. All of them run in the pool. */
export class Run<Posed extends WeakProblem = WeakProblem> {
  readonly mesh: Mesh;
  readonly coarse: SerialLevel;
  readonly fine: Discretisation;
  readonly partition: Partition;
  readonly blocks: Layout;

  constructor(
    readonly problem: Posed,
    refine: number,
    readonly scheduler: Scheduler,
    readonly timeline: Pick<Timeline, "phase">,
    readonly reporter: Reporter,
  ) {
    this.mesh = problem.mesh;
    this.coarse = new SerialLevel(
      new Discretisation(problem, 1),
      new Patch(wholeMesh(this.mesh), new Cache(cacheBudget())),
    );
    this.fine = refine === 1 ? this.coarse.level : new Discretisation(problem, refine);
    this.partition = partitionNear(this.mesh, Math.ceil(this.fine.numbering.size / BLOCK_SIZE));
    this.blocks = buildLayout(this.mesh, cellsOfBlocks(this.partition));
  }

  newField(): Field {
    return this.scheduler.newField(this.mesh, this.fine.spec);
  }

  newResidual(): Residual {
    return { fine: this.newField(), coarse: this.scheduler.newField(this.mesh, this.coarse.level.spec) };
  }

  /** Coarse values as a field that tasks can read. */
  coarseField(values: Float64Array): Field {
    return { spec: this.coarse.level.spec, values: toSharedFloat64(values) };
  }

  /** A coarse solution, or else zero, as a fine field. It takes the fine Dirichlet values, unless told to keep its own. */
  async prolong(source: Field | undefined, boundaryValues: "fine" | "coarse" = "fine"): Promise<Field> {
    const sum = this.newField();
    const constraints = boundaryValues === "fine" ? this.problem.constraints : undefined;
    await this.scheduler.map(
      interpolateTask,
      this.blocks,
      { spec: sum.spec, constraints },
      { inputs: { source }, owned: { sum } },
    );
    return sum;
  }

  /** Adds a coarse function to a fine field. Each entity is read and written by its owner alone, so this is safe in place. */
  async addCoarse(field: Field, values: Float64Array): Promise<void> {
    const inputs = { source: this.coarseField(values), base: field };
    await this.scheduler.map(interpolateTask, this.blocks, { spec: field.spec }, { inputs, owned: { sum: field } });
  }

  /** Assembles a linear form, by default −R(state), with zeros in the Dirichlet rows. */
  async defect(
    state: Field | undefined,
    form: Form = this.fine.defect,
    into: Residual = this.newResidual(),
  ): Promise<Residual> {
    const parameters = { form, spec: this.fine.spec, constraints: this.problem.constraints };
    await this.timeline.phase("residual", () =>
      this.scheduler.map(assembleTask, this.blocks, parameters, {
        inputs: { state, ...asKnown(this.fine.known) },
        sums: { ...into },
      }),
    );
    return into;
  }

  /** The norm of the residual of the lifted boundary values: what relative residuals are relative to. */
  async residualScale(form: Form = this.fine.defect): Promise<number> {
    const lifted = await this.prolong(undefined);
    const { fine, coarse } = await this.defect(lifted, form);
    const scale = await this.scheduler.norm(fine);
    this.scheduler.release(lifted, fine, coarse);
    return scale;
  }

  /** Integrates formulas of a fine field. With `ofDetail`, of what the coarse mesh cannot represent of it. */
  async integrate(
    integrals: Functional | Integrals<readonly Scalar[]>,
    state?: Field,
    {
      blocks = this.blocks,
      ofDetail = false,
      known = [],
    }: { blocks?: Layout; ofDetail?: boolean; known?: readonly Field[] } = {},
  ): Promise<number[]> {
    const form = "id" in integrals ? integrals : this.fine.functional(integrals);
    return totals(
      await this.scheduler.map(
        integrateTask,
        blocks,
        { form, spec: this.fine.spec, ofDetail },
        { inputs: { state, ...asKnown(known) } },
      ),
    );
  }
}
