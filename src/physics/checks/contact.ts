import { boundingBox, cellOfSide, formatPoint, type Mesh, positionOf, verticesOfSide } from "../../mesh/mesh.js";
import { connectedParts } from "../../mesh/topology.js";
import { remember } from "../../support/arrays.js";

/** Points that agree to this share of the mesh's extent are at one place. */
const RESOLUTION = 1e-9;

/** A warning if two parts of the mesh touch without sharing nodes: a solid that was meant to be one often does. */
export function unjoinedParts(mesh: Mesh): string | undefined {
  if (mesh.box) return undefined;
  const { partOfCell, partCount } = connectedParts(mesh.topology);
  if (partCount === 1) return undefined;
  const step = RESOLUTION * Math.max(...boundingBox(mesh.coordinates, mesh.dimension).map(([low, high]) => high - low));
  const partAtPlace = new Map<string, number>();
  for (const side of mesh.topology.boundary) {
    const part = partOfCell[cellOfSide(mesh, side)];
    for (const vertex of verticesOfSide(mesh, side)) {
      const point = positionOf(mesh, vertex);
      if (remember(partAtPlace, point.map((value) => Math.round(value / step)).join(), () => part) === part) continue;
      return (
        `Two parts of the mesh touch at ${formatPoint(point)} but share no nodes, so nothing passes between them. ` +
        "To join them, use Coherence or BooleanFragments in Gmsh."
      );
    }
  }
  return undefined;
}
