/** A thread or a process that does one thing at a time. */
export interface Reusable {
  /** Set once it has ended, or is ending. */
  readonly isGone: boolean;
  close(): Promise<void>;
}

/** Keeps threads or processes between two uses, with all that they have compiled. */
export class Standby<One extends Reusable> {
  /** The latest last, each with the timer that ends it. */
  private readonly idle: { one: One; timer?: NodeJS.Timeout }[] = [];

  /** One that has been idle for so many `seconds` is closed. */
  constructor(
    private readonly start: () => One,
    private readonly seconds = Infinity,
  ) {}

  async use<T>(work: (one: One) => Promise<T>): Promise<T> {
    const one = this.take();
    try {
      return await work(one);
    } finally {
      if (!one.isGone) this.keep(one);
    }
  }

  /** Ends those that are idle. */
  async close(): Promise<void> {
    for (const { timer } of this.idle) clearTimeout(timer);
    await Promise.all(this.idle.splice(0).map(({ one }) => one.close()));
  }

  private take(): One {
    for (let kept = this.idle.pop(); kept; kept = this.idle.pop()) {
      clearTimeout(kept.timer);
      if (!kept.one.isGone) return kept.one;
    }
    return this.start();
  }

  private keep(one: One): void {
    const dismiss = (): void => {
      this.idle.splice(this.idle.indexOf(kept), 1);
      void one.close();
    };
    const kept = { one, timer: this.seconds < Infinity ? setTimeout(dismiss, 1000 * this.seconds).unref() : undefined };
    this.idle.push(kept);
  }
}
