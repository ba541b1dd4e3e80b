import { COORDINATES, variablesOf } from "../expression/scalar.js";
import { LANES } from "../linalg/lanes.js";
import { isCurved } from "../mesh/curves.js";
import { edgeOf } from "../mesh/placement.js";
import type { Submesh } from "../mesh/submesh.js";
import { indices } from "../support/arrays.js";
import { allIntegrands, type Form } from "./form.js";

/** Which groups of cells need a matrix of their own. */
export interface Sharing {
  /** The groups whose matrices are computed. */
  readonly originals: Int32Array;
  /** For each group, the position of its matrix among those. */
  readonly matrixOfGroup: Int32Array;
}

/** Edges that differ by less than this share of their length differ by rounding. */
const EDGE_TOLERANCE = 1e-13;
/** A group is compared with this many earlier ones; a box needs three, and some for its sides. */
const MAX_CANDIDATES = 8;

export function dependsOnPlace(form: Form): boolean {
  return variablesOf(allIntegrands(form)).some(
    ({ name, jet }) => jet?.role === "value" || COORDINATES.some((axis) => axis.name === name),
  );
}

function areTranslates({ cell, facet, nodal }: Form, { mesh }: Submesh, a: number, b: number): boolean {
  const { dimension } = mesh;
  if (cell.choice?.[a] !== cell.choice?.[b] || isCurved(mesh, a) || isCurved(mesh, b)) return false;
  for (let corner = 0; corner <= dimension; corner++) {
    const sideOfA = a * (dimension + 1) + corner;
    const sideOfB = b * (dimension + 1) + corner;
    if (facet.choice?.[sideOfA] !== facet.choice?.[sideOfB] || nodal?.choice?.[sideOfA] !== nodal?.choice?.[sideOfB])
      return false;
    let length = 0;
    let difference = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const edgeOfA = edgeOf(mesh, a, corner, axis);
      const edgeOfB = edgeOf(mesh, b, corner, axis);
      length += Math.abs(edgeOfA);
      difference += Math.abs(edgeOfA - edgeOfB);
    }
    if (difference > EDGE_TOLERANCE * length) return false;
  }
  return true;
}

export function noSharing(groups: number): Sharing {
  return { originals: indices(groups), matrixOfGroup: indices(groups) };
}

/** With constant coefficients, cells that are translates of each other have the same matrix. */
export function findSharing(form: Form, submesh: Submesh): Sharing {
  const { cells } = submesh;
  const groups = Math.ceil(cells.length / LANES);
  if (dependsOnPlace(form)) return noSharing(groups);
  const matches = (group: number, original: number): boolean => {
    for (let lane = 0; lane < LANES && group * LANES + lane < cells.length; lane++) {
      if (!areTranslates(form, submesh, cells[group * LANES + lane], cells[original * LANES + lane])) return false;
    }
    return true;
  };
  const originals: number[] = [];
  const matrixOfGroup = indices(groups).map((group) => {
    for (let k = 0; k < Math.min(MAX_CANDIDATES, originals.length); k++) if (matches(group, originals[k])) return k;
    return originals.push(group) - 1;
  });
  return { originals: Int32Array.from(originals), matrixOfGroup };
}
