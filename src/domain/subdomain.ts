import { compilePointFunction } from "../expression/emit.js";
import { isOnVertices, macroElement, type SpaceSpec, scalarSpec } from "../fem/macro-element.js";
import { Patch } from "../fem/patch.js";
import type { Field } from "../fem/space.js";
import { unclearedIntegers } from "../linalg/run-kernel.js";
import { copyOf, scratch, uncleared } from "../linalg/scratch.js";
import type { Submesh } from "../mesh/submesh.js";
import type { Task } from "../runtime/task.js";
import type { Cache } from "../support/cache.js";
import { once } from "../support/records.js";
import type { Access, Output } from "./exchange.js";
import { findShare, readShare, writeShare } from "./exchange.js";
import type { Layout } from "./layout.js";
import { keptSubmesh } from "./layout.js";

/** All that a subdomain task may touch. It sees only its own share of each vector. */
export interface SubdomainInput<Parameters> {
  readonly layout: Layout;
  readonly parameters: Parameters;
  readonly inputs: Readonly<Record<string, Access>>;
  readonly outputs: Readonly<Record<string, Output>>;
}

/** The inputs whose names start with this are the fields that forms read. */
export const FIELD_INPUT = "field";

/** A patch as one of a layout's subdomains, with access to its share of the vectors. */
export class Subdomain extends Patch {
  readonly layout: Layout;

  constructor(
    private readonly io: SubdomainInput<unknown>,
    readonly index: number,
    cache: Cache,
  ) {
    const slot = `${io.layout.id}/${index}`;
    const { mesh } = io.layout;
    const submeshOf = (isOfVertices: boolean): Submesh => {
      const submesh = keptSubmesh(io.layout, index, isOfVertices, cache);
      return submesh.mesh === mesh ? submesh : { ...submesh, mesh };
    };
    const complete = once(() => submeshOf(false));
    const vectors = [...Object.values(io.inputs), ...Object.values(io.outputs)];
    super(vectors.every(({ spec }) => isOnVertices(spec)) ? submeshOf(true) : complete(), cache, slot, complete);
    this.layout = io.layout;
  }

  has(name: string): boolean {
    return name in this.io.inputs || name in this.io.outputs;
  }

  /** A copy of the subdomain's share of an input. */
  read(name: string): Field {
    const access = this.io.inputs[name];
    const values = uncleared(this.space(access.spec).size);
    readShare(access, this.index, values);
    return { spec: access.spec, values };
  }

  /** Where the values of that share lie in the vector's memory. Only a task that stays home can ask. */
  positionsOf(name: string): Int32Array {
    const access = this.io.inputs[name];
    const positions = unclearedIntegers(this.space(access.spec).size);
    findShare(access, this.index, positions);
    return positions;
  }

  /** The fields that forms may read. */
  fields(): Field[] {
    return Object.keys(this.io.inputs).flatMap((name) => (name.startsWith(FIELD_INPUT) ? this.read(name) : []));
  }

  /** Every task must write each of its outputs, once. */
  write(name: string, values: Float64Array): void {
    writeShare(this.io.outputs[name], this.index, values);
  }

  /** The subdomain's function of the partition of unity, at each node of a space. */
  weights(spec: SpaceSpec): Float64Array {
    const slot = `${this.slot}/${macroElement(spec).key}/weights`;
    if (!this.cache.isInDemand(slot, "")) return this.computeWeights(spec);
    const { values } = this.cache.get(slot, "", () => {
      const values = this.computeWeights(spec).slice();
      return { values, bytes: values.byteLength };
    });
    return copyOf(values);
  }

  private computeWeights(spec: SpaceSpec): Float64Array {
    const { unity } = this.layout;
    if (!unity) throw new Error("The layout has no partition of unity.");
    if (unity.kind === "vertices") {
      const values = unity.values.slice(unity.start[this.index], unity.start[this.index + 1]);
      // Under the name of a scalar unknown, the hats share its tables.
      return this.interpolate({ spec: scalarSpec({ ...spec, refine: 1 }, spec.fields[0].name, "P1"), values }, spec);
    }
    const { macro, unknowns, size } = this.space(spec);
    const evaluate = compilePointFunction([unity.formulas[this.index]]);
    const [weights, point, value] = [scratch(size), scratch(spec.dimension), scratch(1)];
    for (const { refined, offset } of macro.components) {
      for (let cell = 0; cell < this.cells.length; cell++) {
        for (let node = 0; node < refined.size; node++) {
          refined.position(this.mesh, this.cells[cell], node, point, 0);
          evaluate(point, 0, value);
          weights[unknowns[cell * macro.size + offset + node]] = value[0];
        }
      }
    }
    return weights;
  }
}

export type SubdomainTask<Parameters, Result> = Task<SubdomainInput<Parameters>, Result>;

/**
 * A task that runs once on each subdomain of a layout. Its result must not be a scratch array. One that `staysHome` is
 * never sent to a cluster: it writes files, or the coordinator's memory. One that `isLight` takes less time than sending its shares would.
 */
export function subdomainTask<Parameters, Result>(
  name: string,
  work: (subdomain: Subdomain, parameters: Parameters) => Result,
  { staysHome, isLight, isSweep }: { staysHome?: boolean; isLight?: boolean; isSweep?: boolean } = {},
): SubdomainTask<Parameters, Result> {
  return {
    name,
    isSweep,
    travels: staysHome ? undefined : isLight ? "light" : "heavy",
    run: (input, index, cache) => work(new Subdomain(input, index, cache), input.parameters),
  };
}
