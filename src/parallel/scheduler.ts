import type { SpaceSpec } from "../fem/macro-element.js";
import { type Field, numberingOf } from "../fem/space.js";
import { totals } from "../linalg/vector.js";
import type { Mesh } from "../mesh/mesh.js";
import { remember, sharedFloat64, sharedInt32 } from "../support/arrays.js";
import { digest } from "../support/digest.js";
import type { Output } from "./exchange.js";
import { type Executor, InlineExecutor, type Task } from "./executor.js";
import type { Layout } from "./layout.js";
import type { SubdomainInput, SubdomainTask } from "./subdomain.js";
import { type Algebra, algebraTask, CHUNK_LENGTH, digestTask, haloTask } from "./tasks/vectors.js";
import type { Timeline } from "./timeline.js";

/** The global fields of a subdomain task, by the names under which it reads and writes them. */
export interface Exchange {
  readonly inputs?: SubdomainInput<unknown>["inputs"];
  /** Each becomes the sum of what the subdomains write. */
  readonly sums?: Readonly<Record<string, Field | undefined>>;
  /** In these, each entity takes its owner's value. */
  readonly owned?: Readonly<Record<string, Field>>;
  /** Set if the task keeps matrices in the worker's cache. */
  readonly sticky?: boolean;
}

/** Vector work on fewer entries than this takes less time than a message to the pool. */
const MIN_POOLED_ENTRIES = 1 << 19;

/** The coordinator's handle on the workers: subdomain tasks, vector algebra, and the shared fields that both use. */
export class Scheduler {
  private readonly inline = new InlineExecutor({ bytes: 0, cheapBytes: 0 });
  /** Shared memory is freed only once every thread has collected its garbage, so arrays are reused instead. */
  private readonly spare = new Map<number, Float64Array[]>();

  constructor(
    readonly executor: Executor,
    private readonly timeline: Timeline,
  ) {}

  /** A field in shared memory. Its values are arbitrary. */
  newField(mesh: Mesh, spec: SpaceSpec): Field {
    return { spec, values: this.take(numberingOf(mesh.topology.entityStart, spec).size) };
  }

  /** Hands fields back for reuse. */
  release(...fields: Pick<Field, "values">[]): void {
    for (const { values } of fields) remember(this.spare, values.length, () => []).push(values);
  }

  private take(length: number): Float64Array {
    return this.spare.get(length)?.pop() ?? sharedFloat64(length);
  }

  /** Runs a task on every subdomain, and returns the results in subdomain order. */
  async map<Parameters, Result>(
    task: SubdomainTask<Parameters, Result>,
    layout: Layout,
    parameters: Parameters,
    { inputs = {}, sums = {}, owned = {}, sticky }: Exchange = {},
  ): Promise<Result[]> {
    const outputs: Record<string, Output> = { ...owned };
    const halos: Field[] = [];
    for (const [name, field] of Object.entries(sums)) {
      if (!field) continue;
      const halo = this.take(numberingOf(layout.haloStart, field.spec).size);
      outputs[name] = { ...field, halo };
      halos.push({ spec: field.spec, values: halo });
    }
    const results = await this.run(
      task,
      { layout, parameters, inputs, outputs },
      layout.count,
      true,
      sticky ? layout.id : undefined,
    );
    const entries = halos.reduce((count, { values }) => count + values.length, 0);
    const pieces = Math.ceil(entries / CHUNK_LENGTH);
    await this.run(
      haloTask,
      { layout, outputs: Object.values(outputs), pieces },
      pieces,
      entries >= MIN_POOLED_ENTRIES,
    );
    this.release(...halos);
    return results;
  }

  /** Applies the updates, then returns the inner products. The first vector named must be the longest. */
  async algebra({ updates = [], dots = [] }: Algebra): Promise<number[]> {
    const { length } = updates[0]?.target ?? dots[0]?.[0] ?? [];
    const passes = updates.reduce((count, { terms }) => count + terms.length, dots.length);
    return totals(
      await this.run(
        algebraTask,
        { updates, dots },
        Math.ceil(length / CHUNK_LENGTH),
        passes * length >= MIN_POOLED_ENTRIES,
      ),
    );
  }

  async norm({ values }: Field): Promise<number> {
    const [square] = await this.algebra({ dots: [[values, values]] });
    return Math.sqrt(square);
  }

  async copy(from: Field, to: Field = { spec: from.spec, values: this.take(from.values.length) }): Promise<Field> {
    await this.combine(to, [1, from]);
    return to;
  }

  /** target = Σ factor · field. The target must not be among the terms. */
  async combine({ values: target }: Field, ...terms: [factor: number, field: Field][]): Promise<void> {
    await this.algebra({
      updates: [{ target, terms: terms.map(([factor, { values }]) => [factor, values]), replace: true }],
    });
  }

  /** A hash of the field's bytes. */
  async checksum({ values }: Field): Promise<string> {
    return digest(
      ...(await this.run(
        digestTask,
        values,
        Math.ceil(values.length / CHUNK_LENGTH),
        values.length >= MIN_POOLED_ENTRIES,
      )),
    );
  }

  private async run<Input, Result>(
    task: Task<Input, Result>,
    input: Input,
    count: number,
    pooled: boolean,
    affinity?: string,
  ): Promise<Result[]> {
    const batch = { task, input, count, affinity, done: sharedInt32(1) };
    const outcomes = await (pooled
      ? this.timeline.batch(batch, () => this.executor.run(batch))
      : this.inline.run(batch));
    return outcomes.map(({ result }) => result);
  }
}
