import type { Analysis } from "../../linalg/analysis.js";
import type { CellwiseMatrix } from "../../linalg/cellwise.js";
import { type Elimination, equilibrate, type Remainder } from "../../linalg/elimination.js";
import { Factors } from "../../linalg/factors.js";
import { withScratch } from "../../linalg/scratch.js";
import { total } from "../../linalg/vector.js";
import type { Task } from "../../runtime/task.js";
import type { Team } from "../../runtime/team.js";
import { sharedFloat64, toSharedInt32 } from "../../support/arrays.js";
import { mapValues } from "../../support/records.js";
import { type Piece, stagesOf, stretchesOf } from "./pieces.js";
import { SharedFronts } from "./shared-fronts.js";
import {
  backTask,
  type Eliminated,
  eliminateTask,
  forwardTask,
  type Order,
  type PieceFactors,
  type Substitution,
} from "./tasks.js";

/**
 * The LU factors of one matrix after another, all of one analysis. The pieces of the tree go to the coordinator's threads,
 * stage by stage. A matrix that is too small for that is factorised in place.
 */
export class PooledFactors {
  /** Unknowns for which no pivot was found. If there are any, the matrix is singular and `solve` sets them to zero. */
  nullity = 0;
  private readonly stages: readonly Piece[][];
  private readonly sharedFronts: SharedFronts;
  private small?: Factors;
  private whole?: Elimination;
  private factors: PieceFactors[][] = [];

  constructor(
    private readonly team: Team,
    readonly analysis: Analysis,
  ) {
    this.stages = stagesOf(analysis);
    this.sharedFronts = new SharedFronts(team);
  }

  /** The matrix must lie in shared memory, with a value for every entry. */
  async factorise(matrix: CellwiseMatrix, pinned: readonly number[] = []): Promise<void> {
    const { team, stages, analysis } = this;
    if (stages.length === 1) {
      this.small = new Factors(matrix, analysis, { pinned, replaced: this.small });
      this.nullity = this.small.nullity;
      return;
    }
    const stretches = stretchesOf(analysis, stages);
    const [, length] = stretches[stages.length - 1][0];
    // Idle threads touch its pages while the matrix is scaled.
    team.reserve(length, 1);
    const [whole, room] = [this.prepare(matrix, pinned), team.take(length)];
    let below: readonly Remainder[] = [];
    for (const [stage, pieces] of stages.entries()) {
      const orders = pieces.map(
        (piece, k): Order => ({
          piece,
          children: piece.children.map((child) => below[child]),
          room: room.subarray(...stretches[stage][k]),
          spares: this.factors[stage]?.[k].slabs ?? [],
        }),
      );
      const results = await this.eliminate(whole, orders);
      this.factors[stage] = results.map(({ factors }) => factors);
      below = results.map(({ remainder }) => remainder);
    }
    team.giveBack(room);
    this.nullity = analysis.order.length - total(this.factors.flat().map(({ pivots }) => pivots));
  }

  /** x = A⁻¹ b on the analysed unknowns, and zero on the others. `x` may be `b`. */
  async solve(b: Float64Array, x: Float64Array): Promise<void> {
    if (this.small) return this.small.solve(b, x);
    const { team } = this;
    const { order } = this.analysis;
    const { scaling } = this.whole as Elimination;
    const [y, solution] = [team.take(order.length), team.take(order.length).fill(0)];
    for (let rank = 0; rank < order.length; rank++) y[rank] = b[order[rank]] * scaling[order[rank]];
    const run = <Result>(task: Task<Substitution, Result>, pieces: readonly PieceFactors[]): Promise<Result[]> =>
      team.run({ task, input: { pieces, y, x: solution }, count: pieces.length, isLocal: pieces.length === 1 });
    for (const pieces of this.factors) {
      for (const [k, changes] of (await run(forwardTask, pieces)).entries()) {
        const { ranks, left } = pieces[k];
        for (let i = 0; i < changes.length; i++) y[ranks[left[i]]] += changes[i];
      }
    }
    for (const pieces of this.factors.toReversed()) await run(backTask, pieces);
    x.fill(0);
    for (let rank = 0; rank < order.length; rank++) x[order[rank]] = solution[rank] * scaling[order[rank]];
    for (const vector of [y, solution]) team.giveBack(vector);
  }

  private async eliminate(whole: Elimination, all: readonly Order[]): Promise<Eliminated[]> {
    const shared = this.sharedFronts.suitable(whole, all);
    const orders = all.filter((order) => !shared.includes(order));
    const alone = await this.team.run({ task: eliminateTask, input: { whole, orders }, count: orders.length });
    const together = shared.length > 0 ? await this.sharedFronts.eliminate(whole, shared) : [];
    return all.map((order) => together[shared.indexOf(order)] ?? alone[orders.indexOf(order)]);
  }

  /** All that the tasks read, in shared memory. */
  private prepare({ map, pattern, values }: CellwiseMatrix, pinned: readonly number[]): Elimination {
    const { bytes: _, ...arrays } = this.analysis;
    const analysis =
      this.whole?.analysis ?? (mapValues<Int32Array, Int32Array>(arrays, toSharedInt32) as typeof arrays);
    const shape = this.whole?.matrix ?? { pattern, map: { ...map, copies: toSharedInt32(map.copies) } };
    const scaling = this.whole?.scaling.fill(0) ?? sharedFloat64(map.size);
    const whole = { matrix: { ...shape, values }, analysis, scaling, pinned };
    withScratch(() => equilibrate(whole));
    this.whole = whole;
    return whole;
  }
}
