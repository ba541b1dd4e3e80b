import { NORMAL, type Scalar, ZERO } from "../expression/scalar.js";
import { type Tensor, vector } from "../expression/tensor.js";
import { entityCount, entityOf, entityOfSide, facetMask } from "../mesh/topology.js";
import { range, sharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import type { Domain, Selector } from "./domain.js";
import type { Unknown } from "./equation.js";
import { normalAxis } from "./slip.js";
import { filled, readValue, type Value, withLocalNames } from "./values.js";

/** An entry of the config's `boundary`. Its other keys are those that the equation's unknowns name. */
export type BoundaryEntry = { readonly on: Selector } & Readonly<Record<string, unknown>>;

/** The keyword for data that follow from the exact solution. */
export const EXACT = "exact";

/** What one entry says about one unknown. */
export interface Condition {
  readonly key: string;
  /** Per component; undefined leaves it free. */
  readonly values: readonly (Scalar | undefined)[];
  /** flux + transfer · u = load */
  readonly transfer?: Scalar;
  readonly load?: Tensor | typeof EXACT;
  /** Set on a wall where only the normal component vanishes. If no value says so, Nitsche's terms must. */
  readonly slip?: { readonly friction?: Scalar };
  /** The sides on which no later entry overrides it. */
  readonly sides: Int32Array;
}

export function normalVector(dimension: number): Tensor {
  return vector(NORMAL.slice(0, dimension));
}

class ConditionReader {
  constructor(
    private readonly domain: Domain,
    private readonly unknown: Unknown,
    private readonly exact: Tensor | undefined,
  ) {}

  /** Undefined if the entry says nothing about this unknown. */
  read(entry: BoundaryEntry, key: string): Omit<Condition, "sides"> | undefined {
    const { value = "", flux = "", robin = "", open = "", shape } = this.unknown;
    const slip = this.unknown.slip?.key ?? "";
    const given = [value, flux, robin, open, slip].filter((name) => entry[name] !== undefined);
    if (Object.keys(entry).length === 1) {
      if (!this.exact)
        throw new InputError(`give one of ${[value, flux, robin, open].filter(Boolean).join(", ")}`, key);
      return { key, values: this.exact.entries };
    }
    if (given.length === 0) return undefined;
    const values = given.includes(value) ? this.values(entry[value], `${key}.${value}`) : [];
    const whollyFixed = values.length > 0 && !values.includes(undefined);
    if (given.length > (values.length > 0 && !whollyFixed ? 2 : 1)) {
      throw new InputError(`${given.join(" and ")} contradict each other; keep one`, key);
    }
    const condition = { key: `${key}.${given[0]}`, values };
    if (given.includes(slip)) return this.slip(entry[slip] as object, values, `${key}.${slip}`);
    if (given.includes(flux)) return { ...condition, load: this.load(entry[flux] as Value, `${key}.${flux}`) };
    if (!given.includes(robin))
      return given.includes(open) ? { ...condition, load: filled(shape, this.domain.mesh.dimension, 0) } : condition;
    const { coefficient, value: load = this.exact ? EXACT : 0 } = entry[robin] as { coefficient: Value; value?: Value };
    const [transfer] = this.onFacet(coefficient, `${key}.${robin}.coefficient`, "scalar").entries;
    return { ...condition, transfer, load: this.load(load, `${key}.${robin}.value`) };
  }

  private slip(given: object, values: readonly unknown[], key: string): Omit<Condition, "sides"> {
    if (values.length > 0) throw new InputError("a wall that slips takes no other condition", key);
    const { traction = 0, friction } = given as { traction?: Value; friction?: Value };
    const threshold =
      friction === undefined ? undefined : this.onFacet(friction, `${key}.friction`, "scalar").entries[0];
    return { key, values: [], load: this.load(traction, `${key}.traction`), slip: { friction: threshold } };
  }

  private exactSolution(key: string): Tensor {
    if (!this.exact) throw new InputError(`"${EXACT}" needs problem.exact`, key);
    return this.exact;
  }

  private values(given: unknown, key: string): readonly (Scalar | undefined)[] {
    if (given === EXACT) return this.exactSolution(key).entries;
    const isOpen = (item: unknown): boolean => item === null || item === EXACT;
    const items: readonly unknown[] = Array.isArray(given) ? given : [];
    const closed = Array.isArray(given) ? items.map((item) => (isOpen(item) ? 0 : item)) : given;
    return readValue(closed as Value, this.domain.scope, key, [this.unknown.shape]).entries.map((value, k) =>
      items[k] === null ? undefined : items[k] === EXACT ? this.exactSolution(key).entries[k] : value,
    );
  }

  private onFacet(given: Value, key: string, shape: Unknown["shape"]): Tensor {
    const { scope } = this.domain;
    return readValue(given, withLocalNames(scope, { n: normalVector(scope.dimension) }), key, [shape]);
  }

  private load(given: Value, key: string): Tensor | typeof EXACT {
    if (given !== EXACT) return this.onFacet(given, key, this.unknown.shape);
    this.exactSolution(key);
    return EXACT;
  }
}

/** Splits a wall that slips by the direction of its sides. Where they are normal to an axis, that component is fixed. */
function byDirection({ mesh }: Domain, wall: Condition): Condition[] {
  const axes = wall.sides.map((side) => normalAxis(mesh, side));
  return [...new Set(axes)].map((axis) => ({
    ...wall,
    values: axis < 0 ? [] : range(mesh.dimension).map((other) => (other === axis ? ZERO : undefined)),
    sides: wall.sides.filter((_, k) => axes[k] === axis),
  }));
}

/** The conditions on one unknown, from the weakest to the strongest. On a facet, the last entry that names it holds. */
export function readConditions(
  domain: Domain,
  entries: readonly BoundaryEntry[],
  unknown: Unknown,
  exact: Tensor | undefined,
): Condition[] {
  if (unknown.multiplier) return [];
  const { topology } = domain.mesh;
  const reader = new ConditionReader(domain, unknown, exact);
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
    return condition.slip ? byDirection(domain, { ...condition, sides: kept }) : [{ ...condition, sides: kept }];
  });
  const unnamed = domain.boundary.filter((side) => !isNamed(side));
  if (unnamed.length === 0) return conditions;
  if (exact) return [{ key: "problem.exact", values: exact.entries, sides: unnamed }, ...conditions];
  if (!unknown.needsCondition) return conditions;
  throw new InputError(
    `${unnamed.length} boundary facets have no ${unknown.value} or ${unknown.flux}, one of them at ${domain.describeSide(unnamed[0])}. ` +
      `For walls, add { on: rest, ${unknown.value}: 0 }`,
    "problem.boundary",
  );
}

/** The Dirichlet condition of each entity, for one component. Where conditions meet, the later one wins. */
export function constrainEntities<Entry extends Pick<Condition, "sides">>(
  { mesh }: Pick<Domain, "mesh">,
  conditions: readonly Entry[],
  numberOf: (condition: Entry) => number,
): Int32Array {
  const { topology, dimension } = mesh;
  const conditionOfEntity = sharedInt32(entityCount(topology), -1);
  for (const condition of conditions) {
    const number = numberOf(condition);
    for (const side of number < 0 ? [] : condition.sides) {
      const facet = facetMask(dimension, side % (dimension + 1));
      for (let mask = facet; mask > 0; mask = (mask - 1) & facet)
        conditionOfEntity[entityOf(topology, Math.floor(side / (dimension + 1)), mask)] = number;
    }
  }
  return conditionOfEntity;
}
