import { macroElement, type SpaceSpec } from "../fem/macro-element.js";
import { numberingOf } from "../fem/space.js";
import { uncleared } from "../linalg/scratch.js";
import { total } from "../linalg/vector.js";
import type { Shares, Shipping } from "../runtime/executor.js";
import { listAt } from "../support/arrays.js";
import { mapValues } from "../support/records.js";
import type { Output } from "./exchange.js";
import { readShare, writeShare } from "./exchange.js";
import type { Layout } from "./layout.js";
import { entitiesOf } from "./layout.js";
import type { SubdomainInput } from "./subdomain.js";

type Input = SubdomainInput<unknown>;

/** Where a subdomain's entities of each dimension start, of those on which a space has unknowns. */
function entityStartOf(layout: Layout, index: number, spec: SpaceSpec): number[] {
  const own = listAt(entitiesOf(layout, macroElement(spec).dimensions), index);
  let at = 0;
  return layout.mesh.topology.entityStart.map((first) => {
    while (own[at] < first) at++;
    return at;
  });
}

const spacesOf = (vectors: Input["inputs"]): object => mapValues(vectors, ({ spec }) => ({ spec }));

/** The coordinator sends each task its shares of the inputs, and takes its shares of the outputs in. */
export const SHARES_AS_MESSAGES: Shipping<Input> = {
  common: ({ layout, parameters, inputs, outputs }) => ({
    layout,
    parameters,
    inputs: spacesOf(inputs),
    outputs: spacesOf(outputs),
  }),

  bytesPerTask({ layout, inputs, outputs }): number {
    const overlap = layout.cells.items.length / layout.mesh.topology.cellCount;
    const sizes = Object.values({ ...inputs, ...outputs }).map(({ values }) => values?.byteLength ?? 0);
    return (overlap * total(sizes)) / layout.count;
  },

  sharesOf({ layout, inputs }, index): Shares {
    return mapValues(inputs, (input) => {
      const entityStart = entityStartOf(layout, index, input.spec);
      const share = uncleared(numberingOf(entityStart, input.spec).size);
      readShare(input, index, entityStart, share);
      return share;
    });
  },

  open(common, index, shares, deliver): Input | undefined {
    const input = common as Input;
    return index < input.layout.count ? { ...input, post: { shares, deliver } } : undefined;
  },

  land({ layout, outputs }, index, shares): boolean {
    const fits = ([name, { spec }]: [string, Output]): boolean =>
      shares[name] instanceof Float64Array &&
      shares[name].length === numberingOf(entityStartOf(layout, index, spec), spec).size;
    if (!Object.entries(outputs).every(fits)) return false;
    for (const [name, output] of Object.entries(outputs))
      writeShare(output, index, entityStartOf(layout, index, output.spec), shares[name]);
    return true;
  },
};
