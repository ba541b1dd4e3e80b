export { bisectCells } from "./bisection.js";
export { extendRanges, findCentroids, findSlabs, placeChildren } from "./geometry.js";
export {
  chooseDiagonals,
  findBadSide,
  findRepeatedCorner,
  findTwins,
  listTaggedSides,
  orientFacets,
  renumber,
} from "./import.js";
export {
  countHolders,
  findNeighbours,
  labelParts,
  listBoundary,
  listCorners,
  listEntities,
  numberEntities,
} from "./topology.js";
