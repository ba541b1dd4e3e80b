interface Claim {
  readonly most: number;
  grant(count: number): void;
}

/** A number of places, such as cores, that go to those who wait in the order of their coming. */
export class Seats {
  private readonly waiting: Claim[] = [];

  constructor(private free: number) {}

  /** Runs `work` with up to `most` of them: an even share of those that are free, among all who wait. */
  async use<T>(most: number, signal: AbortSignal, work: (count: number) => Promise<T>): Promise<T> {
    const count = await this.claim(most, signal);
    try {
      signal.throwIfAborted();
      return await work(count);
    } finally {
      this.free += count;
      this.deal();
    }
  }

  private claim(most: number, signal: AbortSignal): Promise<number> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const withdraw = (): void => {
        this.waiting.splice(this.waiting.indexOf(claim), 1);
        reject(signal.reason);
      };
      const grant = (count: number): void => {
        signal.removeEventListener("abort", withdraw);
        resolve(count);
      };
      const claim = { most, grant };
      signal.addEventListener("abort", withdraw);
      this.waiting.push(claim);
      // Claims that are made together share.
      queueMicrotask(() => this.deal());
    });
  }

  private deal(): void {
    while (this.free > 0 && this.waiting.length > 0) {
      const share = Math.max(1, Math.floor(this.free / this.waiting.length));
      const { most, grant } = this.waiting.shift() as Claim;
      this.free -= Math.min(most, share);
      grant(Math.min(most, share));
    }
  }
}
