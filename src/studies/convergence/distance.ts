import { macroElement } from "../../fem/macro-element.js";
import { fieldNorms, type Norms, normsFromSquares } from "../../fem/norms.js";
import { interpolantOn } from "../../fem/other-mesh.js";
import type { Field } from "../../fem/space.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Solved } from "../solve.js";
import { sampledDistance } from "./sampled-distance.js";

/** A solution, without the run that made it. */
export interface PlacedField {
  readonly mesh: Mesh;
  readonly field: Field;
}

export async function placedField({ solution: { field } }: Solved): Promise<PlacedField> {
  return { mesh: field.level.mesh, field: await field.level.gather(field) };
}

/** The norms, by field, of the difference between a solution and the finest one, whose executor must still be open. */
export async function distanceTo(finest: Solved, other: PlacedField): Promise<Record<string, Norms>> {
  const { system, solution } = finest;
  if (macroElement(other.field.spec).components.some(({ refined }) => refined.element.jumps))
    return sampledDistance(finest, { ...other.field, mesh: other.mesh });
  const whole = await placedField(finest);
  const { values, spec } = whole.field;
  const interpolant = interpolantOn(whole.mesh, spec, { ...other.field, mesh: other.mesh });
  for (let k = 0; k < values.length; k++) values[k] -= interpolant[k];
  const difference = solution.field.level.scatter(whole.field.values);
  const squares = fieldNorms(system.forms, () => ({ l2: true, h1: true }));
  const norms = normsFromSquares(await system.integrate(squares, difference));
  difference.clear();
  return Object.fromEntries(difference.level.spec.fields.map(({ name }, k) => [name, norms[k]]));
}
