import type { Layout } from "../domain/layout.js";
import type { Vector } from "../domain/level.js";
import { addSources, combineSources, type Mode, type UniformSource } from "../domain/sources.js";
import { subdomainTask } from "../domain/subdomain.js";
import { cutUnknowns } from "../fem/constraints.js";
import { suitsMultigrid } from "../fem/patch-solver.js";
import { addScaled, multiplyEntries, zeroAt } from "../linalg/vector.js";
import type { CoarseSpace } from "./coarse-space.js";
import { CAUTION } from "./contrast.js";
import { driftingModes, removeMeans } from "./levels.js";
import type { LocalSetting } from "./local-solver.js";
import { LocalSolver, stalledIn } from "./local-solver.js";
import type { LocalOperator, Operator } from "./operator.js";
import { frozen, isWorthKeeping, localPart } from "./operator.js";
import type { Solver, Stop, Verdict } from "./solver.js";

// The idea of patchfem. With Rᵢ the restriction to subdomain i and Φᵢ its function of the partition of unity:
//   c = P (Pᵀ A P)⁻¹ Pᵀ r            one coarse correction,
//   z = c + Σ Aᵢ⁻¹ Φᵢ Rᵢ (r − A c)    and independent local ones for what it leaves.

interface SweepParameters extends LocalSetting {
  readonly operator: LocalOperator;
  /** Those of the coarse correction. */
  readonly sources: readonly UniformSource[];
  readonly reduction: number;
  readonly measuresDoubt: boolean;
}

/** One subdomain's share of z. It vanishes where the subdomain was cut from the mesh, so the shares just add up. */
export const sweepTask = subdomainTask(
  "sweep",
  (subdomain, parameters: SweepParameters) => {
    const { operator, sources, reduction, measuresDoubt } = parameters;
    const { spec } = operator;
    const local = new LocalSolver(subdomain, operator, parameters);
    const unity = subdomain.weights(spec);
    const { values: residual } = subdomain.read("residual");
    const coarse = subdomain.has("coarse") && subdomain.interpolate(subdomain.read("coarse"), spec);
    if (coarse) local.addProduct(residual, -1, coarse);
    addSources(residual, -1, sources, { patch: subdomain, spec });
    // A local pressure does not vanish on the cut, so with one the partition of unity weights the correction instead.
    const weighsCorrection = spec.fields.some(({ multiplier }) => multiplier);
    if (weighsCorrection) zeroAt(residual, cutUnknowns(subdomain, spec, operator.constraints));
    else multiplyEntries(residual, unity);
    const change = local.solve(residual, reduction);
    if (weighsCorrection) multiplyEntries(change, unity);
    if (coarse) addScaled(change, 1, multiplyEntries(coarse, unity));
    subdomain.write("change", change);
    return { ...local.report, doubt: measuresDoubt ? local.doubt() : 1 };
  },
  { isSweep: true },
);

/** Two-level overlapping Schwarz. One sweep is a preconditioner, and a Krylov method makes a solver of it. */
export class Sweep implements Solver {
  sweeps = 0;
  doubt = 1;
  /** The subdomains on which multigrid has stalled. */
  private stalled: readonly number[] = [];
  private operator?: Operator;
  private uses = 0;
  private isLight = false;
  private drifting: readonly Mode[] = [];

  /** `standIn`, if given, is inverted in the place of every operator. */
  constructor(
    private readonly subdomains: Layout,
    readonly coarseSpace: CoarseSpace,
    private readonly standIn?: Operator,
  ) {}

  get modes(): readonly Mode[] {
    return this.coarseSpace.modes;
  }

  /** A sweep with the same subdomains and coarse space, for another lattice. */
  another(): Sweep {
    return new Sweep(this.subdomains, this.coarseSpace);
  }

  async setUp(given: Operator, mayLag = false): Promise<void> {
    const operator = this.standIn ?? given;
    if (this.operator && (mayLag || operator.version === this.operator.version)) return;
    for (const { vector } of this.operator?.fields ?? []) vector.clear();
    // A worker whose cache misses must be able to assemble the same matrix again.
    this.operator = await frozen(operator);
    this.uses = 0;
    await operator.level.team.phase("coarse", () => this.coarseSpace.setUp(operator));
    this.drifting = driftingModes(given, this.modes);
  }

  restart(): void {
    for (const { vector } of this.operator?.fields ?? []) vector.clear();
    [this.operator, this.stalled, this.doubt] = [undefined, [], 1];
    this.coarseSpace.restart();
  }

  async solve(change: Vector, residual: Vector, { reduction, isOfDetail }: Stop): Promise<Verdict> {
    const operator = this.operator as Operator;
    const { level, fields } = operator;
    const coarse = isOfDetail ? undefined : await this.coarseSpace.correction(residual);
    const keepsMatrix = isWorthKeeping(operator, this.uses);
    const parameters: SweepParameters = {
      operator: localPart(operator),
      sources: coarse?.sources ?? [],
      stalled: this.stalled,
      measuresDoubt: this.uses++ === 0 && level.spec.refine > 1,
      use: "preconditioner",
      reduction,
      keepsMatrix,
    };
    const isPinned = (keepsMatrix && !this.isLight) || this.stalled.length > 0 || !suitsMultigrid(level.spec);
    const exchange = { on: this.subdomains, inputs: { coarse, residual }, fields, sums: { change }, isPinned };
    const reports = await level.team.phase("local", () => level.map(sweepTask, parameters, exchange));
    change.sources = combineSources([
      [1, change],
      [1, parameters],
    ]);
    coarse?.clear();
    await removeMeans(change, this.drifting);
    this.sweeps++;
    level.team.reporter.ran("fine", "sweep");
    this.stalled = stalledIn(reports, level.team);
    this.isLight = reports.every(({ isLight }) => isLight);
    // What stalls a flow's multigrid is convection, which hides no error.
    const ofStalls = this.stalled.length > 0 && suitsMultigrid(level.spec) ? CAUTION : 1;
    this.doubt = reports.reduce((most, { doubt }) => Math.max(most, doubt), Math.max(this.doubt, ofStalls));
    return { reason: "converged" };
  }
}
