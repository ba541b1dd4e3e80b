import { CANDIDATES, DONE } from "../../kernels/front.js";
import { HEAP_MARGIN } from "../../kernels/panel.js";
import { type Elimination, NEGLIGIBLE } from "../../linalg/elimination.js";
import type { Team } from "../../runtime/team.js";
import { indices, sharedInt32 } from "../../support/arrays.js";
import { Crew } from "../crew.js";
import { assembleFrontTask, type Front, outlineOf } from "./front-assembly.js";
import { type Eliminated, type Order, unloadFrontTask, unloadingOf } from "./tasks.js";

/** A smaller front is done by one thread before its panels could be shared out. */
const LEAST_SIZE = 400;
/** From this size on, the memory that each thread would need for a front of its own costs more than sharing does. */
const LEAST_SIZE_OF_MANY = 1500;
/** An update packs the panel once for so many columns at least. A multiple of four keeps the bits of one thread. */
const LEAST_COLUMNS = 64;
/** With more fronts than this, a thread's own memory serves so many that it pays. */
const MAX_FRONTS_PER_THREAD = 4;
/** More than one, so that a thread that is early can take over from one that is late. */
const STRETCHES_PER_THREAD = 3;
/** Tiles reach a little past the end of a column, which must not be where another thread's starts. */
const GAP = 4;

function sizeOf({ frontStart, borderStart }: Elimination["analysis"], front: number): number {
  return frontStart[front + 1] - frontStart[front] + borderStart[front + 1] - borderStart[front];
}

function largestFront(analysis: Elimination["analysis"]): number {
  return analysis.childCount.reduce((most, _, front) => Math.max(most, sizeOf(analysis, front)), 0);
}

/** Near the root, the fronts are fewer than the threads. The coordinator finds each panel, and all threads apply it. */
export class SharedFronts {
  private crew?: Crew;
  private placeOfRank?: Int32Array;

  constructor(private readonly team: Team) {}

  /** Those of a stage that are best shared. Either way gives the same bits, so this may depend on the workers. */
  suitable(whole: Elimination, orders: readonly Order[]): Order[] {
    const { threads } = this.team;
    const least = orders.length <= threads ? LEAST_SIZE : LEAST_SIZE_OF_MANY;
    const isLarge = ({ piece: { first, last } }: Order): boolean =>
      first === last && sizeOf(whole.analysis, last) >= least;
    return threads > 1 && orders.length <= MAX_FRONTS_PER_THREAD * threads ? orders.filter(isLarge) : [];
  }

  async eliminate(whole: Elimination, orders: readonly Order[]): Promise<Eliminated[]> {
    const { team } = this;
    this.crew ??= new Crew(team);
    const { store } = this.crew;
    this.placeOfRank ??= sharedInt32(whole.analysis.order.length);
    const { placeOfRank } = this;
    const count = STRETCHES_PER_THREAD * team.threads;
    // The memory of one front serves all, unless pivots are delayed.
    const room = largestFront(whole.analysis) ** 2;
    const results: Eliminated[] = [];
    for (const order of orders) {
      const { ranks, labels, summed, children } = outlineOf(whole, order.piece, order.children, placeOfRank);
      const size = labels.length / 2;
      const stride = size + GAP;
      const front = {
        values: store.doubles("front", Math.max(room, stride * (size + 1))),
        labels: this.crew.table("labels", labels),
        stride,
        summed,
      };
      const input = { whole, piece: order.piece, front, children, placeOfRank, count };
      await team.run({ task: assembleFrontTask, input, count });
      const pivots = await this.factor(this.crew, front, whole.negligible ?? NEGLIGIBLE);
      const unloading = unloadingOf(front, pivots, ranks, order);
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
