import type { SpaceSpec } from "../../fem/macro-element.js";
import type { Crew } from "../crew.js";
import { spans } from "../crew.js";
import type { Bottom } from "./bottom.js";
import { factorise } from "./bottom.js";
import type { Nodes } from "./nodes.js";
import { nodesFor } from "./nodes.js";
import type { Reach } from "./projection.js";
import { project, reachOf } from "./projection.js";
import type { Parts, Rows } from "./rows.js";
import { meanRowLength, partsOf, rowCount, sizesOf, writeRows } from "./rows.js";

/** A matrix in parts. */
export interface Stage {
  readonly matrix: Rows;
  /** If given, the aggregates follow its entries. The next level has its projection. */
  readonly guide?: Rows;
  readonly parts: Parts;
  readonly nodes: Nodes;
}

/** A level that is smoothed, with the way to the next. */
interface Tier extends Stage {
  readonly inverses: Float64Array;
  readonly prolongation: Rows;
  readonly reach: Reach;
  /** Whether a cycle corrects twice from the next level, as a W-cycle does. */
  readonly correctsTwice: boolean;
}

export interface Hierarchy extends Bottom {
  readonly tiers: readonly Tier[];
}

/** So many rows are factorised in less time than further levels would lose. Thin solids need the size: they lock on coarser ones. */
const BOTTOM_ROWS = 3000;
/** A part of fewer entries takes less time than sharing it out. */
const PART_ENTRIES = 100_000;
/** Aggregates that keep more than this share of the nodes are cramped by their parts, or there is nothing to aggregate. */
const SLOW_COARSENING = 0.7;
/** By dimension, a generous guess at the number of aggregates from which a node takes its value. */
const WEIGHTS_PER_NODE: Readonly<Record<number, number>> = { 2: 4, 3: 8 };

/** A second visit keeps the rate from growing with the levels. It pays on a level that is this much smaller, and the last few are serial. */
const [MAX_REVISITED_SHARE, MAX_DOUBLINGS] = [0.45, 3];

const entriesOf = ({ matrix, parts }: Stage): number => rowCount(parts) * meanRowLength(matrix);

/** Joins consecutive parts until each has `least` rows. */
function joined(parts: Parts, least: number): Parts {
  const bounds = [0];
  for (const bound of parts)
    if (bound - bounds[bounds.length - 1] >= least && rowCount(parts) - bound >= least / 2) bounds.push(bound);
  return Int32Array.from([...bounds, rowCount(parts)]);
}

/** The matrix that couples the nodes, each node's aggregate, and where the rows of each part's aggregates start. */
async function aggregate(
  crew: Crew,
  { matrix: own, guide: matrix = own, parts, nodes }: Stage,
): Promise<{ couplings: Rows; aggregateOf: Int32Array; firsts: Parts }> {
  const { isSystem, kinds, strides, components, widths } = nodes;
  const couplings = !isSystem
    ? matrix
    : await writeRows(
        crew.store,
        "couplings",
        parts,
        meanRowLength(matrix) / (matrix === own ? 2 : 1) + 1,
        (out, room) => crew.run("traceBlocks", parts, ...out, ...spans(room), ...matrix, kinds, strides, components),
      );
  const aggregateOf = crew.store.integers("aggregates", rowCount(parts));
  const largest = Math.max(...sizesOf(parts));
  const work = [crew.room("doubles", "doubles", largest), crew.room("integers", "integers", 2 * largest)] as const;
  const firsts = partsOf(
    await crew.run("aggregateNodes", parts, ...couplings, aggregateOf, isSystem, kinds, widths, ...work),
  );
  await crew.run("numberAggregates", parts, { byPart: firsts }, aggregateOf);
  return { couplings, aggregateOf, firsts };
}

async function coarsen(
  crew: Crew,
  stage: Stage,
  spec: SpaceSpec,
  depth: number,
): Promise<{ tier: Omit<Tier, "correctsTwice">; next: Stage } | undefined> {
  const { store } = crew;
  const { matrix, parts, nodes } = stage;
  const { isSystem, kinds, strides, places, components, widths } = nodes;
  const name = `level ${depth}`;
  const { couplings, aggregateOf, firsts } = await aggregate(crew, stage);
  // The first aggregates of a vector field gain its rotations.
  const growth = depth === 0 ? Math.max(...Array.from(widths, (width, field) => width / components[field])) : 1;
  if (rowCount(firsts) > SLOW_COARSENING * growth * rowCount(parts)) {
    const larger = joined(parts, (4 * rowCount(parts)) / (parts.length - 1));
    return parts.length === 2 ? undefined : coarsen(crew, { ...stage, parts: larger }, spec, depth);
  }

  const inverses = store.doubles(`${name} inverses`, rowCount(parts));
  await crew.run("invertDiagonal", parts, inverses, ...matrix, isSystem, kinds);
  const perNode = WEIGHTS_PER_NODE[spec.dimension];
  const weights = await writeRows(store, isSystem ? "weights" : `${name} prolongation`, parts, perNode, (out, room) =>
    crew.run("weighAggregates", parts, ...out, ...spans(room), ...couplings, aggregateOf),
  );
  const coarser = nodesFor(crew, spec, name, rowCount(firsts));
  let prolongation = weights;
  if (isSystem) {
    const layout = [kinds, strides, places, components, widths] as const;
    await crew.run(
      "describeAggregates",
      parts,
      ...spans(firsts),
      aggregateOf,
      ...layout,
      coarser.kinds,
      coarser.strides,
      coarser.places,
    );
    prolongation = await writeRows(store, `${name} prolongation`, parts, spec.dimension * perNode, (out, room) =>
      crew.run("moveRigidly", parts, ...out, ...spans(room), ...weights, inverses, ...layout, coarser.places),
    );
  }
  const coarseParts = joined(firsts, PART_ENTRIES / (2 * meanRowLength(matrix) + 1));
  const reach = await reachOf(crew, name, prolongation, parts, coarseParts);
  const ofGuide = `${name} guide`;
  const guide =
    stage.guide &&
    (await project(crew, ofGuide, couplings, weights, await reachOf(crew, ofGuide, weights, parts, coarseParts)));
  return {
    tier: { ...stage, inverses, prolongation, reach },
    next: { matrix: await project(crew, name, matrix, prolongation, reach), guide, parts: coarseParts, nodes: coarser },
  };
}

/** Ever coarser levels of aggregates. They depend on the parts, and never on the workers. */
export async function buildHierarchy(crew: Crew, fine: Stage, spec: SpaceSpec): Promise<Hierarchy> {
  const tiers: Tier[] = [];
  for (let stage = fine; ; ) {
    const step = rowCount(stage.parts) > BOTTOM_ROWS && (await coarsen(crew, stage, spec, tiers.length));
    if (!step) return { tiers, ...factorise(stage.matrix) };
    const isCheap = entriesOf(step.next) <= MAX_REVISITED_SHARE * entriesOf(stage);
    const mayDouble = tiers.filter((tier) => tier.correctsTwice).length < MAX_DOUBLINGS;
    tiers.push({ ...step.tier, correctsTwice: isCheap && mayDouble });
    stage = step.next;
  }
}
