import { type Scalar, substitution, ZERO } from "../expression/scalar.js";
import { type Constraints, constraintsOf, type EntityConditions } from "../fem/constraints.js";
import { cellOfPlace, MASKS, type Mesh, type Place, placeOfSide } from "../mesh/mesh.js";
import { entityCount, entityOf, fullMask } from "../mesh/topology.js";
import { range, sharedInt32 } from "../support/arrays.js";
import { type Condition, coversCell } from "./condition.js";
import type { Cuts } from "./cuts.js";
import type { Domain } from "./domain.js";
import { type Participant, solidsOf } from "./participant.js";

/** The condition of each entity, for one component. Each holds on its places and their rims; where two meet, the later wins. */
export function constrainEntities(
  { topology }: Mesh,
  conditions: readonly { readonly number: number; readonly places: Iterable<Place> }[],
): EntityConditions {
  // A large mesh has millions of entities, and few conditions.
  const conditionOfEntity = conditions.every(({ number }) => number < 128)
    ? new Int8Array(new SharedArrayBuffer(entityCount(topology))).fill(-1)
    : sharedInt32(entityCount(topology), -1);
  for (const { number, places } of conditions) {
    for (const place of places) {
      const [cell, whole] = [cellOfPlace(place), place % MASKS];
      for (let mask = whole; mask > 0; mask = (mask - 1) & whole)
        conditionOfEntity[entityOf(topology, cell, mask)] = number;
    }
  }
  return conditionOfEntity;
}

/** The same entities as every cell has them, and so on all banks of a cut. */
function allPlacesOf({ topology, dimension }: Mesh, places: readonly Place[]): Place[] {
  const entities = new Set(places.map((place) => entityOf(topology, cellOfPlace(place), place % MASKS)));
  const [found, stride] = [[] as Place[], fullMask(dimension)];
  for (let at = 0; entities.size > 0 && at < topology.cellEntities.length; at++)
    if (entities.has(topology.cellEntities[at])) found.push(Math.floor(at / stride) * MASKS + (at % stride) + 1);
  return found;
}

/** The entities that only the given cells have. */
function entitiesWithin({ topology, dimension }: Mesh, cells: Iterable<number>): number[] {
  const uses = new Map<number, number>();
  for (const cell of cells) {
    for (let mask = 1; mask <= fullMask(dimension); mask++) {
      const entity = entityOf(topology, cell, mask);
      uses.set(entity, (uses.get(entity) ?? 0) + 1);
    }
  }
  return [...uses].flatMap(([entity, count]) => (count === topology.valence[entity] ? entity : []));
}

/** A weak form without the equations of the components that are held all over a cell. */
export function withoutHeldEquations(form: Scalar, cell: number, participants: readonly Participant[]): Scalar {
  const isSolid = solidsOf(participants).some((solid) => coversCell(solid, cell));
  return substitution(({ jet }) => {
    const own = jet?.role === "test" && participants.find(({ field }) => field.name === jet.field);
    if (!own) return undefined;
    const isHeld = own.conditions.some((one) => one.values[jet.component] && coversCell(one, cell));
    return isHeld || (isSolid && own.field.multiplier) ? ZERO : undefined;
  })(form);
}

/** The prescribed values. Unknowns without an equation are held at zero: in a solid, and in a layer that they do not cross. */
export function constraintsFor(domain: Domain, cuts: Cuts, participants: readonly Participant[]): Constraints {
  const { mesh } = cuts;
  const found: Constraints["conditions"][number][] = [];
  const solidCells = new Set(solidsOf(participants).flatMap(({ cells = [] }) => [...cells]));
  const conditionOfEntity = participants.flatMap(({ field, conditions }, k) => {
    const placesOf = (condition: Condition): Place[] => [
      ...[...condition.sides, ...cuts.banksOf(k, condition)].map((side) => placeOfSide(mesh, side)),
      ...Array.from(condition.cells ?? [], (cell) => cell * MASKS + fullMask(mesh.dimension)),
      ...allPlacesOf(domain.mesh, condition.places ?? []),
    ];
    const places = conditions.map((condition) => (condition.values.length > 0 ? placesOf(condition) : []));
    return range(field.components).map((component) => {
      const given = conditions.flatMap(({ values, key }, index) => {
        const value = values[component];
        return value ? { number: found.push({ value, key }) - 1, places: places[index] } : [];
      });
      const idle = entitiesWithin(mesh, [...(field.multiplier ? solidCells : []), ...cuts.idleCells(k, component)]);
      if (idle.length === 0) return constrainEntities(mesh, given);
      const zero = { number: found.push({ value: ZERO, key: "problem.boundary" }) - 1, places: [] };
      const held = constrainEntities(mesh, [zero, ...given]);
      for (const entity of idle) held[entity] = zero.number;
      return held;
    });
  });
  return constraintsOf(conditionOfEntity, found);
}
