import type { Field } from "../fem/space.js";
import { analyse } from "../linalg/analysis.js";
import { densePattern } from "../linalg/block-sum.js";
import { laneMapOf } from "../linalg/cellwise.js";
import { Factors } from "../linalg/factors.js";
import { LANES, laneIndex } from "../linalg/lanes.js";
import { aggregateVertices } from "../mesh/aggregate.js";
import { vertexOf } from "../mesh/mesh.js";
import { cutDirections } from "../mesh/partition.js";
import { cornersOf, entityCount, entityOf, fullMask } from "../mesh/topology.js";
import { asKnown } from "../parallel/subdomain.js";
import { aggregateTask, type PairMatrix } from "../parallel/tasks/aggregate.js";
import { indices } from "../support/arrays.js";
import type { Run } from "./run.js";
import type { LinearSolution } from "./serial-level.js";
import type { CoarseSolver } from "./sweeper.js";

/** An aggregate is at least this many vertices wide, and there are at most so many of them. */
const WIDTH = { 2: 6, 3: 3.5 };
const MAX_AGGREGATES = { 2: 30_000, 3: 8_000 };
/** A scaled pivot below this means a constant that nothing fixes. */
const NEGLIGIBLE_PIVOT = 1e-10;

/** The aggregate of each unknown: that of a vertex of its entity, apart for each component; −1 under a Dirichlet condition. */
function aggregatesOfUnknowns(run: Run, aggregateOfVertex: Int32Array, count: number): Field {
  const {
    mesh,
    fine: { numbering, spec },
    problem,
  } = run;
  const { topology } = mesh;
  const vertexOfEntity = indices(entityCount(topology));
  for (let mask = 3; mask <= fullMask(mesh.dimension); mask++) {
    const corners = cornersOf(mask);
    const isUsed = corners.length > 1 && numbering.perEntity.some((counts) => counts[corners.length - 1] > 0);
    for (let cell = 0; isUsed && cell < topology.cellCount; cell++)
      vertexOfEntity[entityOf(topology, cell, mask)] = vertexOf(mesh, cell, corners[0]);
  }
  const field = run.newField();
  numbering.perEntity.forEach((counts, c) => {
    for (let k = 0; k <= spec.dimension; k++) {
      for (let entity = topology.entityStart[k]; counts[k] > 0 && entity < topology.entityStart[k + 1]; entity++) {
        field.values[numbering.first(c, k, entity)] =
          problem.constraints.conditionOfEntity[c][entity] >= 0
            ? -1
            : c * count + aggregateOfVertex[vertexOfEntity[entity]];
      }
    }
  });
  return field;
}

/** Factorises a sum of pair matrices. `positions` has a point for each aggregate of one component. */
function factorise(shares: readonly PairMatrix[], size: number, positions: Float64Array, dimension: number): Factors {
  const pairs = new Int32Array(shares.reduce((length, share) => length + share.pairs.length, 0));
  const values = new Float64Array(Math.ceil(pairs.length / 2 / LANES) * LANES * 4);
  let first = 0;
  for (const share of shares) {
    pairs.set(share.pairs, 2 * first);
    for (let k = 0; k < share.values.length; k++) values[laneIndex(first + (k >> 2), k & 3, 4)] = share.values[k];
    first += share.pairs.length / 2;
  }
  const directions = cutDirections(dimension);
  const spans = new Float64Array(2 * directions.length * size).map((_, k) => (k % 2 === 0 ? Infinity : -Infinity));
  const isUsed = new Uint8Array(size);
  directions.forEach((direction, d) => {
    for (let k = 0; k < pairs.length; k++) {
      let height = 0;
      for (let axis = 0; axis < dimension; axis++) {
        height +=
          direction[axis] *
          (positions[(pairs[k] * dimension + axis) % positions.length] +
            positions[(pairs[k ^ 1] * dimension + axis) % positions.length]);
      }
      const at = 2 * (d * size + pairs[k]);
      spans[at] = Math.min(spans[at], height);
      spans[at + 1] = Math.max(spans[at + 1], height);
      isUsed[pairs[k]] = 1;
    }
  });
  const map = laneMapOf(pairs, 2, size);
  const matrix = { map, pattern: densePattern(2), values };
  return new Factors(
    matrix,
    analyse(
      map,
      matrix.pattern,
      indices(size).filter((i) => isUsed[i] === 1),
      spans,
    ),
    { negligible: NEGLIGIBLE_PIVOT },
  );
}

/** A coarse correction for a mesh that is not refined: constants on aggregates of vertices. */
export class AggregateCorrection implements CoarseSolver {
  private constructor(
    private readonly aggregateOf: Float64Array,
    private readonly size: number,
    private readonly factors: Factors,
    /** Steps have more energy than the slope that they stand for, by about their width; this makes up for it (Braess). */
    private readonly boost: number,
  ) {}

  /** Undefined if the solution is determined only up to a constant. */
  static async of(run: Run): Promise<AggregateCorrection | undefined> {
    const { mesh, fine, scheduler, blocks } = run;
    const { dimension, coordinates } = mesh;
    const vertices = coordinates.length / dimension;
    const members = Math.ceil(
      Math.max(WIDTH[dimension as 2 | 3] ** dimension, vertices / MAX_AGGREGATES[dimension as 2 | 3]),
    );
    const { aggregateOfVertex, count } = aggregateVertices(mesh, members);
    const positions = new Float64Array(count * dimension);
    for (let k = 0; k < coordinates.length; k++)
      positions[aggregateOfVertex[(k / dimension) | 0] * dimension + (k % dimension)] = coordinates[k];

    const aggregates = aggregatesOfUnknowns(run, aggregateOfVertex, count);
    const size = count * fine.numbering.perEntity.length;
    const shares = await scheduler.map(
      aggregateTask,
      blocks,
      { form: fine.jacobian("newton"), count: size },
      { inputs: { aggregates, ...asKnown(fine.known) } },
    );
    const factors = factorise(shares, size, positions, dimension);
    const boost = (fine.order * members ** (1 / dimension)) / 2;
    return factors.nullity > 0 ? undefined : new AggregateCorrection(aggregates.values, size, factors, boost);
  }

  /** Zeroes the rows that a Dirichlet condition holds. */
  zeroHeld(values: Float64Array): void {
    for (let i = 0; i < values.length; i++) if (this.aggregateOf[i] < 0) values[i] = 0;
  }

  solveOnce(right: Float64Array): LinearSolution {
    const { aggregateOf, boost } = this;
    const sums = new Float64Array(this.size);
    for (let i = 0; i < right.length; i++) if (aggregateOf[i] >= 0) sums[aggregateOf[i]] += right[i];
    this.factors.solve(sums, sums);
    const values = new Float64Array(right.length);
    for (let i = 0; i < right.length; i++) if (aggregateOf[i] >= 0) values[i] = boost * sums[aggregateOf[i]];
    return { values, sources: [] };
  }
}
