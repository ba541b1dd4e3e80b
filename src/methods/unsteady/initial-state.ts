import type { Level, Vector } from "../../domain/level.js";
import { interpolate } from "../../domain/transfer.js";
import { ZERO } from "../../expression/scalar.js";
import { constraintsOf } from "../../fem/constraints.js";
import { entityCount } from "../../mesh/topology.js";
import type { Problem } from "../../physics/problem.js";
import { range } from "../../support/arrays.js";

/** The interpolant of a problem's fields at time zero. It need not have the boundary values, which act from the first step on. */
export function initialState(level: Level, { fields, initial = {} }: Problem): Promise<Vector> {
  const conditions = fields.flatMap(({ name, components }) =>
    range(components).map((k) => ({ key: initial[name]?.key ?? "", value: initial[name]?.tensor.entries[k] ?? ZERO })),
  );
  const everywhere = conditions.map((_, number) =>
    new Int8Array(new SharedArrayBuffer(entityCount(level.mesh.topology))).fill(number),
  );
  return interpolate(level, undefined, constraintsOf(everywhere, conditions));
}
