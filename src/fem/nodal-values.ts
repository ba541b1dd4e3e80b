import type { Mesh } from "../mesh/mesh.js";
import { sharedFloat64 } from "../support/arrays.js";
import { macroElement, type SpaceSpec } from "./macro-element.js";
import type { Sampler } from "./sample.js";
import { type Field, numberingOf, unknownsOfCell } from "./space.js";

/** The interpolant of a field of another mesh. `moveTo` takes the sampler to a point of a cell of this one. */
export function sampledAtNodes(
  mesh: Mesh,
  spec: SpaceSpec,
  sampler: Sampler,
  moveTo: (cell: number, point: Float64Array) => void,
): Field {
  const { dimension, topology } = mesh;
  const macro = macroElement(spec);
  const numbering = numberingOf(topology.entityStart, spec);
  const values = sharedFloat64(numbering.size).fill(Number.NaN);
  const [unknowns, point] = [new Int32Array(macro.size), new Float64Array(dimension)];
  for (let cell = 0; cell < topology.cellCount; cell++) {
    unknownsOfCell(topology, macro, numbering, cell, unknowns, 0);
    for (let first = 0; first < macro.components.length; first += macro.components[first].field.components) {
      const { refined, offset, field } = macro.components[first];
      for (let node = 0; node < refined.size; node++) {
        if (!Number.isNaN(values[unknowns[offset + node]])) continue;
        refined.position(mesh, cell, node, point, 0);
        moveTo(cell, point);
        for (let k = 0; k < field.components; k++)
          values[unknowns[offset + k * refined.size + node]] = sampler.read(first + k);
      }
    }
  }
  return { spec, values };
}
