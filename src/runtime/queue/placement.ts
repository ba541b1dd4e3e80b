import { remember } from "../../support/arrays.js";

/** By task index, the thread whose cache serves it. */
export type Holders = (number | undefined)[];

/** Lets threads that have joined get their share: nobody keeps more than an even one. */
export function evenOut(holders: Holders, threads: number): void {
  const held = new Map<number, number>();
  holders.forEach((thread, index) => {
    if (thread === undefined) return;
    held.set(thread, (held.get(thread) ?? 0) + 1);
    if ((held.get(thread) as number) > Math.ceil(holders.length / threads)) holders[index] = undefined;
  });
}

/** The tasks of a batch that are yet to be sent, under the rule of the thread pool: its own first, then nobody's. */
export class Backlog {
  private readonly byHolder = new Map<number | undefined, number[]>();
  private readonly unheld = remember(this.byHolder, undefined, () => []);

  constructor(private readonly holders: Holders) {
    for (const [index, holder] of holders.entries()) remember(this.byHolder, holder, () => []).push(index);
  }

  /** Up to `most` tasks, which the thread holds from now on. */
  take(thread: number, most: number): number[] {
    const own = this.byHolder.get(thread);
    const indices = (own?.length ? own : this.unheld).splice(0, most);
    for (const index of indices) this.holders[index] = thread;
    return indices;
  }

  putBack(indices: readonly number[]): void {
    for (const index of indices) this.unheld.push(index);
  }

  /** Frees the tasks of all other threads. */
  keepOnly(threads: ReadonlySet<number>): void {
    for (const [holder, indices] of this.byHolder)
      if (holder !== undefined && !threads.has(holder)) this.putBack(indices.splice(0));
  }
}
