import { compilePointFunction } from "../expression/emit.js";
import type { Scope } from "../expression/formula.js";
import { refinedSides } from "../fem/explicit-mesh.js";
import type { Spot } from "../fem/form.js";
import {
  cellOfSide,
  formatPoint,
  type Group,
  type Mesh,
  type Place,
  positionOf,
  verticesOfSide,
} from "../mesh/mesh.js";
import { atKey, InputError } from "../support/errors.js";
import { plainSpelling } from "../support/suggest.js";
import { isInterior, orientedSides, otherBank, sidesOfCell } from "./banks.js";
import { findGroup, matchingGroups } from "./groups.js";
import { locateSpot, refinedPlaces, spotAt } from "./places.js";
import { dependsOnTime } from "./time.js";
import { readValue } from "./values.js";

type SimpleSelector = string | number | { readonly where: string } | { readonly point: readonly number[] };

/** The `on` of a config: `all`, `rest`, a group's name or number, a test of position, a point, or a list of these. */
export type Selector = SimpleSelector | readonly SimpleSelector[];

/** What a selector names on the working mesh. */
export interface Selection {
  readonly sides: Int32Array;
  /** Points and lines, and those of them that are entities. */
  readonly spots: readonly Spot[];
  readonly places: readonly Place[];
  /** Ascending. */
  readonly cells: Int32Array;
  /** Set if some point is no vertex of the user's mesh. It says so. */
  readonly loose?: string;
}

const listOf = (selector: Selector): readonly SimpleSelector[] =>
  Array.isArray(selector) ? selector : [selector as SimpleSelector];

/** Finds what selectors name. Boundaries are chosen on the user's mesh, so every method solves the same fine problem. */
export class SelectableMesh {
  /** The working `mesh` refines the `given` one by a factor. The `boundary` is what "all" names on it. */
  constructor(
    readonly given: Mesh,
    protected readonly factor: number,
    readonly mesh: Mesh,
    readonly boundary: Int32Array,
    readonly scope: Scope,
    readonly warn: (message: string) => void,
  ) {}

  /** Where a name or a number is found first. One that is nowhere counts as sides. */
  private kindOf(name: string | number): "keyword" | "groups" | "lines" | "points" | "regions" {
    const { given } = this;
    const word = matchingGroups(given.groups, name).length > 0 ? name : plainSpelling(`${name}`);
    if (word === "all" || word === "rest") return "keyword";
    const isFilled = ({ members, hasStrays }: Group): boolean => members.length > 0 || hasStrays === true;
    const kinds = ["groups", "lines", "points", "regions"] as const;
    return kinds.find((kind) => matchingGroups(given[kind] ?? [], name).some(isFilled)) ?? "groups";
  }

  private placesOf(name: string | number, key: string): Place[] {
    const kind = this.kindOf(name);
    if (kind !== "points" && kind !== "lines") return [];
    const groups = this.given[kind] ?? [];
    if (matchingGroups(groups, name).some(({ hasStrays }) => hasStrays))
      throw new InputError(
        `the group "${name}" has ${kind === "points" ? "a point that is no vertex" : "a line that is no edge"} of any cell. ` +
          `In Gmsh, embed it: ${kind === "points" ? "Point" : "Curve"}{1} In ${this.mesh.dimension === 2 ? "Surface" : "Volume"}{1}`,
        key,
      );
    return [...findGroup(groups, name, "group", key).members];
  }

  /** The cells of the regions that a selector names. */
  cellsOf(selector: Selector, key: string): Int32Array {
    const regions = listOf(selector).flatMap((one) =>
      typeof one !== "object" && this.kindOf(one) === "regions"
        ? [...findGroup(this.mesh.regions, one, "region", key).members]
        : [],
    );
    return Int32Array.from(new Set(regions)).sort();
  }

  /** What a selector names. `isNamed` tells what `rest` leaves out. */
  select(selector: Selector, key: string, isNamed: (side: number) => boolean = () => false): Selection {
    const { mesh, given, factor } = this;
    const sides = listOf(selector).flatMap((one) => [...this.sidesOf(one, key, isNamed)]);
    const points = listOf(selector).flatMap((one) =>
      typeof one === "object" && "point" in one ? atKey(`${key}.point`, () => locateSpot(given, mesh, one.point)) : [],
    );
    const named = listOf(selector).flatMap((one) => (typeof one === "object" ? [] : this.placesOf(one, key)));
    const places = refinedPlaces(mesh, factor, [...named, ...points.flatMap((point) => point.vertex ?? [])]);
    return {
      sides: orientedSides(mesh, Int32Array.from(new Set(sides))),
      spots: [...places.map((place) => spotAt(mesh, place)), ...points.flatMap((point) => point.spot ?? [])],
      places,
      cells: this.cellsOf(selector, key),
      loose: points.find(({ spot }) => spot)?.whyNoVertex,
    };
  }

  /** The sides that a selector names. Those of a region are its rim, with normals that point into it. */
  sides(selector: Selector, key: string): Int32Array {
    const selection = this.select(selector, key);
    if (selection.spots.length > 0) throw new InputError("this needs sides, and not points or curves", key);
    return this.withRims(selection);
  }

  withRims({ sides, cells }: Selection): Int32Array {
    const { mesh } = this;
    const inside = new Set(cells);
    const beyond = [...cells].flatMap((cell) =>
      sidesOfCell(mesh, cell)
        .filter((side) => isInterior(mesh, side))
        .map((side) => otherBank(mesh, side)),
    );
    return Int32Array.from(new Set([...sides, ...beyond.filter((side) => !inside.has(cellOfSide(mesh, side)))]));
  }

  private sidesOf(one: SimpleSelector, key: string, isNamed: (side: number) => boolean): Iterable<number> {
    const { mesh, given } = this;
    if (typeof one === "object") {
      if ("point" in one) return [];
      return refinedSides(mesh.dimension, this.factor, this.sidesWhere(one.where, key)).filter(
        (side) => !isInterior(mesh, side),
      );
    }
    const kind = this.kindOf(one);
    if (kind === "groups") {
      const isKnown = matchingGroups(mesh.groups, one).length > 0;
      return findGroup(
        isKnown ? mesh.groups : [...mesh.groups, ...(given.lines ?? []), ...(given.points ?? [])],
        one,
        "boundary group",
        key,
      ).members;
    }
    if (kind !== "keyword") return [];
    if (matchingGroups(mesh.groups, one).length > 0)
      this.warn(`${key}: "${one}" is a keyword here. To mean the mesh's group of that name, give its number.`);
    return this.boundary.filter((side) => plainSpelling(`${one}`) === "all" || !isNamed(side));
  }

  private sidesWhere(formula: string, key: string): Int32Array {
    const { entries } = readValue(formula, this.scope, `${key}.where`, ["scalar"]);
    if (dependsOnTime(entries))
      throw new InputError("the sides of a condition cannot change with t; let its value do that", `${key}.where`);
    const test = compilePointFunction(entries);
    const result = new Float64Array(1);
    const holds = (side: number, nearCorner: number): boolean => {
      const point = pointOnSide(this.given, side, nearCorner);
      test(point, 0, result);
      if (Number.isNaN(result[0])) throw new InputError(`"${formula}" gives NaN at ${formatPoint(point)}`, key);
      return Boolean(result[0]);
    };
    const all = this.given.topology.boundary;
    const chosen = all.filter((side) => holds(side, -1));
    if (chosen.length === 0) throw new InputError(`"${formula}" holds at the centre of no boundary facet`, key);
    const split = all.find((side) =>
      verticesOfSide(this.given, side).some((_, corner) => holds(side, corner) !== holds(side, -1)),
    );
    if (split !== undefined) {
      this.warn(
        `${key}: "${formula}" changes inside the facet at ${formatPoint(pointOnSide(this.given, split, -1))}. ` +
          "Whole coarse facets are chosen, by their centres; put a mesh vertex where the condition ends.",
      );
    }
    return chosen;
  }
}

/** The centre of a side, or a point well on the way from there to one of its corners. */
export function pointOnSide(mesh: Mesh, side: number, nearCorner: number): Float64Array {
  const point = new Float64Array(mesh.dimension);
  const pull = nearCorner < 0 ? 0 : 0.8;
  verticesOfSide(mesh, side).forEach((vertex, corner) => {
    const weight = (1 - pull) / mesh.dimension + (corner === nearCorner ? pull : 0);
    for (const [axis, value] of positionOf(mesh, vertex).entries()) point[axis] += weight * value;
  });
  return point;
}
