import type { Vector } from "../domain/level.js";
import type { Mode } from "../domain/sources.js";
import { shift } from "../domain/transfer.js";
import type { Linearisation } from "../fem/discretisation.js";
import { macroElement } from "../fem/macro-element.js";
import type { RowSizes } from "../fem/row-sizes.js";
import { Problem } from "../physics/problem.js";
import { Gauge } from "../solvers/gauge.js";
import { looseLevels } from "../solvers/levels.js";
import { addImage, type Operator } from "../solvers/operator.js";
import type { Solver } from "../solvers/solver.js";
import { System } from "../solvers/system.js";
import type { FineStart } from "./fine-solve.js";
import { ladderOf } from "./ladders.js";
import type { Allowance } from "./plan.js";
import { FOR_A_START, Harmonic, hasSoundLinearPart } from "./starts.js";

// Without a coarse mesh, the start, the gauge and the floating modes must all come from the one level.

/** Terms that hold a level with less than this share of one row are lost to rounding in algebraic multigrid. */
const FAINT = 1e-5;

/** Whether a level that no term holds is a null vector, and the only one: a vector field may rotate too, unless periods forbid it. */
async function floats(operator: Operator, mode: Mode, faint: number, mayRotate: boolean): Promise<boolean> {
  const { level } = operator;
  if (mayRotate && macroElement(level.spec).components[mode.component].field.components > 1) return false;
  const ones = await shift(level.vector(), [mode], [1]);
  const image = await addImage(level.vector(), 1, operator, ones, "integrated");
  const size = await level.norm(image);
  for (const vector of [ones, image]) vector.clear();
  return size <= faint;
}

/** The first state of a nonlinear problem, as the direct solver would choose it. */
async function firstState(system: System, allowance: Allowance): Promise<Vector> {
  const { level, problem } = system;
  const solverFor = async (operator: Operator): Promise<Solver> =>
    ladderOf({ level, allowance, modes: await looseLevels(operator, 0) });
  const solutionOf = async (linear: System, kind: Linearisation): Promise<Vector> => {
    const u = await linear.start();
    const [defect, operator] = [await linear.defect(u), linear.linearise(u, kind)];
    const solver = await solverFor(operator);
    await solver.setUp(operator);
    const change = level.vector();
    await solver.solve(change, defect, { ...FOR_A_START, updatesResidual: true });
    await level.add(u, [1, change]);
    for (const vector of [defect, change]) vector.clear();
    u.sources = [];
    return u;
  };
  if (problem.guess)
    return solutionOf(System.of(level, { ...problem, residual: problem.guess }, system.known), "newton");
  if (await hasSoundLinearPart(system)) return solutionOf(system.damped(0), "stokes");
  return (await Harmonic.of(system, solverFor)).start();
}

/** Undefined if the problem may have null vectors that only a direct solver can tell. */
export async function unrefinedStart(
  system: System,
  allowance: Allowance,
): Promise<(FineStart & { readonly sizes: readonly RowSizes[] }) | undefined> {
  const { level, forms, problem } = system;
  const u = forms.isLinear
    ? await system.start()
    : ((await system.givenStart()) ?? (await level.team.phase("fine", () => firstState(system, allowance))));
  const operator = system.linearise(u);
  const sizes = await level.team.phase("residual", () => Gauge.sizesOf(operator));
  const faint = FAINT * Math.min(...sizes.map(({ least }) => least));
  const modes = await looseLevels(operator, faint);
  const periods = problem instanceof Problem ? problem.domain.periods.length : 0;
  const mayRotate = periods < level.spec.dimension - 1;
  for (const mode of modes) if (!(await floats(operator, mode, faint, mayRotate))) return undefined;
  const defect = forms.isLinear ? await system.defect(u) : undefined;
  return { u, defect, gauge: new Gauge(operator, sizes), modes, sizes, coarseSolves: 0 };
}
