import type { Subdomains } from "../domain/decompose.js";
import { hatLayout } from "../domain/decompose.js";
import type { Vector } from "../domain/level.js";
import { Direct } from "../solvers/direct/direct.js";
import type { Gauge } from "../solvers/gauge.js";
import type { Operator } from "../solvers/operator.js";
import { unlessUndefined } from "../solvers/solver.js";
import { Sweep } from "../solvers/sweep.js";
import type { System } from "../solvers/system.js";
import { once } from "../support/records.js";
import type { CoarseStart } from "./coarse-start.js";
import { coarseStart } from "./coarse-start.js";
import { warnOfRounding } from "./failures.js";
import { type FineStart, solveFrom } from "./fine-solve.js";
import { galerkin } from "./galerkin.js";
import { hardnessOf } from "./hardness.js";
import { NestedIteration } from "./nested.js";
import type { Allowance, Plan } from "./plan.js";
import type { Readings } from "./readings.js";
import type { Solution } from "./solution.js";
import { Harmonic, isFlow, stiffensWithSlope } from "./starts.js";
import { unrefinedStart } from "./unrefined.js";

export interface SchwarzOptions {
  readonly subdomains?: Subdomains;
  readonly overlap?: number;
  readonly tolerance: number | "auto";
  readonly maxSweeps: number;
}

/** Up to this Reynolds number of a coarse cell, roughly, the Stokes operator is as good a local solver as the Jacobian. */
const MAX_IGNORED_CONVECTION = 0.02;

/** The Stokes operator, if the flow is creeping. It never changes, and on a box the subdomains of one shape share its factors. */
async function stokesStandIn(
  system: System,
  u: Vector,
  { system: coarse, field, solver }: CoarseStart,
): Promise<Operator | undefined> {
  if (system.forms.isLinear || !(solver instanceof Direct)) return undefined;
  const stokes = system.linearise(u, "stokes");
  if (system.forms.readsUnknowns(stokes.form)) return undefined;
  const distance = await unlessUndefined(() => solver.distanceTo(coarse.linearise(field, "stokes")));
  return (distance ?? Infinity) <= MAX_IGNORED_CONVECTION ? stokes : undefined;
}

/** Sets `u` to the coarse solution. */
async function startFrom(
  coarse: Vector,
  system: System,
  u: Vector,
  gauge: Gauge,
  { direct }: Allowance,
): Promise<void> {
  await system.addCoarser(u, coarse);
  u.sources = [];
  // A flat coarse cell may have no stiffness, and Newton's method then cannot find its fine values.
  if (gauge.isUneven && direct && u.level.spec.fields.length === 1 && stiffensWithSlope(system))
    await (await Harmonic.of(system)).load(u);
}

/** A coarse solve, and for a large linear problem sweeps on a middle level. */
async function twoGridStart(system: System, plan: Plan, { subdomains, maxSweeps }: SchwarzOptions): Promise<FineStart> {
  const { level, forms } = system;
  const { team, mesh, decomposition } = level;
  const { allowance, overlap, middleRefine } = plan;
  const coarse = await team.phase("coarse", () => coarseStart(system, plan));
  const { space, field, solves: coarseSolves } = coarse;
  const u = level.vector();
  const gauge = coarse.gaugeOf(system.linearise(u));
  const hardness = hardnessOf(forms.jacobian("newton"), mesh, level.spec);
  const standIn = await team.phase("coarse", () => stokesStandIn(system, u, coarse));
  let layout = decomposition.blocks;
  const make = once(() => {
    layout = hatLayout(mesh, subdomains === "vertices" ? subdomains : decomposition.partition, overlap);
    return new Sweep(layout, space, standIn);
  });
  const isEasy = system.known.length === 0 && !gauge.isUneven && !hardness.needsAggregates;
  const nested = middleRefine && isEasy ? new NestedIteration(system, middleRefine, make()) : undefined;
  await (nested ? nested.start(u, field) : startFrom(field, system, u, gauge, allowance));
  const { anisotropy } = hardness;
  return {
    u,
    gauge,
    modes: space.modes,
    coarseSolves,
    twoGrid: { make, hardness, space, layout: () => layout },
    finish: nested && anisotropy ? () => nested.finish(u, gauge, anisotropy, maxSweeps) : undefined,
  };
}

/** The default method. */
export async function schwarz(
  system: System,
  plan: Plan,
  options: SchwarzOptions,
  readings?: Readings,
): Promise<Solution> {
  const { fineSolver, allowance } = plan;
  const { team } = system.level;
  if (fineSolver === "direct") return galerkin(system);
  const start =
    fineSolver === "aggregates"
      ? await unlessUndefined(() => unrefinedStart(system, allowance))
      : await twoGridStart(system, plan, options);
  if (!start) return galerkin(system);
  const { solution, reason } = await solveFrom(system, start, { ...options, allowance, readings });
  if (reason === "converged") warnOfRounding(team, solution.residual, options.tolerance);
  if (system.forms.isLinear || isFlow(system) || !allowance.direct) return solution;
  if (reason === "converged" || reason === "out of sweeps") return solution;
  team.reporter.warn(
    `Newton's method found no solution from ${start.twoGrid ? "the coarse one" : "its start"}, so the direct solver took over.`,
  );
  const direct = await galerkin(system);
  const { iterations, layout } = solution;
  return { ...direct, layout, iterations: { ...iterations, fine: iterations.fine + direct.iterations.fine } };
}
