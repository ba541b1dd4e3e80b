import type { Vector } from "../domain/level.js";
import { shift } from "../domain/transfer.js";
import { partial } from "../expression/calculus.js";
import { type Jet, jetsOf, sum, variablesOf } from "../expression/scalar.js";
import { asScalar, fieldTensor, grad, inner } from "../expression/tensor.js";
import { tiedLaplacian } from "../physics/ties.js";
import { Direct, ONCE } from "../solvers/direct/direct.js";
import { looseLevels } from "../solvers/levels.js";
import type { Operator } from "../solvers/operator.js";
import type { Solver, Stop } from "../solvers/solver.js";
import { System } from "../solvers/system.js";

// States from which Newton's method can start, where zero is none: 0 K, say, or cells that a displacement turns inside out.

export function isFlow({ level, forms }: System): boolean {
  return forms.hasLaggedTerms && level.spec.fields.some(({ multiplier }) => multiplier);
}

/** What the terms of the highest order read of the solution. */
function readByDiffusion({ forms }: System): Jet[] {
  const coefficients = forms.jacobian("newton").cell.integrands.flatMap((integrand) =>
    jetsOf(integrand, "test").flatMap((test) => {
      const flux = partial(integrand, test);
      const slopes = jetsOf(flux, "trial").filter(({ jet }) => jet.derivative.length * test.jet.derivative.length > 0);
      return slopes.map((trial) => partial(flux, trial));
    }),
  );
  return variablesOf(coefficients).flatMap(({ jet }) => (jet?.role === "value" ? jet : []));
}

function isQuasilinear(system: System): boolean {
  return readByDiffusion(system).length > 0;
}

export function stiffensWithSlope(system: System): boolean {
  return readByDiffusion(system).some(({ derivative }) => derivative.length > 0);
}

/** Whether only nonlinear terms fix the level of some field. */
async function floatsAtZero(system: System): Promise<boolean> {
  const zero = system.level.vector();
  return (await looseLevels(system.damped(0).linearise(zero, "stokes"), 0)).length > 0;
}

/** The linear part of a problem means nothing where the diffusion depends on the solution, or only nonlinear terms fix the level. */
export async function hasSoundLinearPart(system: System): Promise<boolean> {
  return isFlow(system) || (!isQuasilinear(system) && !(await floatsAtZero(system)));
}

/** The lengths that are tried along a direction span any system of units. */
const [LEAST_LENGTH, MOST_LENGTH, GROWTH] = [1e-18, 1e18, 16];
const BISECTIONS = 8;

/** The first length, forwards or else backwards, at which `f` changes its sign. Where `f` is undefined, it backs off. */
async function firstRoot(f: (length: number) => Promise<number>): Promise<number | undefined> {
  for (const sign of [1, -1]) {
    let [low, atLow] = [0, Number.NaN];
    for (let high = sign * LEAST_LENGTH; Math.abs(high) <= MOST_LENGTH; high *= GROWTH) {
      let atHigh = await f(high);
      for (let k = 0; k < BISECTIONS && Number.isFinite(atLow) && !(atLow * atHigh > 0); k++) {
        const middle = sign * Math.sqrt(low * high);
        const atMiddle = await f(middle);
        if (atLow * atMiddle > 0) low = middle;
        else [high, atHigh] = [middle, atMiddle];
      }
      if (Number.isFinite(atLow) && !(atLow * atHigh > 0)) {
        if (Number.isFinite(atHigh)) return high;
        break;
      }
      [low, atLow] = [high, atHigh];
    }
  }
  return undefined;
}

/** Moves `u` along a direction until the residual is orthogonal to that, or else by `otherwise`. The direction is freed. */
async function moveAlong(system: System, u: Vector, direction: Vector, otherwise = 0): Promise<void> {
  const { level } = system;
  const trial = level.vector();
  const length = await firstRoot(async (by) => {
    const defect = await system.defect(await level.set(trial, [1, u], [by, direction]));
    const [along] = await level.algebra([], [[defect, direction]]);
    defect.clear();
    return Number.isFinite(along) ? along : Number.NaN;
  });
  await level.add(u, [length ?? otherwise, direction]);
  trial.clear();
  direction.clear();
}

/** How far an iterative solver takes a linear problem whose solution is only a start. */
export const FOR_A_START: Stop = { reduction: 1e-5 };

/** Laplace's equation for every field, under the problem's Dirichlet conditions. */
export class Harmonic {
  private constructor(
    private readonly system: System,
    private readonly solver: Solver,
    private readonly stop: Stop,
    /** The smoothest state that has the Dirichlet values. */
    readonly extension: Vector,
  ) {}

  /** By a direct solver, unless `solverFor` gives another. */
  static async of(system: System, solverFor?: (laplacian: Operator) => Promise<Solver>): Promise<Harmonic> {
    const { level, problem } = system;
    const terms = level.spec.fields.map(({ name, components, multiplier }) => {
      const pair = (["value", "test"] as const).map((role) => fieldTensor(name, components, role));
      const [a, b] = multiplier ? pair : pair.map((one) => grad(one, level.spec.dimension));
      return asScalar(inner(a, b));
    });
    const primal = level.spec.fields.filter(({ multiplier }) => !multiplier);
    const laplace = System.of(level, { ...problem, residual: tiedLaplacian(level.mesh, sum(terms), primal) });
    const extension = await laplace.start();
    const [defect, laplacian] = [await laplace.defect(extension), laplace.linearise(extension)];
    const [solver, stop] = solverFor ? [await solverFor(laplacian), FOR_A_START] : [new Direct(level), ONCE];
    await solver.setUp(laplacian);
    await solver.solve(extension, defect, stop);
    defect.clear();
    extension.sources = [];
    return new Harmonic(system, solver, stop, extension);
  }

  /** The extension, with each field that it leaves open at the level where its sources and losses balance. */
  async start(): Promise<Vector> {
    const { system, solver } = this;
    const u = await system.level.copy(this.extension);
    const isDefined = Number.isFinite(await system.defectNorm(u));
    const lift = isDefined ? 0 : 1;
    if (!isDefined && solver.modes.length > 0)
      await shift(
        u,
        solver.modes,
        solver.modes.map(() => lift),
      );
    for (const mode of solver.modes) {
      await shift(u, [mode], [-lift]);
      await moveAlong(system, u, await shift(system.level.vector(), [mode], [1]), lift);
    }
    if (u.level.spec.fields.length === 1 && isQuasilinear(system)) await this.load(u);
    return u;
  }

  /** Adds the shape that the loads would give under Laplace's equation, as large as the true one has it. A flat state may have no stiffness. */
  async load(u: Vector): Promise<void> {
    const { system, solver } = this;
    const [defect, direction] = [await system.defect(u), system.level.vector()];
    const size = await system.level.norm(defect);
    if (size > 0 && size < Infinity) {
      await solver.solve(direction, defect, this.stop);
      direction.sources = [];
      const [length] = await system.level.sizesByField(direction);
      if (length > 0) await moveAlong(system, u, await system.level.set(defect, [1 / length, direction]));
    }
    direction.clear();
    defect.clear();
  }
}
