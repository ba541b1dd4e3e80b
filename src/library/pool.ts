import { usableCores } from "../runtime/cores.js";
import { InputError } from "../support/errors.js";
import { Seats } from "../support/seats.js";
import { Standby } from "../support/standby.js";
import { Coordinator, type Watch } from "./coordinator.js";
import type { Answer, Order } from "./order.js";

/** Threads that many solves share, with the kernels that they have compiled. An idle pool does not keep a program alive. */
export interface Pool {
  /** Waits for the solves that have been given to it, and ends the threads. */
  close(): Promise<void>;
}

export class SharedThreads implements Pool {
  private readonly cores: Seats;
  private readonly coordinators = new Standby(() => new Coordinator());
  private readonly unfinished = new Set<Promise<Answer>>();
  private isClosed = false;

  constructor(private readonly workers: number) {
    this.cores = new Seats(workers);
  }

  solve(order: Order, most: number | undefined, watch: Watch): Promise<Answer> {
    if (this.isClosed) throw new InputError("the pool is closed");
    const answer = this.cores.use(most ?? this.workers, watch.signal, (workers) =>
      this.coordinators.use((coordinator) => coordinator.solve({ order, workers, keepsThreads: true }, watch)),
    );
    this.unfinished.add(answer);
    return answer.finally(() => this.unfinished.delete(answer));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.allSettled(this.unfinished);
    await this.coordinators.close();
  }
}

/** Even without a pool, a solve that follows another so soon finds its coordinator warm. */
const LINGERING_SECONDS = 1;
/** However few the cores, so many solves may run at once, lest a short one wait for long ones. */
const LEAST_AT_ONCE = 4;

const lingering = new Standby(() => new Coordinator(), LINGERING_SECONDS);
let turns: Seats | undefined;

/** On threads of its own. */
export function solveWithoutPool(order: Order, workers: number | undefined, watch: Watch): Promise<Answer> {
  turns ??= new Seats(Math.max(LEAST_AT_ONCE, usableCores()));
  return turns.use(1, watch.signal, () =>
    lingering.use((coordinator) => coordinator.solve({ order, workers, keepsThreads: false }, watch)),
  );
}
