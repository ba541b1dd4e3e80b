export { findBorders } from "./borders.js";
export { dissect, spanCentroids } from "./dissection.js";
export { clear, relax, residual, sumDivisors, sumResiduals, templateProduct } from "./lanes.js";
export { eliminateFronts } from "./multifrontal.js";
export { equilibrate, sortByKey } from "./rows.js";
export { substituteBack, substituteForward } from "./substitution.js";
export { addProducts, addToCells, gather, gatherRows, numberCells, scatter, scatterAdd, sumCells } from "./tables.js";
export { addScaled, dot, invertNonZeros, multiplyEntries, ratioOfExtremes, scale } from "./vectors.js";
