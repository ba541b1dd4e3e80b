import { assemble } from "../../domain/integrals.js";
import type { Level, Vector } from "../../domain/level.js";
import { combineSources, type Mode } from "../../domain/sources.js";
import { shift } from "../../domain/transfer.js";
import { Crew, spans } from "../crew.js";
import type { Operator } from "../operator.js";
import type { Solver, Verdict } from "../solver.js";
import { fineCouplings, fineMatrix } from "./fine-matrix.js";
import type { Hierarchy } from "./hierarchy.js";
import { buildHierarchy } from "./hierarchy.js";
import { nodesFor } from "./nodes.js";
import type { Rows } from "./rows.js";
import { rowCount } from "./rows.js";
import { fillWithNoise, StubbornRows } from "./stubborn.js";

/** So many cycles leave little of an error on which they work. */
const PROBING_CYCLES = 6;

/** A floating mode as vectors: one on its place, and the integral of each test function there. */
interface Floating {
  readonly mode: Mode;
  readonly indicator: Vector;
  readonly load: Vector;
  readonly measure: number;
}

/**
 * Sweeps whose coarse spaces come from the matrix itself, and so follow its jumps and its strong directions. Each
 * subdomain relaxes its own rows, aggregates of them correct the rest, and so on down to a level that is factorised.
 */
export class AlgebraicMultigrid implements Solver {
  sweeps = 0;
  /** Its rates vary from step to step. */
  readonly doubt = 2;
  private readonly crew: Crew;
  private stubborn?: StubbornRows;
  private hasClimbed = false;
  private hasRestarted = false;
  private floating?: Floating[];
  private current?: { operator: Operator; matrix: Rows; hierarchy: Hierarchy };

  constructor(
    private readonly level: Level,
    readonly modes: readonly Mode[] = [],
  ) {
    this.crew = new Crew(level.team);
  }

  get isDefinite(): boolean {
    const isPlain = this.level.spec.fields.length === 1 && this.modes.length === 0;
    return isPlain && this.current?.hierarchy.looksDefinite === true;
  }

  async setUp(operator: Operator, mayLag = false): Promise<void> {
    const { level, crew, current, hasRestarted } = this;
    this.hasRestarted = false;
    if (current && ((mayLag && !hasRestarted) || operator.version === current.operator.version)) return;
    await level.team.phase("coarse", async () => {
      const nodes = nodesFor(crew, level.spec, "fine", level.size);
      const matrix = await fineMatrix(operator, nodes, crew.store);
      this.floating ??= await this.floatingVectors();
      for (const { indicator } of this.floating) pin(matrix, (await level.valuesOf(indicator)).indexOf(1));
      const guide = await fineCouplings(operator, crew.store);
      const hierarchy = await buildHierarchy(crew, { matrix, guide, parts: level.parts, nodes }, level.spec);
      this.current = { operator, matrix, hierarchy };
      if (this.stubborn) await this.findStubbornRows();
    });
  }

  async solve(x: Vector, residual: Vector): Promise<Verdict> {
    const { level, floating = [] } = this;
    await level.team.phase("local", async () => {
      const pairs = floating.map(({ indicator }) => [indicator, residual] as const);
      const strengths =
        pairs.length > 0 ? (await level.algebra([], pairs)).map((net, k) => net / floating[k].measure) : [];
      const loads = floating.map(({ load }, k) => [-strengths[k], load] as const);
      const right = loads.length > 0 ? await level.set(level.vector(), [1, residual], ...loads) : residual;
      await this.addMapped(x, right, (from, to) => this.cycle(0, from, to));
      if (right !== residual) right.clear();
      const sources = floating.map(({ mode }, k) => ({ mode, strength: strengths[k] }));
      x.sources = combineSources([
        [1, x],
        [1, { sources }],
      ]);
    });
    this.sweeps++;
    level.team.reporter.ran("fine", "aggregates");
    return { reason: "converged" };
  }

  restart(): void {
    [this.stubborn, this.hasClimbed, this.hasRestarted] = [undefined, false, true];
  }

  /** From now on it also solves exactly on the rows where it has been failing, if those are few. */
  async climb(): Promise<boolean> {
    if (this.hasClimbed) return false;
    this.hasClimbed = true;
    await this.level.team.phase("coarse", () => this.findStubbornRows());
    return this.stubborn !== undefined;
  }

  async addImage(y: Vector, factor: number, operator: Operator, x: Vector): Promise<boolean> {
    const { level, current } = this;
    if (operator.version !== current?.operator.version || this.modes.length > 0) return false;
    await this.addMapped(y, x, (from, to) =>
      this.crew.run("multiplyRows", level.parts, to, 0, to, factor, from, ...current.matrix),
    );
    return true;
  }

  private async findStubbornRows(): Promise<void> {
    const { crew, level } = this;
    const [fine] = (this.current as { hierarchy: Hierarchy }).hierarchy.tiers;
    if (!fine) return;
    const [error, nothing] = ["solution", "right"].map((name) => crew.store.doubles(name, level.size));
    this.stubborn = undefined;
    fillWithNoise(error);
    nothing.fill(0);
    for (let count = 0; count < PROBING_CYCLES; count++) await this.cycle(0, nothing, error, true);
    this.stubborn = StubbornRows.of(fine, error);
    if (this.stubborn) level.team.reporter.ran("local", "direct");
  }

  /** y += what `map` makes of x, in arrays of the store. */
  private async addMapped(
    y: Vector,
    x: Vector,
    map: (from: Float64Array, to: Float64Array) => Promise<unknown>,
  ): Promise<void> {
    const { level, crew } = this;
    const { parts, size } = level;
    const [from, to] = [crew.store.doubles("right", size), crew.store.doubles("solution", size)];
    await crew.copy(parts, await level.valuesOf(x), from);
    await map(from, to);
    await level.addValues(y, (values) => crew.copy(parts, to, values));
  }

  /** Sets `solution` to an approximation of A⁻¹ · `right` on one level, or with `improves` to a better one than it is. */
  private async cycle(depth: number, right: Float64Array, solution: Float64Array, improves = false): Promise<void> {
    const { crew } = this;
    const { tiers, factors } = (this.current as { hierarchy: Hierarchy }).hierarchy;
    if (depth === tiers.length) {
      if (factors) factors.solve(right, solution);
      else solution.fill(0);
      return;
    }
    const { matrix, parts, inverses, prolongation, reach, correctsTwice } = tiers[depth];
    const [smoothed, coarseRight, correction] = [parts, reach.parts, reach.parts].map((of, k) =>
      crew.store.doubles(`level ${depth} vector ${k}`, rowCount(of)),
    );
    const equations = [right, inverses, ...matrix] as const;
    if (improves) await crew.run("relaxRows", parts, smoothed, solution, 1, ...equations);
    else await crew.run("relaxFromZero", parts, smoothed, ...equations);
    const residual = solution;
    const findResidual = (): Promise<unknown> =>
      crew.run("multiplyRows", parts, residual, 1, right, -1, smoothed, ...matrix);
    const settleStubborn = async (): Promise<void> => {
      if (depth > 0 || !this.stubborn) return;
      await findResidual();
      this.stubborn.correct(smoothed, residual);
    };
    await settleStubborn();
    await findResidual();
    await crew.run(
      "restrictRows",
      reach.parts,
      ...spans(reach.runStart),
      reach.runs,
      coarseRight,
      residual,
      ...prolongation,
    );
    await this.cycle(depth + 1, coarseRight, correction);
    if (depth + 1 < tiers.length && correctsTwice) await this.cycle(depth + 1, coarseRight, correction, true);
    await crew.run("multiplyRows", parts, smoothed, 1, smoothed, 1, correction, ...prolongation);
    await settleStubborn();
    await crew.run("relaxRows", parts, solution, smoothed, -1, ...equations);
  }

  private async floatingVectors(): Promise<Floating[]> {
    const { level } = this;
    const found: Floating[] = [];
    for (const mode of this.modes) {
      const indicator = await shift(level.vector(), [mode], [1]);
      const load = await assemble(level, { form: mode.load }, []);
      const [measure] = await level.algebra([], [[indicator, load]]);
      found.push({ mode, indicator, load, measure });
    }
    return found;
  }
}

/** Doubles a diagonal entry. That makes the matrix regular, and changes no solution for a right side that has one. */
function pin([bounds, , values]: Rows, row: number): void {
  values[bounds[2 * row]] *= 2;
}
