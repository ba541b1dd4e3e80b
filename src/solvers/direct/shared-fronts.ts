import { HEAP_MARGIN } from "../../kernels/dense.js";
import { CANDIDATES, DONE } from "../../kernels/front.js";
import { type Elimination, NEGLIGIBLE } from "../../linalg/elimination.js";
import type { Team } from "../../runtime/team.js";
import { indices } from "../../support/arrays.js";
import { Crew } from "../crew.js";
import { borderOf } from "./pieces.js";
import { assembleFrontTask, type Eliminated, type Front, type Order, unloadFrontTask, unloadingOf } from "./tasks.js";

/** A smaller front is done by one thread before its panels could be shared out. */
const LEAST_SIZE = 400;
/** An update packs the panel once for so many columns at least. A multiple of four keeps the bits of one thread. */
const LEAST_COLUMNS = 64;
const STRETCHES_PER_THREAD = 3;
/** Tiles reach a little past the end of a column, which must not be where another thread's starts. */
const GAP = 4;

function sizesOf({ analysis }: Elimination, { piece: { last }, children }: Order): { size: number; summed: number } {
  const summed = children.reduce(
    (count, { delayed }) => count + delayed,
    analysis.frontStart[last + 1] - analysis.frontStart[last],
  );
  return { summed, size: summed + borderOf(analysis, last).length };
}

/** Near the root, the fronts are fewer than the threads. The coordinator finds each panel, and all threads apply it. */
export class SharedFronts {
  private crew?: Crew;

  constructor(private readonly team: Team) {}

  /** Either way gives the same bits, so this may depend on the workers. */
  suit(whole: Elimination, orders: readonly Order[]): boolean {
    const { threads } = this.team;
    const isLarge = (order: Order): boolean =>
      order.piece.first === order.piece.last && sizesOf(whole, order).size >= LEAST_SIZE;
    return threads > 1 && orders.length <= threads && orders.every(isLarge);
  }

  async eliminate(whole: Elimination, orders: readonly Order[]): Promise<Eliminated[]> {
    const { team } = this;
    this.crew ??= new Crew(team);
    const { store } = this.crew;
    const fronts = orders.map((order, k): Front => {
      const { size, summed } = sizesOf(whole, order);
      const stride = size + GAP;
      const [values, labels] = [
        store.doubles(`front ${k}`, stride * (size + 1)),
        store.integers(`labels ${k}`, 2 * size),
      ];
      return { values, labels, stride, summed };
    });
    const ranks = await team.run({ task: assembleFrontTask, input: { whole, orders, fronts }, count: orders.length });
    const results: Eliminated[] = [];
    for (const [k, front] of fronts.entries()) {
      const pivots = await this.factor(this.crew, front, whole.negligible ?? NEGLIGIBLE);
      const unloading = unloadingOf(front, pivots, ranks[k], orders[k]);
      const count = STRETCHES_PER_THREAD * team.threads;
      await team.run({ task: unloadFrontTask, input: { ...unloading, count }, count });
      results.push({ factors: unloading.factors, remainder: unloading.remainder });
    }
    return results;
  }

  /** Returns the number of pivots. */
  private async factor(crew: Crew, { values, labels, stride, summed }: Front, negligible: number): Promise<number> {
    const size = labels.length / 2;
    const progress = crew.table("progress", [0, summed]);
    const [ownRoom, rooms] = [crew.store.doubles("panel", HEAP_MARGIN), crew.room("doubles", "panels", HEAP_MARGIN)];
    while (progress[DONE] < progress[CANDIDATES]) {
      const first = progress[DONE];
      await crew.runHere("factorPanel", progress, values, ownRoom, 0, stride, size, summed, labels, 0, negligible);
      const done = progress[DONE];
      const width = Math.max(
        LEAST_COLUMNS,
        4 * Math.ceil((size - done) / (4 * STRETCHES_PER_THREAD * this.team.threads)),
      );
      const parts = indices(Math.ceil((size - done) / width) + 1).map((k) => Math.min(size, done + k * width));
      if (done < size) await crew.run("updateColumns", parts, values, rooms, 0, stride, size, first, done);
    }
    return progress[DONE];
  }
}
