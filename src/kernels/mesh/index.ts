export { bisectCells } from "./bisection.js";
export { extendRanges, findCentroids, findExtremeShapes, findMirrored, findSlabs, placeChildren } from "./geometry.js";
export {
  chooseDiagonals,
  findBadSide,
  findTwins,
  listTaggedSides,
  orientFacets,
  renumber,
} from "./import.js";
export {
  countUses,
  findNeighbours,
  labelParts,
  listBoundary,
  listCorners,
  listEntities,
  listJoints,
  numberEntities,
  numberInteriors,
  numberLocally,
  numberOthers,
} from "./topology.js";
