import type { Group } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import { didYouMean, plainSpelling } from "../support/suggest.js";

const MAX_LISTED_GROUPS = 40;

function listGroups(groups: readonly Group[]): string {
  const titles = groups.slice(0, MAX_LISTED_GROUPS).map(({ tag, name }) => (name === null ? tag : `${name} (${tag})`));
  return `${titles.join(", ")}${groups.length > titles.length ? ` and ${groups.length - titles.length} more` : ""}`;
}

/** The groups that fit a name or number best: a name as it is spelt, then a number, then a name loosely spelt. */
export function matchingGroups(groups: readonly Group[], wanted: string | number): Group[] {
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
