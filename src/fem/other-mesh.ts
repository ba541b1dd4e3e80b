import { bodyCellCount, type Mesh } from "../mesh/mesh.js";
import { locatorBetween } from "../mesh/relocate.js";
import { sharedFloat64 } from "../support/arrays.js";
import { macroElement, type SpaceSpec } from "./macro-element.js";
import { type MeshField, Sampler } from "./sample.js";
import { numberingOf, unknownsOfCell } from "./space.js";

/** The interpolant of a field in a space on another mesh of the same domain. On nested meshes that is the field itself. */
export function interpolantOn(mesh: Mesh, spec: SpaceSpec, source: MeshField): Float64Array {
  const macro = macroElement(spec);
  const numbering = numberingOf(mesh.topology.entityStart, spec);
  const corners = mesh.dimension + 1;
  const sampler = new Sampler(source.mesh, source);
  const locate = locatorBetween({ mesh, refine: spec.refine }, { mesh: source.mesh, refine: source.spec.refine });
  const interpolant = sharedFloat64(numbering.size);
  const unknowns = new Int32Array(macro.size);
  const isDone = new Uint8Array(numbering.size);
  for (let cell = 0; cell < bodyCellCount(mesh); cell++) {
    unknownsOfCell(mesh.topology, macro, numbering, cell, unknowns, 0);
    for (const { refined, offset } of macro.components) {
      for (let node = 0; node < refined.size; node++) {
        if (isDone[unknowns[offset + node]]) continue;
        const values = sampler.components(
          locate(cell, refined.barycentric.subarray(node * corners, (node + 1) * corners)),
        );
        // Components with one element have the same nodes.
        macro.components.forEach((component, k) => {
          if (component.refined !== refined) return;
          interpolant[unknowns[component.offset + node]] = values[k];
          isDone[unknowns[component.offset + node]] = 1;
        });
      }
    }
  }
  return interpolant;
}
