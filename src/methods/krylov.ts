import type { Field } from "../fem/space.js";
import type { Update } from "../parallel/tasks/vectors.js";
import type { Residual, Run } from "./run.js";
import type { Direction } from "./sweeper.js";

/** Past directions may take this much memory. It is fixed, so that every machine computes the same iterates. */
const HISTORY_BYTES = 2 ** 31;
const [MIN_HISTORY, MAX_HISTORY] = [4, 60];

export interface KrylovStep {
  /** The solution has changed by `length` times `change`. */
  readonly change: Field;
  readonly length: number;
  readonly residualNorm: number;
}

/**
 * The generalised conjugate residual method. It gives the iterates of flexible GMRES, but has the solution and its
 * latest change at hand after every step, and may forget its oldest directions.
 */
export class ConjugateResiduals {
  private readonly history: (Direction & { readonly square: number })[] = [];
  private readonly capacity: number;

  /** `solution`, its `residual` and the `sources` taken out of that are all updated in place. */
  constructor(
    private readonly run: Run,
    private readonly solution: Field,
    private readonly residual: Residual,
    private readonly sources: number[],
  ) {
    this.capacity = Math.max(
      MIN_HISTORY,
      Math.min(MAX_HISTORY, Math.floor(HISTORY_BYTES / (2 * solution.values.byteLength))),
    );
  }

  /** Takes a whole direction, unscaled, and does not remember it. */
  async take(direction: Direction): Promise<number> {
    const residualNorm = await this.advance(direction, 1);
    this.release(direction);
    return residualNorm;
  }

  /** Minimises the residual over a new direction and the remembered ones. */
  async minimise(direction: Direction): Promise<KrylovStep> {
    const { scheduler } = this.run;
    const { history } = this;
    const image = direction.image.fine.values;
    const overlaps = await scheduler.algebra({ dots: history.map((past) => [image, past.image.fine.values]) });
    const factors = history.map(({ square }, k) => (square > 0 ? -overlaps[k] / square : 0));
    const parts = [
      (d: Direction): Field => d.image.fine,
      (d: Direction): Field => d.image.coarse,
      (d: Direction): Field => d.change,
    ];
    const updates = parts.map(
      (part): Update => ({
        target: part(direction).values,
        terms: history.map((past, k) => [factors[k], part(past).values]),
      }),
    );
    const [square, along] = await scheduler.algebra({
      updates,
      dots: [
        [image, image],
        [image, this.residual.fine.values],
      ],
    });
    history.forEach((past, k) => {
      for (const [mode, source] of past.sources.entries()) direction.sources[mode] += factors[k] * source;
    });

    const length = square > 0 ? along / square : 0;
    const residualNorm = await this.advance(direction, length);
    history.push({ ...direction, square });
    if (history.length > this.capacity) this.release(history.shift() as Direction);
    return { change: direction.change, length, residualNorm };
  }

  close(): void {
    for (const direction of this.history.splice(0)) this.release(direction);
  }

  private async advance({ change, image, sources }: Direction, length: number): Promise<number> {
    const { fine, coarse } = this.residual;
    for (const [mode, source] of sources.entries()) this.sources[mode] += length * source;
    const [square] = await this.run.scheduler.algebra({
      updates: [
        { target: this.solution.values, terms: [[length, change.values]] },
        { target: fine.values, terms: [[-length, image.fine.values]] },
        { target: coarse.values, terms: [[-length, image.coarse.values]] },
      ],
      dots: [[fine.values, fine.values]],
    });
    return Math.sqrt(square);
  }

  private release({ change, image }: Direction): void {
    this.run.scheduler.release(change, image.fine, image.coarse);
  }
}
