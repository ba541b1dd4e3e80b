import { isZero, NORMAL, number, substitution, variablesOf, ZERO } from "../expression/scalar.js";
import { isCurved } from "../mesh/curves.js";
import { cellOfSide, formatPoint } from "../mesh/mesh.js";
import { entityOfSide } from "../mesh/topology.js";
import { range } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { isInterior, otherBank } from "./banks.js";
import {
  type BoundaryEntry,
  type Condition,
  ConditionReader,
  coversCell,
  EXACT,
  isWhollyFixed,
  type Subject,
} from "./condition.js";
import { normalOf, reentrantCorner } from "./corners.js";
import type { Domain } from "./domain.js";
import type { Selection } from "./selection.js";
import { type HeldPart, normalAxis } from "./slip.js";

export { type BoundaryEntry, type Condition, EXACT, normalVector } from "./condition.js";

/** Directions besides ±1, ±2 and ±3, which stand for the axes. */
const [SLANTED, CURVED] = [0, 4];

/** Splits a wall with a held part by the direction of its sides. Where they are normal to an axis, components are fixed. */
function byDirection({ mesh }: Domain, wall: Condition, { part, target }: HeldPart): Condition[] {
  const axes = range(mesh.dimension);
  const directions = wall.sides.map((side) => {
    if (isCurved(mesh, cellOfSide(mesh, side))) return CURVED;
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

/** Splits a condition into its parts on the boundary and inside the mesh. A fluid slips along both banks of a wall. */
function byPlace(domain: Domain, condition: Condition): Condition[] {
  const { mesh } = domain;
  const { sides, contact, slip, key } = condition;
  const [inside, outside] = [true, false].map((wanted) => sides.filter((side) => isInterior(mesh, side) === wanted));
  if (contact && outside.length > 0)
    throw new InputError(
      `the facet at ${domain.describeSide(outside[0])} is on the boundary, and a contact needs cells on both sides`,
      key,
    );
  if (inside.length === 0) return [condition];
  if (condition.load === EXACT && !condition.held)
    throw new InputError("inside the mesh, a flux cannot be derived from problem.exact; give its value", key);
  if (slip)
    return [
      { ...condition, sides: Int32Array.from(new Set([...sides, ...inside.map((side) => otherBank(mesh, side))])) },
    ];
  return [
    { ...condition, sides: outside },
    { ...condition, sides: inside, isInterior: true },
  ].filter(({ sides }) => sides.length > 0);
}

/** A condition on the points, curves and regions of a selection. */
function offSides(condition: Omit<Condition, "sides">, { spots, places, cells, loose }: Selection): Condition[] {
  if (spots.length === 0 && cells.length === 0) return [];
  const { key, held, contact, load, transfer, terms = [], values } = condition;
  if (held || contact) throw new InputError("this condition needs sides, and not points, curves or regions", key);
  const formulas = [...(load && load !== EXACT ? load.entries : []), ...(transfer ? [transfer] : []), ...terms];
  if (variablesOf(formulas).some(({ name }) => NORMAL.some((entry) => entry.name === name)))
    throw new InputError("a point, a curve or a region has no normal n", key);
  if (loose && values.length > 0) throw new InputError(loose, key);
  const inner = { ...condition, sides: new Int32Array(0), isInterior: true, isStress: false };
  return [
    ...(spots.length > 0 ? [{ ...inner, spots, places }] : []),
    ...(cells.length > 0 ? [{ ...inner, cells }] : []),
  ];
}

/** Refuses conditions that leave the level of a component open, and warns of corners that continuous elements get wrong. */
function checkConditions({ mesh, warn }: Domain, { name, unknown }: Subject, conditions: readonly Condition[]): void {
  const holds = ({ values, transfer, held, sides, spots, cells }: Condition, component: number): boolean =>
    (spots ?? cells ?? sides).length > 0 &&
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
    const claim = (sides: Iterable<number>): void => {
      for (const side of sides) holder.set(entityOfSide(topology, side), index);
    };
    claim(domain.sidesGluedBy(index));
    const condition = reader.read(entry, key);
    if (!condition) return [];
    const selection = domain.select(entry.on, `${key}.on`, isNamed);
    claim(selection.sides);
    const inner = offSides(condition, selection);
    for (const region of inner.filter(({ cells, values }) => cells && isWhollyFixed(values)))
      claim(domain.boundary.filter((side) => coversCell(region, cellOfSide(domain.mesh, side))));
    return [{ condition, sides: selection.sides, inner, index }];
  });

  const conditions = named.flatMap(({ condition, sides, inner, index }): Condition[] => {
    if (sides.length === 0 && inner.length > 0) return inner;
    const kept = sides.filter((side) => holder.get(entityOfSide(topology, side)) === index);
    if (kept.length === 0 && sides.length > 0)
      domain.warn(`problem.boundary.${index} has no effect: later entries cover all of its facets.`);
    const onSides = byPlace(domain, { ...condition, sides: kept }).flatMap((placed) =>
      condition.held ? byDirection(domain, placed, condition.held) : [placed],
    );
    return [...onSides, ...inner];
  });

  if (unknown.shape === "vector" && !unknown.multiplier && domain.axis.length > 0)
    conditions.push({ key: "problem.axisymmetric", values: [ZERO, undefined], sides: domain.axis, isInterior: true });

  const declared = unknown.multiplier ? undefined : domain.unusedPeriodicSides().find((side) => !isNamed(side));
  if (declared !== undefined)
    domain.warn(
      `The mesh file declares the side at ${domain.describeSide(declared)} periodic, and the config says nothing of ${subject.name} ` +
        "there. To make it periodic, add { on: ONE SIDE, periodic: THE OTHER } to problem.boundary.",
    );

  const mattersIfUnnamed = !unknown.multiplier && (exact || unknown.needsCondition || unknown.carried);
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
  } else if (unnamed.length > 0)
    conditions.unshift({ key: "problem.boundary", values: [], sides: Int32Array.from(unnamed) });
  checkConditions(domain, subject, conditions);
  return conditions;
}
