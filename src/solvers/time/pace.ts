/** What a config says of the steps. */
export interface Span {
  readonly end: number;
  readonly step: number;
  readonly tolerance?: number;
  readonly maxStep?: number;
}

/** A step to try, and the time at its end. */
export interface Stride {
  readonly step: number;
  readonly time: number;
}

/** A step's local error over the tolerance, and the power of the step that it goes with. */
export interface LocalError {
  readonly excess: number;
  readonly power: number;
}

/** A solution that `jumps` is kept, but the states before it say nothing of those to come. */
type Ruling = "kept" | "jumps" | "again" | "lost";

/** Chooses the steps. All that it remembers is in `state`, which is plain data. */
export interface Pace {
  readonly state: Readonly<Record<string, number>>;
  /** Undefined at the end. */
  next(): Stride | undefined;
  /** For that step, if it was solved. */
  solved(error: () => Promise<LocalError>): Promise<Ruling>;
  failed(): Ruling;
}

/** A step that fails is halved down to this share of it. */
const LEAST_SHARE = 2 ** -20;
/** It doubles again after so many successes. */
const SUCCESSES = 2;

/** The number of equal steps. Rounding in the quotient must not add one. */
export function stepCount({ end, step }: Span): number {
  return Math.max(1, Math.ceil((end / step) * (1 - 1e-12)));
}

/** Equal steps. Shorter ones are their halves, so the run always comes back to the same times. */
class EvenPace implements Pace {
  private readonly count: number;

  constructor(
    private readonly span: Span,
    /** `done` and `share` count whole steps. */
    public state: Pace["state"] = { done: 0, share: 1, successes: 0 },
  ) {
    this.count = stepCount(span);
  }

  next(): Stride | undefined {
    const [{ done, share }, { end }, count] = [this.state, this.span, this.count];
    if (done >= count) return undefined;
    // Fifteen digits give 0.3 for three steps of 0.1.
    const time = done + share === count ? end : Number(((end * (done + share)) / count).toPrecision(15));
    return { step: (share * end) / count, time };
  }

  async solved(): Promise<Ruling> {
    const { share } = this.state;
    const [done, successes] = [this.state.done + share, this.state.successes + 1];
    const doubles = share < 1 && successes >= SUCCESSES && done % (2 * share) === 0;
    this.state = doubles ? { done, share: 2 * share, successes: 0 } : { done, share, successes };
    return "kept";
  }

  failed(): Ruling {
    const { done, share } = this.state;
    this.state = { done, share: share / 2, successes: 0 };
    return share > LEAST_SHARE ? "again" : "lost";
  }
}

/** The next step aims at this share of the one that would just meet the tolerance. */
const SAFETY = 0.8;
/** BDF2 is stable while a step is less than 1 + √2 times the last. A small change is not worth a new matrix. */
const [MOST_GROWTH, LEAST_GROWTH, MOST_SHRINKAGE] = [2, 1.25, 0.1];
/** Without `maxStep`, a run takes at least so many steps, lest one pass over a pulse in the data. */
const LEAST_STEPS = 50;
/** The shortest step, as shares of the first one tried and of the time so far. What changes faster counts as a jump. */
const [LEAST_OF_FIRST, LEAST_OF_TIME] = [1e-6, 1e-10];
/** More jumps in a row than this are a solution that blows up. */
const MAX_JUMPS = 4;

/** Steps whose local errors meet a tolerance. */
class ControlledPace implements Pace {
  private readonly longest: number;

  constructor(
    private readonly span: Span,
    public state: Pace["state"] = { time: 0, step: span.step, jumps: 0 },
  ) {
    this.longest = span.maxStep ?? Math.max(span.step, span.end / LEAST_STEPS);
  }

  private get shortest(): number {
    return Math.max(LEAST_OF_FIRST * Math.min(this.span.step, this.longest), LEAST_OF_TIME * this.state.time);
  }

  next(): Stride | undefined {
    const [{ time }, { end }] = [this.state, this.span];
    const [wanted, left] = [Math.min(this.longest, Math.max(this.shortest, this.state.step)), end - time];
    if (left <= 0) return undefined;
    // Rounding in the times must not leave a sliver of a step.
    if (left <= wanted * (1 + 1e-9)) return { step: left, time: end };
    const step = Math.min(wanted, left / 2);
    return { step, time: time + step };
  }

  async solved(error: () => Promise<LocalError>): Promise<Ruling> {
    const [{ step, time }, { excess, power }] = [this.next() as Stride, await error()];
    const factor = Math.max(MOST_SHRINKAGE, Math.min(MOST_GROWTH, SAFETY * excess ** (-1 / power)));
    if (excess <= 1) {
      const isWorthIt = factor >= LEAST_GROWTH || factor < (1 + SAFETY) / 2;
      this.state = { time, step: isWorthIt ? factor * step : step, jumps: 0 };
      return "kept";
    }
    if (this.shorten(factor || MOST_SHRINKAGE)) return "again";
    if (this.state.jumps === MAX_JUMPS) return "lost";
    this.state = { time, step, jumps: this.state.jumps + 1 };
    return "jumps";
  }

  failed(): Ruling {
    return this.shorten(1 / 4) ? "again" : "lost";
  }

  /** Returns whether there is a shorter step. */
  private shorten(factor: number): boolean {
    const { step } = this.next() as Stride;
    this.state = { ...this.state, step: factor * step };
    return step > this.shortest * (1 + 1e-9);
  }
}

/** With a `state`, it goes on from there. */
export function paceOf(span: Span, state?: Pace["state"]): Pace {
  return span.tolerance === undefined ? new EvenPace(span, state) : new ControlledPace(span, state);
}
