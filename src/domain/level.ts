import type { SpaceSpec } from "../fem/macro-element.js";
import type { MeshField } from "../fem/sample.js";
import { numberingOf } from "../fem/space.js";
import { total, totals } from "../linalg/vector.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Holding } from "../runtime/cluster.js";
import type { Task } from "../runtime/task.js";
import type { Team } from "../runtime/team.js";
import { listAt, sharedFloat64 } from "../support/arrays.js";
import { digest } from "../support/digest.js";
import { mapValues, withoutGaps } from "../support/records.js";
import type { Algebra, OnParts, Update } from "./algebra.js";
import { algebraTask, checksumTask, onParts, withOperands } from "./algebra.js";
import type { Decomposition } from "./decomposition.js";
import type { Access, Output } from "./exchange.js";
import { readShare, settling, writeWholeMesh } from "./exchange.js";
import type { Layout } from "./layout.js";
import { offsetsOf } from "./ownership.js";
import { type Bulk, type Held, mapRemotely, onRemoteParts } from "./remote/errands.js";
import { combineSources, type UniformSource } from "./sources.js";
import type { SubdomainInput, SubdomainTask } from "./subdomain.js";
import { FIELD_INPUT } from "./subdomain.js";

/** The vectors of a subdomain task, by the names under which it reads and writes them. */
interface Exchange<Result = unknown> {
  /** The subdomains. By default they are the level's blocks. */
  readonly on?: Layout;
  readonly inputs?: Readonly<Record<string, Vector | Named | undefined>>;
  /** Inputs of which each block reads its own part alone. They may be `owned` outputs too. */
  readonly ownInputs?: Readonly<Record<string, Vector | undefined>>;
  /** Further inputs, which the task's forms read by the names of their fields. */
  readonly fields?: readonly (Vector | Named)[];
  /** Each gains the sum of what the subdomains write. It must not be an input too. */
  readonly sums?: Readonly<Record<string, Vector | undefined>>;
  /** In these, each entity takes its owner's value. The tasks must run on their blocks. */
  readonly owned?: Readonly<Record<string, Vector>>;
  /** Set if the task keeps factors or matrices in the worker's cache. */
  readonly isPinned?: boolean;
  /** For a task that runs on a cluster. If given, it takes the results, and none are returned. */
  readonly bulk?: Bulk<Result>;
}

type Pair = readonly [Vector, Vector];

/** The factors of an inner product's terms: that of the component, times that of the unknown if there is one. */
export interface Weights {
  readonly byComponent: readonly number[];
  readonly byUnknown?: Vector;
}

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

  /** Whether the workers of a cluster hold its vectors. They do until the coordinator needs a whole one. */
  get isAway(): boolean {
    return this.decomposition.isSpread && this.spec.refine > 1;
  }

  /** Another space on the same blocks. */
  withSpace(change: Partial<SpaceSpec>): Level {
    return new Level(this.team, this.decomposition, { ...this.spec, ...change });
  }

  vector(): Vector {
    return new Vector(this);
  }

  /** Has the memory of so many vectors made ready on a cluster, while the coordinator does other work. */
  async reserve(count: number): Promise<void> {
    if (this.isAway) await this.team.executor.cluster?.reserve(this.partStarts, count);
  }

  /** Runs a task on every subdomain, and returns the results in subdomain order. */
  async map<Parameters, Result>(
    task: SubdomainTask<Parameters, Result>,
    parameters: Parameters,
    {
      on: layout = this.decomposition.blocks,
      inputs = {},
      ownInputs = {},
      fields = [],
      sums = {},
      owned = {},
      isPinned,
      bulk,
    }: Exchange<Result> = {},
  ): Promise<Result[]> {
    const { team } = this;
    const read = withoutGaps({
      ...inputs,
      ...ownInputs,
      ...Object.fromEntries(fields.map((field, k) => [`${FIELD_INPUT}${k}`, field])),
    });
    const vectors = [read, sums, owned].flatMap((all) =>
      Object.values(withoutGaps<Vector | Named>(all)).map((one) => named(one).vector),
    );
    for (const level of new Set(vectors.map(({ level }) => level))) {
      await level.decomposition.prepare(team, level.spec, layout);
      if (!task.travels) level.recall();
    }
    await bringHome(vectors);
    const accesses = mapValues(read, (given, name): Access | Held => {
      const { vector, spec } = named(given);
      const { holding, storage: values, level } = vector;
      const access = { ...level.decomposition.access(spec, layout), isOwnOnly: name in ownInputs };
      return holding ? { ...access, holding } : { ...access, values };
    });
    const outputs = {
      ...mapValues(owned, (vector) => vector.level.output(vector, layout, false)),
      ...mapValues(withoutGaps(sums), (vector) => vector.level.output(vector, layout, true)),
    };
    const [input, { count }] = [{ layout, parameters, inputs: accesses, outputs }, layout];
    const isLocal = count === 1 && this.spec.refine === 1;
    const travels = vectors.some(({ holding }) => holding) || (task.travels === "heavy" && !isLocal);
    const results =
      team.executor.cluster && travels
        ? await mapRemotely(team, task, input, { isPinned, bulk })
        : await team.run({
            task,
            input: input as SubdomainInput<Parameters>,
            count,
            affinity: layout.id,
            sizeOf: (index) => listAt(layout.cells, index).length,
            isPinned,
            isLocal,
          });
    for (const output of Object.values<Output | Held>(outputs)) {
      if (!("halo" in output && output.halo)) continue;
      await team.run(settling(output, count));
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

  /** Runs a task on each part of a vector, which it finds as `examined`. */
  async examine<Result>(task: Task<OnParts, Result>, examined: Vector): Promise<Result[]> {
    if (!examined.storage && !examined.holding) await this.add(examined);
    return this.onParts(task, { updates: [], dots: [], examined });
  }

  /** A hash of the vector's bytes. */
  async checksum(vector: Vector): Promise<string> {
    return digest((await this.examine(checksumTask, vector)).join(""));
  }

  /** A copy of the whole vector on the coordinator, numbered by the entities of the mesh. */
  async gather(given: Vector | Named): Promise<MeshField> {
    const { vector, spec } = named(given);
    return { mesh: this.mesh, spec, values: await this.gatherInto(sharedFloat64(this.size), vector) };
  }

  async gatherInto(values: Float64Array, vector: Vector): Promise<Float64Array> {
    this.recall();
    await bringHome([vector]);
    readShare({ ...this.decomposition.access(this.spec), values: vector.storage }, 0, values);
    return values;
  }

  /** The inverse of `gather`. */
  scatter(values: Float64Array, vector: Vector = this.vector()): Vector {
    this.recall();
    const { sources } = vector;
    vector.clear();
    vector.sources = sources;
    writeWholeMesh(this.output(vector, undefined, false) as Output, values);
    return vector;
  }

  /** Where each part starts among the values of a vector, and where the last one ends. */
  get parts(): Int32Array {
    return Int32Array.from(this.partStarts);
  }

  /** Adds to a vector what `write` puts in an array like its values. */
  async addValues(vector: Vector, write: (values: Float64Array) => Promise<unknown>): Promise<void> {
    this.recall();
    const change = vector.storage || vector.holding ? this.vector() : vector;
    change.storage = this.team.take(this.size);
    await write(change.storage);
    if (change === vector) return;
    await this.add(vector, [1, change]);
    change.clear();
  }

  /** The memory of a vector, part after part, for tasks on the coordinator's threads. */
  async valuesOf(vector: Vector): Promise<Float64Array> {
    this.recall();
    await bringHome([vector]);
    vector.storage ??= this.team.take(this.size).fill(0);
    return vector.storage;
  }

  private get partStarts(): Float64Array {
    return offsetsOf(this.decomposition.ownership(this.spec), this.spec).parts;
  }

  /** From now on its vectors live on the coordinator. Those that the workers have come when they are next used. */
  private recall(): void {
    if (this.isAway) this.decomposition.isSpread = false;
  }

  /** Gives a vector memory, with arbitrary values. Returns whether it had none. Only this folder may ask. */
  allot(vector: Vector): boolean {
    if (vector.storage || vector.holding) return false;
    if (this.isAway) vector.holding = this.team.executor.cluster?.hold(this.partStarts);
    else vector.storage = this.team.take(this.size);
    return true;
  }

  private output(vector: Vector, layout: Layout | undefined, isSum: boolean): Output | Held {
    const access = { ...this.decomposition.access(this.spec, layout), isFresh: this.allot(vector) };
    if (vector.holding) return { ...access, holding: vector.holding, isSum };
    const halo = isSum ? this.team.take(numberingOf(access.routes.haloStart, this.spec).size) : undefined;
    return { ...access, values: vector.storage as Float64Array, halo };
  }

  private async algebraByComponent(
    updates: readonly Update<Vector>[],
    dots: readonly Pair[],
    weights?: Vector,
  ): Promise<number[][]> {
    for (const { target, terms, replaces } of updates)
      target.sources = combineSources(replaces ? terms : [[1, target], ...terms]);
    const sums = totals(await this.onParts(algebraTask, { updates, dots, weights }));
    return dots.map((_, k) => sums.slice((k * sums.length) / dots.length, ((k + 1) * sums.length) / dots.length));
  }

  private async onParts<Result>(task: Task<OnParts, Result>, given: Algebra<Vector>): Promise<Result[]> {
    const { team, spec, size, decomposition } = this;
    const vectors: Vector[] = [];
    withOperands(given, (vector) => vectors.push(vector));
    if (vectors.some(({ level }) => !level.isAway))
      for (const { level } of [{ level: this }, ...vectors]) level.recall();
    await bringHome(vectors);
    const updates = given.updates.map(({ target, terms, replaces }): Update<Vector> => {
      const isNew = this.allot(target);
      return { target, terms: terms.filter(([, term]) => term.storage || term.holding), replaces: replaces || isNew };
    });
    // What is still without memory is zero.
    for (const target of [...given.dots.flat(), given.weights ?? []].flat())
      if (this.allot(target)) updates.push({ target, terms: [], replaces: true });
    const [work, ownership] = [{ ...given, updates }, decomposition.ownership(spec)];
    const affinity = decomposition.blocks.count === ownership.count ? decomposition.blocks.id : undefined;
    if (this.isAway)
      return onRemoteParts(
        team,
        task,
        { spec, ownership, ...withOperands(work, (one) => one.holding as Holding) },
        affinity,
      );
    const input = { spec, ownership, ...withOperands(work, (one) => one.storage as Float64Array) };
    return team.run(onParts(task, input, { size, affinity }));
  }
}

/** The coefficients of functions of a level, or a residual. Its parts live with the level's blocks. It starts as zero. */
export class Vector {
  /** The memory of the parts, which only this folder touches. A vector that is zero needs none. */
  storage?: Float64Array;
  /** Takes its place while the workers of a cluster have the parts. */
  holding?: Holding;
  /** Those of a solution or a correction. They take part in all algebra but inner products. */
  sources: readonly UniformSource[] = [];

  constructor(readonly level: Level) {}

  /** Whether nothing has been written to it. */
  get isZero(): boolean {
    return !this.storage && !this.holding && this.sources.length === 0;
  }

  /** Makes it zero, and frees its memory for other vectors. */
  clear(): void {
    if (this.storage) this.level.team.giveBack(this.storage);
    if (this.holding) this.level.team.executor.cluster?.forget(this.holding);
    this.storage = this.holding = undefined;
    this.sources = [];
  }
}

/** A vector under other names, so that a form can read it beside the unknowns. */
export interface Named {
  readonly vector: Vector;
  readonly spec: SpaceSpec;
}

export function named(given: Vector | Named): Named {
  return given instanceof Vector ? { vector: given, spec: given.level.spec } : given;
}

/** Fetches those of the vectors that the workers still hold, though their level has been recalled. */
async function bringHome(vectors: readonly Vector[]): Promise<void> {
  for (const vector of vectors) {
    const { holding, level } = vector;
    const { cluster } = level.team.executor;
    if (!holding || !cluster || level.isAway) continue;
    const values = level.team.take(level.size);
    await cluster.fetch(holding, values);
    cluster.forget(holding);
    [vector.storage, vector.holding] = [values, undefined];
  }
}

export async function gatherAll(fields: readonly Named[]): Promise<MeshField[]> {
  const gathered: MeshField[] = [];
  for (const field of fields) gathered.push(await field.vector.level.gather(field));
  return gathered;
}
