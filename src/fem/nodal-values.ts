import { bodyCellCount, type Mesh } from "../mesh/mesh.js";
import { sharedFloat64 } from "../support/arrays.js";
import type { Stretch } from "../support/loops.js";
import { macroElement, type SpaceSpec } from "./macro-element.js";
import type { RefinedElement } from "./refined-element.js";
import type { Sampler } from "./sample.js";
import { numberingOf, unknownsOfCell } from "./space.js";

/** A space, and how a field of another mesh is read at its nodes. */
interface Reading {
  readonly mesh: Mesh;
  readonly spec: SpaceSpec;
  readonly sampler: Sampler;
  /** Takes the sampler to a node of a cell. */
  moveTo(cell: number, element: RefinedElement, node: number): void;
}

/** Some unknowns, and their values. */
export interface NodalValues {
  readonly unknowns: Int32Array;
  readonly values: Float64Array;
}

/** The field at the nodes of some cells. */
export function sampledIn(
  { mesh: { topology }, spec, sampler, moveTo }: Reading,
  { from, end }: Omit<Stretch, "index">,
): NodalValues {
  const macro = macroElement(spec);
  const { components, size } = macro;
  const numbering = numberingOf(topology.entityStart, spec);
  const most = Math.min(numbering.size, size * (end - from));
  const [unknowns, values] = [new Int32Array(most), new Float64Array(most)];
  const [ofCell, isDone] = [new Int32Array(size), new Uint8Array(numbering.size)];
  let count = 0;
  for (let cell = from; cell < end; cell++) {
    unknownsOfCell(topology, macro, numbering, cell, ofCell, 0);
    for (let first = 0; first < components.length; first++) {
      const { refined, offset } = components[first];
      for (let node = 0; node < refined.size; node++) {
        if (isDone[ofCell[offset + node]]) continue;
        moveTo(cell, refined, node);
        // Components with one element have the same nodes.
        for (let c = first; c < components.length; c++) {
          const unknown = ofCell[components[c].offset + node];
          if (components[c].refined !== refined || isDone[unknown]) continue;
          isDone[unknown] = 1;
          unknowns[count] = unknown;
          values[count++] = sampler.read(c);
        }
      }
    }
  }
  return { unknowns: unknowns.subarray(0, count), values: values.subarray(0, count) };
}

/** All values of a space. Where two lists have a node, the later one counts. */
export function joinedValues(mesh: Mesh, spec: SpaceSpec, lists: readonly NodalValues[]): Float64Array {
  const all = sharedFloat64(numberingOf(mesh.topology.entityStart, spec).size);
  for (const { unknowns, values } of lists) for (let k = 0; k < unknowns.length; k++) all[unknowns[k]] = values[k];
  return all;
}

/** The field at all nodes, but for those inside a layer. */
export function sampledAtNodes(reading: Reading): Float64Array {
  const { mesh, spec } = reading;
  return joinedValues(mesh, spec, [sampledIn(reading, { from: 0, end: bodyCellCount(mesh) })]);
}
