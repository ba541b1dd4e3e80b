import { isZero, NORMAL, number, substitution } from "../expression/scalar.js";
import type { EntityConditions } from "../fem/constraints.js";
import { isCurved } from "../mesh/curves.js";
import { formatPoint } from "../mesh/mesh.js";
import { entityCount, entityOf, entityOfSide, facetMask } from "../mesh/topology.js";
import { range, sharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { isInterior } from "./banks.js";
import { type BoundaryEntry, type Condition, ConditionReader, type Subject } from "./condition.js";
import { normalOf, reentrantCorner } from "./corners.js";
import type { Domain } from "./domain.js";
import { type HeldPart, normalAxis } from "./slip.js";

export { type BoundaryEntry, type Condition, EXACT, normalVector } from "./condition.js";

/** Directions besides ±1, ±2 and ±3, which stand for the axes. */
const [SLANTED, CURVED] = [0, 4];

/** Splits a wall with a held part by the direction of its sides. Where they are normal to an axis, components are fixed. */
function byDirection({ mesh }: Domain, wall: Condition, { part, target }: HeldPart): Condition[] {
  const axes = range(mesh.dimension);
  const directions = wall.sides.map((side) => {
    if (isCurved(mesh, Math.floor(side / (mesh.dimension + 1)))) return CURVED;
    const axis = normalAxis(mesh, side);
    return axis < 0 ? SLANTED : (axis + 1) * Math.sign(normalOf(mesh, side)[axis]);
  });
  return [...new Set(directions)].map((direction) => {
    const normal = axes.map((axis) => (Math.abs(direction) === axis + 1 ? Math.sign(direction) : 0));
    const onWall = substitution(({ name }) => {
      const axis = NORMAL.findIndex((entry) => entry.name === name);
      return axis < 0 ? undefined : number(normal[axis]);
    });
    const isHeld = (axis: number): boolean => (normal[axis] !== 0) === (part === "normal");
    return {
      ...wall,
      values:
        direction === SLANTED || direction === CURVED
          ? []
          : axes.map((axis) => (isHeld(axis) ? onWall(target.entries[axis]) : undefined)),
      isCurved: direction === CURVED,
      sides: wall.sides.filter((_, k) => directions[k] === direction),
    };
  });
}

/** Splits a condition into its parts on the boundary and inside the mesh. */
function byPlace({ mesh }: Domain, condition: Condition): Condition[] {
  const inside = condition.sides.filter((side) => isInterior(mesh, side));
  if (inside.length === 0) return [condition];
  return [
    { ...condition, sides: condition.sides.filter((side) => !isInterior(mesh, side)) },
    { ...condition, sides: inside, isInterior: true },
  ].filter(({ sides }) => sides.length > 0);
}

/** Refuses conditions that leave the level of a component open, and warns of corners that continuous elements get wrong. */
function checkConditions({ mesh, warn }: Domain, { name, unknown }: Subject, conditions: readonly Condition[]): void {
  const holds = ({ values, transfer, held, sides }: Condition, component: number): boolean =>
    sides.length > 0 &&
    (values.length > 0 ? values[component] !== undefined : held !== undefined || (!!transfer && !isZero(transfer)));
  const components = range(unknown.shape === "vector" ? mesh.dimension : 1);
  const loose = components.find((component) => !conditions.some((condition) => holds(condition, component)));
  if (unknown.needsAnchor && loose !== undefined) {
    const what = components.length > 1 ? `the ${"xyz"[loose]} component of ${name}` : name;
    throw new InputError(`nothing fixes the level of ${what}. ${unknown.needsAnchor}`, "problem.boundary");
  }
  const corner =
    unknown.parts &&
    reentrantCorner(
      mesh,
      conditions.flatMap(({ held, sides }) => (held ? [...sides] : [])),
    );
  if (corner)
    warn(
      `The boundary has a re-entrant corner at ${formatPoint(corner)}. There ${name} may be singular, and continuous ` +
        "elements then converge to a wrong field, however fine the mesh. Round the corner, and name it in mesh.curves.",
    );
}

/** The conditions on one unknown, from the weakest to the strongest. On a facet, the last entry that names it holds. */
export function readConditions(domain: Domain, entries: readonly BoundaryEntry[], subject: Subject): Condition[] {
  const { unknown, exact } = subject;
  const { topology } = domain.mesh;
  const reader = new ConditionReader(domain, subject);
  const holder = new Map<number, number>();
  const isNamed = (side: number): boolean => holder.has(entityOfSide(topology, side));
  const named = entries.flatMap((entry, index) => {
    const key = `problem.boundary.${index}`;
    const condition = reader.read(entry, key);
    if (!condition) return [];
    const sides = domain.sides(entry.on, `${key}.on`, isNamed);
    for (const side of sides) holder.set(entityOfSide(topology, side), index);
    return [{ condition, sides, index }];
  });
  const conditions = named.flatMap(({ condition, sides, index }): Condition[] => {
    const kept = sides.filter((side) => holder.get(entityOfSide(topology, side)) === index);
    if (kept.length === 0 && sides.length > 0)
      domain.warn(`problem.boundary.${index} has no effect: later entries cover all of its facets.`);
    return byPlace(domain, { ...condition, sides: kept }).flatMap((placed) =>
      condition.held ? byDirection(domain, placed, condition.held) : [placed],
    );
  });
  const mattersIfUnnamed = !unknown.multiplier && (exact || unknown.needsCondition);
  const unnamed = mattersIfUnnamed ? domain.boundary.filter((side) => !isNamed(side)) : [];
  if (unnamed.length > 0 && exact)
    conditions.unshift({ key: "problem.exact", values: exact.entries, sides: Int32Array.from(unnamed) });
  else if (unnamed.length > 0 && unknown.needsCondition) {
    const [wall, other] = unknown.parts
      ? [unknown.parts.normal, unknown.parts.tangential]
      : [unknown.value, unknown.flux];
    throw new InputError(
      `${unnamed.length} boundary facets have no ${wall} or ${other}, one of them at ${domain.describeSide(unnamed[0])}. ` +
        `For ${unknown.parts ? "perfect conductors" : "walls"}, add { on: rest, ${wall}: 0 }`,
      "problem.boundary",
    );
  }
  checkConditions(domain, subject, conditions);
  return conditions;
}

/** The Dirichlet condition of each entity, for one component. Where conditions meet, the later one wins. */
export function constrainEntities<Entry extends Pick<Condition, "sides">>(
  { mesh }: Pick<Domain, "mesh">,
  conditions: readonly Entry[],
  numberOf: (condition: Entry) => number,
): EntityConditions {
  const { topology, dimension } = mesh;
  const numbers = conditions.map(numberOf);
  // A large mesh has millions of entities, and few conditions.
  const conditionOfEntity = numbers.every((number) => number < 128)
    ? new Int8Array(new SharedArrayBuffer(entityCount(topology))).fill(-1)
    : sharedInt32(entityCount(topology), -1);
  for (const [k, number] of numbers.entries()) {
    for (const side of number < 0 ? [] : conditions[k].sides) {
      const facet = facetMask(dimension, side % (dimension + 1));
      for (let mask = facet; mask > 0; mask = (mask - 1) & facet)
        conditionOfEntity[entityOf(topology, Math.floor(side / (dimension + 1)), mask)] = number;
    }
  }
  return conditionOfEntity;
}
