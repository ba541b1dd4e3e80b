import type { Markup } from "../io/report/markup.js";
import type { Solved } from "./solve.js";

/** The pictures for a report. A config that asks for no fields gets none, and spends no time on them. */
export async function illustrate({ result, system, solution }: Solved): Promise<Markup | undefined> {
  if (!result.config.output.fields) return undefined;
  const { picturesOf } = await import("../io/report/pictures.js");
  return picturesOf(system.level.mesh, solution, result.adapt && system.problem.domain.given);
}
