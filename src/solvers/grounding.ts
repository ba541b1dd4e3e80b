import { areMultipliers } from "../domain/sources.js";
import { interpolate } from "../domain/transfer.js";
import { ZERO } from "../expression/scalar.js";
import { macroElement } from "../fem/macro-element.js";
import { numberingOf } from "../fem/space.js";
import type { Gauge } from "./gauge.js";
import type { Operator } from "./operator.js";
import { addImage } from "./operator.js";
import type { Solver } from "./solver.js";

/** Below this spread of the rows, steps from the true residual repair what rounding does to a matrix, or visibly fail to. */
const SAFE_SPREAD = 1e12;
/** They still do while a solve gets this share of a constant right. */
const LEAST_RESPONSE = 0.02;
const MAX_SWEEPS = 30;

/**
 * Rounding in the rows of a very stiff island ties it to zero, and may do so more firmly than its surroundings hold it.
 * Then no correction tells of its error. So this has a solver find a known solution, a constant.
 */
export async function isGroundedByRounding(operator: Operator, solver: Solver, gauge: Gauge): Promise<boolean> {
  const { level, constraints } = operator;
  if (gauge.spread < SAFE_SPREAD || !areMultipliers(solver.modes, level.spec)) return false;
  const { componentStart } = numberingOf(level.mesh.topology.entityStart, level.spec);
  const values = new Float64Array(level.size);
  for (const [c, { field }] of macroElement(level.spec).components.entries())
    if (!field.multiplier) values.fill(1, componentStart[c], componentStart[c + 1]);
  const ones = level.scatter(values);
  const conditions = constraints.conditions.map(({ key }) => ({ key, value: ZERO }));
  const known = await interpolate(level, ones, { ...constraints, conditions });
  const [image, found] = [await addImage(level.vector(), 1, operator, known, "integrated"), level.vector()];
  await solver.setUp(operator, true);
  const weights = await gauge.weightsAt(known, image);
  await solver.solve(found, image, {
    reduction: 1e-4,
    weights: async () => weights,
    maxSweeps: solver.sweeps + MAX_SWEEPS,
  });
  const [wanted, got] = [await level.valuesOf(known), await level.valuesOf(found)];
  // The known solution is one, or else zero where it is prescribed.
  const isGrounded = wanted.some((value, i) => value > 0.5 && Math.abs(got[i]) < LEAST_RESPONSE);
  for (const vector of [ones, known, image, found]) vector.clear();
  return isGrounded;
}
