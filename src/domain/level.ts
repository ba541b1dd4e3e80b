import type { SpaceSpec } from "../fem/macro-element.js";
import type { MeshField } from "../fem/sample.js";
import { numberingOf } from "../fem/space.js";
import { total, totals } from "../linalg/vector.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Task } from "../runtime/executor.js";
import type { Team } from "../runtime/team.js";
import { indices, sharedFloat64 } from "../support/arrays.js";
import { digest } from "../support/digest.js";
import { mapValues, withoutGaps } from "../support/records.js";
import type { Algebra, Update } from "./algebra.js";
import { algebraTask, checksumTask } from "./algebra.js";
import type { Decomposition } from "./decomposition.js";
import type { Access, Output } from "./exchange.js";
import { readShare, settleTask, writeWholeMesh } from "./exchange.js";
import type { Layout } from "./layout.js";
import { offsetsOf } from "./ownership.js";
import type { SubdomainTask } from "./subdomain.js";
import { FIELD_INPUT } from "./subdomain.js";
import type { Named } from "./vector.js";
import { combineSources, named, Vector } from "./vector.js";

/** The vectors of a subdomain task, by the names under which it reads and writes them. */
export interface Exchange {
  /** The subdomains. By default they are the level's blocks. */
  readonly on?: Layout;
  readonly inputs?: Readonly<Record<string, Vector | Named | undefined>>;
  /** Further inputs, which the task's forms read by the names of their fields. */
  readonly fields?: readonly (Vector | Named)[];
  /** Each gains the sum of what the subdomains write. It must not be an input too. */
  readonly sums?: Readonly<Record<string, Vector | undefined>>;
  /** In these, each entity takes its owner's value. The tasks must run on their blocks. */
  readonly owned?: Readonly<Record<string, Vector>>;
  /** Set if the task keeps factors or matrices in the worker's cache. */
  readonly isPinned?: boolean;
}

type Pair = readonly [Vector, Vector];

/** The factors of an inner product's terms: that of the component, times that of the unknown if there is one. */
export interface Weights {
  readonly byComponent: readonly number[];
  readonly byUnknown?: Vector;
}

/** Vector work on fewer values than this takes less time than a message to the pool. */
const MIN_POOLED_VALUES = 1 << 18;

/** A space on a decomposition: it makes vectors, and runs tasks and algebra where their parts are. */
export class Level {
  readonly mesh: Mesh;
  /** The number of unknowns. */
  readonly size: number;

  constructor(
    readonly team: Team,
    readonly decomposition: Decomposition,
    readonly spec: SpaceSpec,
  ) {
    this.mesh = decomposition.mesh;
    this.size = numberingOf(this.mesh.topology.entityStart, spec).size;
  }

  /** Another space on the same blocks. */
  withSpace(change: Partial<SpaceSpec>): Level {
    return new Level(this.team, this.decomposition, { ...this.spec, ...change });
  }

  vector(): Vector {
    return new Vector(this);
  }

  /** Runs a task on every subdomain, and returns the results in subdomain order. */
  async map<Parameters, Result>(
    task: SubdomainTask<Parameters, Result>,
    parameters: Parameters,
    {
      on: layout = this.decomposition.blocks,
      inputs = {},
      fields = [],
      sums = {},
      owned = {},
      isPinned,
    }: Exchange = {},
  ): Promise<Result[]> {
    const { team } = this;
    const read = { ...inputs, ...Object.fromEntries(fields.map((field, k) => [`${FIELD_INPUT}${k}`, field])) };
    for (const given of [read, sums, owned].flatMap((vectors) => Object.values(withoutGaps(vectors)))) {
      const { level } = named(given).vector;
      await level.decomposition.prepare(team, level.spec, layout);
    }
    const accesses = mapValues(withoutGaps(read), (given): Access => {
      const { vector, spec } = named(given);
      return { ...vector.level.decomposition.access(spec, layout), values: vector.storage };
    });
    const outputs = {
      ...mapValues(owned, (vector) => vector.level.output(vector, layout)),
      ...mapValues(withoutGaps(sums), (vector) => {
        const output = vector.level.output(vector, layout);
        return { ...output, halo: team.take(numberingOf(output.routes.haloStart, output.spec).size) };
      }),
    };
    const results = await team.run({
      task,
      input: { layout, parameters, inputs: accesses, outputs },
      count: layout.count,
      affinity: layout.id,
      isPinned,
      isLocal: layout.count === 1 && this.spec.refine === 1,
    });
    for (const output of Object.values<Output>(outputs)) {
      if (!output.halo) continue;
      const { count } = output.ownership;
      const isLocal = count === 1 || output.halo.length < MIN_POOLED_VALUES;
      await team.run({ task: settleTask, input: { output, subdomains: layout.count }, count, isLocal });
      team.giveBack(output.halo);
    }
    return results;
  }

  /** For each block, all cells that touch the unknowns of its part. */
  surroundings(): Promise<Layout> {
    return this.team.share(this.decomposition.surroundings(this.spec));
  }

  /** Applies the updates in turn, then returns the inner products. */
  async algebra(updates: readonly Update<Vector>[], dots: readonly Pair[] = [], weights?: Weights): Promise<number[]> {
    const sums = await this.algebraByComponent(updates, dots, weights?.byUnknown);
    return sums.map((terms) => total(terms.map((term, c) => term * (weights?.byComponent[c] ?? 1))));
  }

  async norm(vector: Vector, weights?: Weights): Promise<number> {
    return Math.sqrt((await this.algebra([], [[vector, vector]], weights))[0]);
  }

  /** The root mean square of each field's coefficients. */
  async sizesByField(vector: Vector, weights?: Weights): Promise<number[]> {
    const [squares] = await this.algebraByComponent([], [[vector, vector]], weights?.byUnknown);
    const { componentStart } = numberingOf(this.mesh.topology.entityStart, this.spec);
    const means = squares.map(
      (sum, c) => (sum * (weights?.byComponent[c] ?? 1)) / (componentStart[c + 1] - componentStart[c]),
    );
    return this.spec.fields.map(({ components }) => Math.sqrt(total(means.splice(0, components))));
  }

  /** target += Σ factor · vector. */
  async add(target: Vector, ...terms: Update<Vector>["terms"]): Promise<void> {
    await this.algebra([{ target, terms }]);
  }

  /** target = Σ factor · vector. */
  async set(target: Vector, ...terms: Update<Vector>["terms"]): Promise<Vector> {
    await this.algebra([{ target, terms, replaces: true }]);
    return target;
  }

  copy(vector: Vector): Promise<Vector> {
    return this.set(this.vector(), [1, vector]);
  }

  /** A hash of the vector's bytes. */
  async checksum(vector: Vector): Promise<string> {
    const values = this.valuesOf(vector);
    return digest(...(await this.onParts(checksumTask, { values }, 4)));
  }

  /** A copy of the whole vector on the coordinator, numbered by the entities of the mesh. */
  gather(given: Vector | Named): MeshField {
    const { vector, spec } = named(given);
    const values = sharedFloat64(this.size);
    this.gatherInto(values, vector);
    return { mesh: this.mesh, spec, values };
  }

  gatherInto(values: Float64Array, { storage }: Vector): Float64Array {
    readShare({ ...this.decomposition.access(this.spec), values: storage }, 0, this.mesh.topology.entityStart, values);
    return values;
  }

  /** The inverse of `gather`. */
  scatter(values: Float64Array, vector: Vector = this.vector()): Vector {
    writeWholeMesh(this.output(vector), this.mesh.topology.entityStart, values);
    return vector;
  }

  /** The vector for a sampler, which reads single cells where they are. It must not outlive the vector's values. */
  view(vector: Vector): MeshField {
    const { mesh, spec, decomposition } = this;
    return { mesh, spec, values: this.valuesOf(vector), numbering: decomposition.numbering(spec) };
  }

  /** Where each part starts among the values of a vector, and where the last one ends. */
  get parts(): Int32Array {
    const ownership = this.decomposition.ownership(this.spec);
    return indices(ownership.count + 1).map((part) => offsetsOf(ownership, this.spec).first(part));
  }

  /** Adds to a vector what `write` puts in an array like its values. */
  async addValues(vector: Vector, write: (values: Float64Array) => Promise<unknown>): Promise<void> {
    const change = vector.storage ? this.vector() : vector;
    change.storage = this.team.take(this.size);
    await write(change.storage);
    if (change === vector) return;
    await this.add(vector, [1, change]);
    change.clear();
  }

  /** The memory of a vector, part after part, for tasks on the coordinator's threads. */
  valuesOf(vector: Vector): Float64Array {
    vector.storage ??= this.team.take(this.size).fill(0);
    return vector.storage;
  }

  private output(vector: Vector, layout?: Layout): Output {
    const isFresh = !vector.storage;
    vector.storage ??= this.team.take(this.size);
    return { ...this.decomposition.access(this.spec, layout), values: vector.storage, isFresh };
  }

  private async algebraByComponent(
    given: readonly Update<Vector>[],
    pairs: readonly Pair[],
    weights?: Vector,
  ): Promise<number[][]> {
    const updates = given.map(({ target, terms, replaces }): Update<Float64Array> => {
      const isFresh = replaces || !target.storage;
      target.sources = combineSources(replaces ? terms : [[1, target], ...terms]);
      target.storage ??= this.team.take(this.size);
      const stored = terms.flatMap(([factor, { storage }]) => (storage ? [[factor, storage] as const] : []));
      return { target: target.storage, terms: stored, replaces: isFresh };
    });
    const dots = pairs.map(([a, b]) => [this.valuesOf(a), this.valuesOf(b)] as const);
    const passes = updates.reduce((count, { terms }) => count + terms.length, dots.length);
    const sums = totals(
      await this.onParts<Omit<Algebra, "spec" | "ownership">, Float64Array>(
        algebraTask,
        { updates, dots, weights: weights?.storage },
        passes,
      ),
    );
    return pairs.map((_, k) => sums.slice((k * sums.length) / pairs.length, ((k + 1) * sums.length) / pairs.length));
  }

  private onParts<Input, Result>(
    task: Task<Input & Pick<Access, "spec" | "ownership">, Result>,
    input: Input,
    passes: number,
  ): Promise<Result[]> {
    const { blocks } = this.decomposition;
    const ownership = this.decomposition.ownership(this.spec);
    const { count } = ownership;
    return this.team.run({
      task,
      input: { ...input, spec: this.spec, ownership },
      count,
      affinity: blocks.count === count ? blocks.id : undefined,
      isLocal: count === 1 || passes * this.size < MIN_POOLED_VALUES,
    });
  }
}
