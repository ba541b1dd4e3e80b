export * from "./algebraic/index.js";
export { findBorders } from "./borders.js";
export {
  addToCells,
  findHolders,
  frameCells,
  listByCell,
  listVertices,
  measureFrames,
  numberKeys,
  sketchFrames,
  sumCells,
} from "./cells.js";
export { invertNonZeros, ratioOfExtremes } from "./diagonals.js";
export { dissect, spanCentroids } from "./dissection.js";
export { factorPanel, updateColumns } from "./front.js";
export { connectCells, interleave, placeNodes, progression, reorderRows } from "./grid.js";
export { listUnknowns, zeroAt } from "./held.js";
export { clear, relax, residual, sumDivisors, sumResiduals, templateProduct } from "./lanes.js";
export { describeNodes, listFirstCorners, listPoints, numberNodes, rankNodes, walkCells } from "./lattice.js";
export * from "./mesh/index.js";
export { sumMoments } from "./moments.js";
export { eliminateFronts } from "./multifrontal.js";
export { colourRows, countProducts, listMultiplications, multiplyPatterns, sumPatterns } from "./patterns.js";
export { equilibrate, sortByKey } from "./rows.js";
export { scalePrimal, sumScaledSquares } from "./saddle.js";
export { packSingles, subtractSingles } from "./singles.js";
export { chooseModels, findMiddle, listModelUses, splitKinds } from "./stencils.js";
export { substituteBack, substituteForward } from "./substitution.js";
export { addToRows, gather, numberCells, scatter, scatterAdd } from "./tables.js";
export { pairTraces, scatterRows, storeTraces } from "./traces.js";
export { addScaled, dot, multiplyEntries, scale } from "./vectors.js";
