import { macroElement } from "../../fem/macro-element.js";
import { fieldNorms, type Norms, normsFromSquares } from "../../fem/norms.js";
import { Sampler } from "../../fem/sample.js";
import { type Field, numberingOf, unknownsOfCell } from "../../fem/space.js";
import { bodyCellCount, type Mesh } from "../../mesh/mesh.js";
import type { Solved } from "../solve.js";
import { locatorBetween } from "./relocate.js";
import { sampledDistance } from "./sampled-distance.js";

/** A solution, without the run that made it. */
export interface PlacedField {
  readonly mesh: Mesh;
  readonly field: Field;
}

export async function placedField({ solution: { field } }: Solved): Promise<PlacedField> {
  return { mesh: field.level.mesh, field: await field.level.gather(field) };
}

/** Subtracts from `target` the interpolant of `source` in its space. On nested meshes that is `source` itself. */
function subtractInterpolant(target: PlacedField, source: PlacedField): void {
  const { mesh, field } = target;
  const macro = macroElement(field.spec);
  const numbering = numberingOf(mesh.topology.entityStart, field.spec);
  const corners = mesh.dimension + 1;
  const sampler = new Sampler(source.mesh, source.field);
  const locate = locatorBetween(
    { mesh, refine: field.spec.refine },
    { mesh: source.mesh, refine: source.field.spec.refine },
  );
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
          field.values[unknowns[component.offset + node]] -= values[k];
          isDone[unknowns[component.offset + node]] = 1;
        });
      }
    }
  }
}

/** The norms, by field, of the difference between a solution and the finest one, whose executor must still be open. */
export async function distanceTo(finest: Solved, other: PlacedField): Promise<Record<string, Norms>> {
  const { system, solution } = finest;
  if (macroElement(other.field.spec).components.some(({ refined }) => refined.element.jumps))
    return sampledDistance(finest, { ...other.field, mesh: other.mesh });
  const whole = await placedField(finest);
  subtractInterpolant(whole, other);
  const difference = solution.field.level.scatter(whole.field.values);
  const squares = fieldNorms(system.forms, () => ({ l2: true, h1: true }));
  const norms = normsFromSquares(await system.integrate(squares, difference));
  difference.clear();
  return Object.fromEntries(difference.level.spec.fields.map(({ name }, k) => [name, norms[k]]));
}
