import { Decomposition } from "../domain/decomposition.js";
import { Level, type Vector } from "../domain/level.js";
import { carriedTo } from "../fem/other-mesh.js";

import { System } from "../solvers/system.js";
import { InputError, SolveError } from "../support/errors.js";
import { levelInBlocks } from "./sizes.js";
import { isFlow } from "./starts.js";

// Continuation takes many factorisations. On a mesh half as fine they cost an eighth, or in 3D far less.

/** By dimension. A smaller problem is factorised in less time than it takes to set up another. */
const MIN_UNKNOWNS: Readonly<Record<number, number>> = { 2: 6000, 3: 8000 };
/** A start that is further than this share of a field from the solution did not resolve it, and may have led to another. */
const MAX_DISTANCE = 0.3;

function cheaperSystem({ level: { team, mesh, spec }, problem }: System): System | undefined {
  const quiet = team.within();
  if (spec.refine > 1) return System.of(levelInBlocks(quiet, mesh, { ...spec, refine: spec.refine >> 1 }), problem);
  const halved = problem.halved?.();
  return halved && System.of(new Level(quiet, new Decomposition(halved.mesh), spec), halved);
}

/** A start for a large flow: its solution on a cheaper level, if there is one on which `solve` finds it. */
export async function startFromCheaper(
  system: System,
  solve: (cheaper: System) => Promise<Vector | undefined>,
): Promise<Vector | undefined> {
  const { level, problem, known } = system;
  const standsAlone = known.length === 0 && !problem.foreign?.length && !problem.parameters;
  if (!isFlow(system) || !standsAlone || level.size < MIN_UNKNOWNS[level.spec.dimension]) return undefined;
  let field: Vector | undefined;
  try {
    const cheaper = cheaperSystem(system);
    field = cheaper && (await solve(cheaper));
  } catch (error) {
    // Such a mesh may be too coarse for the data. Any other fault will show again.
    if (!(error instanceof InputError || error instanceof SolveError)) throw error;
  }
  if (!field) return undefined;
  const carried = async (cheaper: Vector): Promise<Vector> =>
    level.scatter(await level.team.share(carriedTo(level.mesh, level.spec, await cheaper.level.gather(cheaper))));
  const given = field.level.mesh === level.mesh ? field : await carried(field);
  const start = await system.start(given);
  for (const vector of [field, given]) vector.clear();
  start.sources = [];
  return start;
}

/** Whether a solution is near the start from which it was found. The start is freed. */
export async function isNear(solution: Vector, start: Vector): Promise<boolean> {
  const { level } = solution;
  await level.add(start, [-1, solution]);
  const [sizes, distances] = [await level.sizesByField(solution), await level.sizesByField(start)];
  start.clear();
  return level.spec.fields.every(({ multiplier }, k) => multiplier || distances[k] <= MAX_DISTANCE * sizes[k]);
}
