import { compilePointFunction } from "../expression/emit.js";
import { type SpaceSpec, scalarSpec } from "../fem/macro-element.js";
import { Patch } from "../fem/patch.js";
import { type Field, numberingOf } from "../fem/space.js";
import { scratch } from "../linalg/scratch.js";
import { submeshOf } from "../mesh/submesh.js";
import { listAt } from "../support/arrays.js";
import type { Cache } from "../support/cache.js";
import { gatherShare, type Output, scatterShare } from "./exchange.js";
import type { Task } from "./executor.js";
import type { Layout } from "./layout.js";

/** All that a subdomain task may touch. It sees only its own share of each field. */
export interface SubdomainInput<Parameters> {
  readonly layout: Layout;
  readonly parameters: Parameters;
  readonly inputs: Readonly<Record<string, Field | undefined>>;
  readonly outputs: Readonly<Record<string, Output>>;
  /** Set on a worker of a queue, which has no whole field: there the inputs are shares, and this copies the outputs. */
  readonly deliver?: (name: string, share: Float64Array) => void;
}

const KNOWN = "known";

/** Inputs that every form of a task may read. */
export function asKnown(fields: readonly Field[]): Record<string, Field> {
  return Object.fromEntries(fields.map(({ spec, values }, k) => [`${KNOWN}${k}`, { spec, values }]));
}

/** A patch as one of a layout's subdomains, with access to its share of the global fields. */
export class Subdomain extends Patch {
  readonly layout: Layout;

  constructor(
    private readonly io: SubdomainInput<unknown>,
    readonly index: number,
    cache: Cache,
  ) {
    const { submesh } = cache.get(`${io.layout.id}/${index}/submesh`, "", () => {
      const submesh = submeshOf(io.layout.mesh, listAt(io.layout.cells, index));
      const { cellEntities, cornerOrder, valence } = submesh.topology;
      const bytes = cellEntities.byteLength + cornerOrder.byteLength + valence.byteLength + submesh.entities.byteLength;
      return { submesh, bytes };
    });
    super({ ...submesh, mesh: io.layout.mesh }, cache);
    this.layout = io.layout;
  }

  has(name: string): boolean {
    return this.io.inputs[name] !== undefined || name in this.io.outputs;
  }

  specOf(name: string): SpaceSpec {
    return (this.io.inputs[name] as Field).spec;
  }

  /** A copy of the subdomain's share of an input. */
  read(name: string): Field {
    const field = this.io.inputs[name] as Field;
    const values = scratch(numberingOf(this.topology.entityStart, field.spec).size);
    if (!this.io.deliver) gatherShare(this, field, values);
    else if (field.values.length === values.length) values.set(field.values);
    else throw new Error(`The share of "${name}" does not fit its subdomain.`);
    return { spec: field.spec, values };
  }

  /** The fields that a form may read: the named input if it was given, and all known fields. */
  fields(state: string): Field[] {
    return Object.keys(this.io.inputs).flatMap((name) =>
      this.has(name) && (name === state || name.startsWith(KNOWN)) ? this.read(name) : [],
    );
  }

  /** Every task must write each of its outputs, once. */
  write(name: string, values: Float64Array): void {
    if (this.io.deliver) this.io.deliver(name, values);
    else scatterShare(this, this.layout, this.index, values, this.io.outputs[name]);
  }

  /** The subdomain's function of the partition of unity, at each node of a space. */
  weights(spec: SpaceSpec): Float64Array {
    const { unity, destinations } = this.layout;
    if (!unity) throw new Error("The layout has no partition of unity.");
    if (unity.kind === "vertices") {
      const first = destinations.start[this.index];
      const values = unity.values.slice(first, first + this.topology.entityStart[1]);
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

/** A task that runs once on each subdomain of a layout. Its result must not be a scratch array. */
export function subdomainTask<Parameters, Result>(
  name: string,
  work: (subdomain: Subdomain, parameters: Parameters) => Result,
): SubdomainTask<Parameters, Result> {
  return {
    name,
    isPerSubdomain: true,
    run: (input, index, cache) => work(new Subdomain(input, index, cache), input.parameters),
  };
}
