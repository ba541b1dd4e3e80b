import type { Vector } from "../domain/level.js";
import { type Mode, strengthsOf } from "../domain/sources.js";
import { ONE } from "../expression/scalar.js";
import type { ModePlace } from "../fem/floating-modes.js";
import { onPlace } from "../fem/floating-modes.js";
import { overCells } from "../fem/form.js";
import { balanceOf } from "../physics/balance.js";
import { Problem } from "../physics/problem.js";
import type { System } from "../solvers/system.js";
import { InputError } from "../support/errors.js";

/** An imbalance above this share of the data is a mistake; a smaller one may come from the mesh. */
const REFUSED_IMBALANCE = 1e-2;
const NOTABLE_IMBALANCE = 1e-4;

/**
 * Refuses data that admit no solution, such as a net inflow into a closed domain. Where the data alone do not tell,
 * the verdict rests on `sources`, the uniform sources that a solve had to take out; without them it is put off.
 */
export async function checkBalance(
  system: System,
  modes: readonly ModePlace[],
  sources?: readonly number[],
): Promise<void> {
  const { problem, level } = system;
  if (!(problem instanceof Problem)) return;
  for (const [k, mode] of modes.entries()) {
    const { integrals, isSkewed, describe } = balanceOf(problem, mode.component);
    if (isSkewed !== (sources !== undefined)) continue;
    const [fromData, size, inside] = await system.integrate(onPlace(integrals, mode, level.mesh.dimension + 1));
    const [measure] = await system.integrate(overCells([ONE], mode.cells));
    const net = sources ? sources[k] * measure : fromData;
    // A formula such as sin(pi*x) vanishes on a wall only up to rounding.
    if (Math.abs(net) <= (1e-12 * inside) / measure ** (1 / level.mesh.dimension)) continue;
    const message = describe(Number(net.toPrecision(6)).toString());
    if (Math.abs(net) > REFUSED_IMBALANCE * size) throw new InputError(message, "problem.boundary");
    if (Math.abs(net) > NOTABLE_IMBALANCE * size) {
      level.team.reporter.warn(
        `The data are out of balance by ${net.toPrecision(3)}, which a uniform source makes up for.`,
      );
    }
  }
}

/** Both checks, for a solution that has its sources. Returns those of a solver's modes that are open indeed. */
export async function checkSolvedBalance(system: System, u: Vector, found: readonly Mode[]): Promise<Mode[]> {
  const modes = await (u.level === system.level ? system.openModes(found, u) : [...found]);
  await checkBalance(system, modes);
  await checkBalance(system, modes, strengthsOf(u, modes));
  return modes;
}
