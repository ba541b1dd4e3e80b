import type { Problem } from "../../physics/problem.js";
import type { Selector } from "../../physics/selection.js";
import { InputError } from "../../support/errors.js";
import { formulaIntegrals, integralOf, type Measured } from "./integrals.js";
import { outflowThrough } from "./outflow.js";

interface NusseltRequest {
  readonly on: Selector;
  readonly length?: number;
  readonly temperatureDifference?: number;
}

/** The mean heat flux into the fluid through a wall, over that of conduction across `length`. */
export function nusseltNumber(
  problem: Problem,
  { on, length = 1, temperatureDifference = 1 }: NusseltRequest,
  key: string,
): (measured: Measured) => Promise<number> {
  const { heat } = problem.equation;
  if (!heat) throw new InputError("only natural-convection has a Nusselt number; use fluxes", key);
  const sides = problem.domain.sides(on, key);
  const conductance = integralOf(formulaIntegrals(problem, heat.conductivity, key, sides));
  const outflow = outflowThrough(problem, heat.temperature, sides);
  return async (measured) => {
    const [leaving] = await outflow(measured);
    const [ofWall] = await conductance(measured);
    return (-leaving * length) / (ofWall * temperatureDifference);
  };
}
