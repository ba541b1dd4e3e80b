import type { Markup } from "../io/report/markup.js";
import type { Solved } from "./solve.js";

/** Pictures of the full size would take longer than a solve with fewer unknowns. */
const UNKNOWNS_AT_FULL_SIZE = 10_000;
const LEAST_SCALE = 0.5;

/**
 * The pictures for a report. A config that asks for no fields gets none, and spends no time on them. If the solve
 * `isOneOfMany`, a small problem gets small ones.
 */
export async function illustrate(
  { result, system, solution }: Solved,
  isOneOfMany = false,
): Promise<Markup | undefined> {
  if (!result.config.output.fields) return undefined;
  const { picturesOf } = await import("../io/report/pictures.js");
  const scale = Math.max(LEAST_SCALE, Math.min(1, Math.sqrt(result.unknowns.fine / UNKNOWNS_AT_FULL_SIZE)));
  return picturesOf(system.level.mesh, solution, result.adapt && system.problem.domain.given, isOneOfMany ? scale : 1);
}
