import { compilePointFunction } from "../expression/emit.js";
import type { Scope } from "../expression/formula.js";
import { refinedMesh, refinedSides } from "../fem/explicit-mesh.js";
import { boxMesh } from "../mesh/box.js";
import { formatPoint, type Group, type Mesh, positionOf, verticesOfSide } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import { didYouMean, plainSpelling } from "../support/suggest.js";
import { orientedSides } from "./banks.js";
import { readValue } from "./values.js";

export type SimpleSelector = string | number | { readonly where: string };
/** The `on` of a config: `all`, `rest`, a group's name or number, a test of position, or a list of these. */
export type Selector = SimpleSelector | readonly SimpleSelector[];

const MAX_LISTED_GROUPS = 40;

function listGroups(groups: readonly Group[]): string {
  const titles = groups.slice(0, MAX_LISTED_GROUPS).map(({ tag, name }) => (name === null ? tag : `${name} (${tag})`));
  return `${titles.join(", ")}${groups.length > titles.length ? ` and ${groups.length - titles.length} more` : ""}`;
}

/** The groups that fit a name or number best: a name as it is spelt, then a number, then a name loosely spelt. */
function matchingGroups(groups: readonly Group[], wanted: string | number): Group[] {
  const text = `${wanted}`;
  const tests: ((group: Group) => boolean)[] = [
    ({ name }) => typeof wanted === "string" && name?.normalize() === text.normalize(),
    ({ tag }) => `${tag}` === text,
    ({ name }) => name !== null && plainSpelling(name) === plainSpelling(text),
  ];
  return tests.map((test) => groups.filter(test)).find((found) => found.length > 0) ?? [];
}

export function findGroup(groups: readonly Group[], wanted: string | number, what: string, key: string): Group {
  const matches = matchingGroups(groups, wanted);
  if (new Set(matches.map(({ name }) => name?.normalize())).size > 1)
    throw new InputError(
      `"${wanted}" could mean any of ${listGroups(matches)}. Spell it exactly, or give its number`,
      key,
    );
  // Groups of one name are one group.
  const members =
    matches.length === 1
      ? matches[0].members
      : Int32Array.from(new Set(matches.flatMap((group) => [...group.members]))).sort();
  if (members.length > 0) return { ...matches[0], members };
  const known = groups.filter((group) => group.members.length > 0);
  const listing = known.length > 0 ? `It has: ${listGroups(known)}.` : "It has none.";
  if (matches.length > 0) throw new InputError(`the mesh's ${what} "${wanted}" is empty. ${listing}`, key);
  const names = known.flatMap(({ name }) => name ?? []);
  throw new InputError(`the mesh has no ${what} "${wanted}".${didYouMean(`${wanted}`, names)} ${listing}`, key);
}

/**
 * The user's mesh, and the coarse mesh that the method works on, which may be a refinement of it.
 * Boundaries are chosen on the user's mesh, so every method solves the same fine problem.
 */
export class Domain {
  readonly mesh: Mesh;
  readonly boundary: Int32Array;

  constructor(
    readonly given: Mesh,
    private readonly factor: number,
    readonly scope: Scope,
    readonly warn: (message: string) => void,
  ) {
    this.mesh = refinedMesh(given, factor);
    this.boundary = this.mesh.topology.boundary;
  }

  /** The same with a working mesh about half as fine, if there is one. It gives no warnings. */
  halved(): Domain | undefined {
    const { given, factor, scope } = this;
    if (factor > 1) return new Domain(given, factor >> 1, scope, () => {});
    if (!given.box || given.curves) return undefined;
    const cells = given.box.cells.map((count) => Math.ceil(count / 2));
    return new Domain(boxMesh({ ...given.box, cells }), 1, scope, () => {});
  }

  /** The sides of the working mesh that a selector names. `isNamed` tells what `rest` leaves out. */
  sides(selector: Selector, key: string, isNamed: (side: number) => boolean = () => false): Int32Array {
    const selectors: readonly SimpleSelector[] = Array.isArray(selector) ? selector : [selector];
    const sides = selectors.flatMap((one) => {
      if (typeof one === "object")
        return [...refinedSides(this.mesh.dimension, this.factor, this.sidesWhere(one.where, key))];
      const hasGroup = matchingGroups(this.mesh.groups, one).length > 0;
      const word = hasGroup ? one : plainSpelling(`${one}`);
      if (word !== "all" && word !== "rest")
        return [...findGroup(this.mesh.groups, one, "boundary group", key).members];
      if (hasGroup) {
        this.warn(`${key}: "${one}" is a keyword here. To mean the mesh's group of that name, give its number.`);
      }
      return [...this.boundary].filter((side) => word === "all" || !isNamed(side));
    });
    return orientedSides(this.mesh, Int32Array.from(new Set(sides)));
  }

  /** The centre of a side, for messages. */
  describeSide(side: number): string {
    return formatPoint(pointOnSide(this.mesh, side, -1));
  }

  private sidesWhere(formula: string, key: string): Int32Array {
    const test = compilePointFunction(readValue(formula, this.scope, `${key}.where`, ["scalar"]).entries);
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
function pointOnSide(mesh: Mesh, side: number, nearCorner: number): Float64Array {
  const point = new Float64Array(mesh.dimension);
  const pull = nearCorner < 0 ? 0 : 0.8;
  verticesOfSide(mesh, side).forEach((vertex, corner) => {
    const weight = (1 - pull) / mesh.dimension + (corner === nearCorner ? pull : 0);
    for (const [axis, value] of positionOf(mesh, vertex).entries()) point[axis] += weight * value;
  });
  return point;
}
