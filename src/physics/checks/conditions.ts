import { compilePointFunction } from "../../expression/emit.js";
import { frozenAt } from "../../expression/scalar.js";
import { pointInCell } from "../../mesh/curves.js";
import { formatPoint } from "../../mesh/mesh.js";
import { InputError } from "../../support/errors.js";
import { EXACT } from "../condition.js";
import type { Problem } from "../problem.js";
import { dependsOnSolution } from "../state-dependence.js";
import { PointProbe } from "./sampling.js";

/** Refuses loads that have no value on their points and curves, and contacts that are negative. */
export function checkInnerConditions({ participants, domain: { mesh } }: Problem): void {
  for (const { key, load, transfer, contact, sides, spots = [] } of participants.flatMap(
    ({ conditions }) => conditions,
  )) {
    const formulas = [...(load && load !== EXACT ? load.entries : []), ...(transfer ? [transfer] : [])];
    if (spots.length > 0 && !dependsOnSolution(formulas)) {
      const [evaluate, values] = [compilePointFunction(formulas.map(frozenAt(1))), new Float64Array(formulas.length)];
      for (const { cell, from, to = from } of spots) {
        const point = pointInCell(
          mesh,
          cell,
          from.map((share, k) => (share + to[k]) / 2),
        );
        evaluate(Float64Array.from(point), 0, values);
        const odd = values.find((value) => !Number.isFinite(value));
        if (odd !== undefined) throw new InputError(`it gives ${odd} at ${formatPoint(point)}`, key);
      }
    }
    if (!contact || dependsOnSolution(contact.entries)) continue;
    const diagonal = contact.entries.filter((_, k) => k % ((contact.shape[0] ?? 1) + 1) === 0);
    const probe = new PointProbe(mesh, 1, diagonal);
    if (probe.sample(sides, true, (values) => values.some((value) => value < 0)))
      throw new InputError(`it must not be negative, but is ${Math.min(...probe.values)} at ${probe.place}`, key);
  }
}
