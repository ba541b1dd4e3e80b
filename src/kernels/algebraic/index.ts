// Kernels on the rows `from` up to `to` of sparse matrices. Row `i` has the entries from `bounds[2 i]` up to `bounds[2 i + 1]`.
// A square matrix has its diagonal entry first, or else an empty row. A kernel that writes a matrix may use the entries
// from `start` up to `limit`, and returns `NO_ROOM` if they are too few.

export { aggregateNodes, numberAggregates, weighAggregates } from "./aggregation.js";
export { listRows } from "./assembly.js";
export { projectRows, reachOfRows, restrictRows } from "./projection.js";
export { invertDiagonal, multiplyRows, relaxFromZero, relaxRows } from "./smoothing.js";
export { describeAggregates, moveRigidly, traceBlocks } from "./systems.js";
