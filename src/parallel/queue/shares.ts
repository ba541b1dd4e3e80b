import type { SpaceSpec } from "../../fem/macro-element.js";
import { type Field, numberingOf } from "../../fem/space.js";
import { scratch, withScratch } from "../../linalg/scratch.js";
import { type Submesh, submeshOf } from "../../mesh/submesh.js";
import { listAt, remember } from "../../support/arrays.js";
import { gatherShare, scatterShare } from "../exchange.js";
import type { Outcome } from "../executor.js";
import type { Layout } from "../layout.js";
import type { SubdomainInput } from "../subdomain.js";
import { buffers } from "./buffer-pool.js";
import { pack } from "./packing.js";
import { malformed } from "./vetting.js";

/** What all tasks of a batch have in common. Of the fields it has only the spaces. */
export interface Common {
  readonly task: string;
  readonly layout: Layout;
  readonly parameters: unknown;
  readonly inputs: Readonly<Record<string, SpaceSpec>>;
  readonly outputs: Readonly<Record<string, SpaceSpec>>;
}

/** One subdomain's share of some fields, by their names. */
export interface Shares {
  readonly index: number;
  readonly values: Readonly<Record<string, Float64Array>>;
}

/** The body of a worker's reply. Its times are on the worker's clock. */
export interface TaskReport {
  readonly tasks: readonly (Shares & Omit<Outcome<unknown>, "worker">)[];
  readonly lacksWebAssembly: boolean;
}

type Input = SubdomainInput<unknown>;

function given(fields: Input["inputs"]): [string, Field][] {
  return Object.entries(fields).filter((entry): entry is [string, Field] => entry[1] !== undefined);
}

export function commonOf(task: string, { layout, parameters, inputs, outputs }: Input): Common {
  const specsOf = (fields: Input["inputs"]): Record<string, SpaceSpec> =>
    Object.fromEntries(given(fields).map(([name, { spec }]) => [name, spec]));
  return { task, layout, parameters, inputs: specsOf(inputs), outputs: specsOf(outputs) };
}

/** About what one task sends and receives. */
export function bytesPerTask({ layout, inputs, outputs }: Input): number {
  const overlap = layout.cells.items.length / layout.mesh.topology.cellCount;
  const whole = [...given(inputs), ...given(outputs)].reduce((total, [, { values }]) => total + values.byteLength, 0);
  return (overlap * whole) / layout.count;
}

const submeshes = new WeakMap<Layout, Submesh[]>();

function subdomainOf(layout: Layout, index: number): Submesh {
  const known = remember(submeshes, layout, () => []);
  known[index] ??= submeshOf(layout.mesh, listAt(layout.cells, index));
  return known[index];
}

const shareSize = ({ topology }: Submesh, spec: SpaceSpec): number => numberingOf(topology.entityStart, spec).size;

/** The subdomains' shares of the inputs, as a list of `Shares`. */
export function packInputs({ layout, inputs }: Input, indices: readonly number[]): Buffer {
  const sharesOf = (index: number): Shares => {
    const subdomain = subdomainOf(layout, index);
    const values = given(inputs).map(([name, field]) => {
      const share = scratch(shareSize(subdomain, field.spec));
      gatherShare(subdomain, field, share);
      return [name, share];
    });
    return { index, values: Object.fromEntries(values) };
  };
  return withScratch(() => pack(indices.map(sharesOf), { allocate: buffers.take }));
}

/** Puts what the tasks wrote where a thread would have put it. */
export function scatterOutputs({ layout, outputs }: Input, indices: readonly number[], report: TaskReport): void {
  if (report?.tasks?.length !== indices.length || indices.some((index, k) => report.tasks[k].index !== index))
    throw malformed("a reply is for other subdomains than its request");
  for (const { index, values } of report.tasks) {
    const subdomain = subdomainOf(layout, index);
    for (const [name, output] of Object.entries(outputs)) {
      const share = values[name];
      if (!(share instanceof Float64Array) || share.length !== shareSize(subdomain, output.spec))
        throw malformed(`a reply lacks a subdomain's share of "${name}"`);
      scatterShare(subdomain, layout, index, share, output);
    }
  }
}
