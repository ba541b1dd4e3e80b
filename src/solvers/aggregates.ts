import type { Vector } from "../domain/vector.js";
import { macroElement } from "../fem/macro-element.js";
import { numberingOf } from "../fem/space.js";
import { LANES, laneIndex } from "../kernels/lane-layout.js";
import { analyse } from "../linalg/analysis.js";
import { densePattern } from "../linalg/block-sum.js";
import { laneMapOf } from "../linalg/cellwise.js";
import { Factors } from "../linalg/factors.js";
import { scratch, uncleared, withScratch } from "../linalg/scratch.js";
import { aggregateVertices } from "../mesh/aggregate.js";
import { vertexOf } from "../mesh/mesh.js";
import { cutDirections } from "../mesh/partition.js";
import { cornersOf, entityCount, entityOf, fullMask } from "../mesh/topology.js";
import { indices } from "../support/arrays.js";
import { aggregateTask, type PairMatrix } from "./aggregate-matrix.js";
import type { CoarseSpace } from "./coarse-space.js";
import type { Operator } from "./operator.js";

/** An aggregate is at least this many vertices wide, and there are at most so many of them. */
const WIDTH = { 2: 6, 3: 3.5 };
const MAX_AGGREGATES = { 2: 30_000, 3: 8_000 };
/** A scaled pivot below this means a constant that nothing fixes. */
const NEGLIGIBLE_PIVOT = 1e-10;

/** The aggregate of each unknown: that of a vertex of its entity, apart for each component; −1 under a Dirichlet condition. */
function aggregatesOfUnknowns(
  { level, constraints }: Operator,
  aggregateOfVertex: Int32Array,
  count: number,
): Float64Array {
  const { mesh, spec } = level;
  const numbering = numberingOf(mesh.topology.entityStart, spec);
  const { topology } = mesh;
  const vertexOfEntity = indices(entityCount(topology));
  for (let mask = 3; mask <= fullMask(mesh.dimension); mask++) {
    const corners = cornersOf(mask);
    const isUsed = corners.length > 1 && numbering.perEntity.some((counts) => counts[corners.length - 1] > 0);
    for (let cell = 0; isUsed && cell < topology.cellCount; cell++)
      vertexOfEntity[entityOf(topology, cell, mask)] = vertexOf(mesh, cell, corners[0]);
  }
  const aggregates = new Float64Array(level.size);
  numbering.perEntity.forEach((counts, c) => {
    for (let k = 0; k <= spec.dimension; k++) {
      for (let entity = topology.entityStart[k]; counts[k] > 0 && entity < topology.entityStart[k + 1]; entity++) {
        aggregates[numbering.first(c, k, entity)] =
          constraints.conditionOfEntity[c][entity] >= 0 ? -1 : c * count + aggregateOfVertex[vertexOfEntity[entity]];
      }
    }
  });
  return aggregates;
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

/** A coarse space for a mesh that is not refined: constants on aggregates of vertices. It is made for one operator. */
export class Aggregates implements CoarseSpace {
  readonly modes = [];

  private constructor(
    private readonly aggregateOf: Float64Array,
    private readonly size: number,
    private readonly factors: Factors,
    /** Steps have more energy than the slope that they stand for, by about their width; this makes up for it (Braess). */
    private readonly boost: number,
  ) {}

  /** Undefined if the solution is determined only up to a constant. */
  static async of(operator: Operator): Promise<Aggregates | undefined> {
    const { level, form, fields } = operator;
    const { dimension, coordinates } = level.mesh;
    const vertices = coordinates.length / dimension;
    const members = Math.ceil(
      Math.max(WIDTH[dimension as 2 | 3] ** dimension, vertices / MAX_AGGREGATES[dimension as 2 | 3]),
    );
    const { aggregateOfVertex, count } = aggregateVertices(level.mesh, members);
    const positions = new Float64Array(count * dimension);
    for (let k = 0; k < coordinates.length; k++)
      positions[aggregateOfVertex[(k / dimension) | 0] * dimension + (k % dimension)] = coordinates[k];
    const aggregateOf = aggregatesOfUnknowns(operator, aggregateOfVertex, count);
    const { components } = macroElement(level.spec);
    const size = count * components.length;
    const aggregates = level.scatter(aggregateOf);
    const shares = await level.map(aggregateTask, { form, count: size }, { inputs: { aggregates }, fields });
    aggregates.clear();
    const factors = factorise(shares, size, positions, dimension);
    const order = Math.max(...components.map(({ refined }) => refined.element.order));
    return factors.nullity > 0
      ? undefined
      : new Aggregates(aggregateOf, size, factors, (order * members ** (1 / dimension)) / 2);
  }

  async setUp(): Promise<void> {}

  correction(residual: Vector): Promise<Vector> {
    const { aggregateOf, boost } = this;
    const { level } = residual;
    level.team.reporter.ran("coarse", "aggregates");
    const correct = (): Vector => {
      const [values, sums] = [level.gatherInto(uncleared(level.size), residual), scratch(this.size)];
      for (let i = 0; i < values.length; i++) if (aggregateOf[i] >= 0) sums[aggregateOf[i]] += values[i];
      this.factors.solve(sums, sums);
      for (let i = 0; i < values.length; i++) values[i] = aggregateOf[i] < 0 ? 0 : boost * sums[aggregateOf[i]];
      return level.scatter(values);
    };
    return level.team.phase("coarse", () => withScratch(correct));
  }
}
