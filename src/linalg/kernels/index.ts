export { findBorders } from "./borders.js";
export { dissect, spanCentroids } from "./dissection.js";
export { addTemplateProduct, clear, relax, residual, sumResiduals } from "./lanes.js";
export { eliminateFronts } from "./multifrontal.js";
export { equilibrate, sortByKey } from "./rows.js";
export { substituteBack, substituteForward } from "./substitution.js";
export { addProducts, arrangeInLanes, gather, scatterAdd } from "./tables.js";
export { addScaled, dot, invertNonZeros, multiplyEntries, ratioOfExtremes, scale } from "./vectors.js";
