import type { Mode, Vector } from "../domain/vector.js";
import type { Operator } from "./operator.js";
import { addImage } from "./operator.js";
import type { Solver, Stop, Verdict } from "./solver.js";
import { NotFiniteError } from "./solver.js";

/** How far an iterative local solver goes in a first sweep, whose correction is `refine` times the discretisation error, and in later ones. */
const FIRST_REDUCTION = 0.1;
const LATER_REDUCTION = 0.2;
/** As long as each correction shrinks the residual this much, it is taken whole, which saves memory and passes. */
const FAST_RATE = 0.15;
/** The steps over which a residual must halve, or else count as stagnant. */
const PATIENCE = 80;

/** A correction, its image under the operator, and the square of that. */
interface Direction {
  readonly change: Vector;
  readonly image: Vector;
  readonly square: number;
}

function forget({ change, image }: Direction): void {
  change.clear();
  image.clear();
}

/**
 * The generalised conjugate residual method. It gives the iterates of flexible GMRES, but has the solution and its
 * latest change at hand after every step, and may forget its oldest directions.
 */
export class Krylov implements Solver {
  private operator?: Operator;
  private products = 0;

  /** It remembers at most `history` directions, of two vectors each. */
  constructor(
    private readonly preconditioner: Solver,
    private readonly history: number,
  ) {}

  get modes(): readonly Mode[] {
    return this.preconditioner.modes;
  }

  get sweeps(): number {
    return this.preconditioner.sweeps;
  }

  setUp(operator: Operator, mayLag?: boolean): Promise<void> {
    if (operator.version !== this.operator?.version) this.products = 0;
    this.operator = operator;
    return this.preconditioner.setUp(operator, mayLag);
  }

  async solve(x: Vector, given: Vector, stop: Stop): Promise<Verdict> {
    const { level } = given;
    const { team } = level;
    const residual = stop.updatesResidual ? given : await level.copy(given);
    const past: Direction[] = [];
    const norms = [await team.phase("krylov", () => level.norm(residual))];
    const target = Math.max(stop.reduction * norms[0], stop.residualNorm ?? 0);
    let isWhole = stop.isRough === true;
    try {
      for (;;) {
        const residualNorm = norms[norms.length - 1];
        if (!Number.isFinite(residualNorm)) throw new NotFiniteError();
        if (residualNorm <= target) return { reason: "converged", residualNorm };
        if (this.sweeps >= (stop.maxSweeps ?? Infinity)) return { reason: "out of sweeps", residualNorm };
        if (residualNorm > (norms.at(-PATIENCE) ?? Infinity) / 2) return { reason: "stagnated", residualNorm };
        for (const direction of past.splice(0, past.length - this.history)) forget(direction);

        const isFirst = stop.isRough && norms.length === 1;
        isWhole &&= norms.length <= 2 || residualNorm <= FAST_RATE * norms[norms.length - 2];
        const change = level.vector();
        await this.preconditioner.solve(change, residual, { reduction: isFirst ? FIRST_REDUCTION : LATER_REDUCTION });
        const { length, norm } = await team.phase("krylov", () =>
          isWhole ? this.takeWhole(change, x, residual) : this.minimise(change, past, x, residual),
        );
        norms.push(norm);
        team.reporter.ran("fine", "krylov");
        team.reporter.step("sweep", { sweep: this.sweeps, residual: norm });
        const step = { change, length, rate: norm / residualNorm };
        const isEnough = !isFirst && Number.isFinite(norm) && (await team.phase("krylov", () => stop.isEnough?.(step)));
        if (isWhole) change.clear();
        if (isEnough) return { reason: "converged", residualNorm: norm };
      }
    } finally {
      for (const direction of past) forget(direction);
      if (residual !== given) residual.clear();
    }
  }

  private async takeWhole(change: Vector, x: Vector, residual: Vector): Promise<{ length: number; norm: number }> {
    await addImage(residual, -1, this.operator as Operator, change, this.products++);
    const [square] = await x.level.algebra([{ target: x, terms: [[1, change]] }], [[residual, residual]]);
    return { length: 1, norm: Math.sqrt(square) };
  }

  /** Minimises the residual over a new direction and the remembered ones. */
  private async minimise(
    change: Vector,
    past: Direction[],
    x: Vector,
    residual: Vector,
  ): Promise<{ length: number; norm: number }> {
    const { level } = residual;
    const image = await addImage(level.vector(), 1, this.operator as Operator, change, this.products++);
    const overlaps =
      past.length > 0
        ? await level.algebra(
            [],
            past.map((other) => [image, other.image]),
          )
        : [];
    const factors = past.map(({ square }, k) => (square > 0 ? -overlaps[k] / square : 0));
    const orthogonalisation = [
      { target: image, terms: past.map((other, k) => [factors[k], other.image] as const) },
      { target: change, terms: past.map((other, k) => [factors[k], other.change] as const) },
    ];
    const [square, along] = await level.algebra(past.length > 0 ? orthogonalisation : [], [
      [image, image],
      [image, residual],
    ]);
    const length = square > 0 ? along / square : square * 0;
    const [left] = await level.algebra(
      [
        { target: x, terms: [[length, change]] },
        { target: residual, terms: [[-length, image]] },
      ],
      [[residual, residual]],
    );
    past.push({ change, image, square });
    return { length, norm: Math.sqrt(left) };
  }
}
