import { hatLayout, partitionAsAsked, partitionNear, type Subdomains } from "../domain/decompose.js";
import { Decomposition } from "../domain/decomposition.js";
import type { Layout } from "../domain/layout.js";
import { Level } from "../domain/level.js";
import { elementOf } from "../fem/element.js";
import type { FieldSpec, SpaceSpec } from "../fem/macro-element.js";
import { isNested, isNestedSaddle, isRelaxable, suitsMultigrid } from "../fem/patch-solver.js";
import { numberingOf } from "../fem/space.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Partition } from "../mesh/partition.js";
import { cornersOf, fullMask } from "../mesh/topology.js";
import type { Team } from "../runtime/team.js";
import { range } from "../support/arrays.js";
import { choose } from "../support/counting.js";

/** Sizes that suit a kind of local solver. They follow from caches and fill-in, never from the number of workers. */
interface Proportions {
  /** The number of nodes along a coarse edge. */
  readonly nodesPerEdge: number;
  /** Beyond this, further sweeps and each thread's tables cost more than a larger coarse problem. */
  readonly mostNodesPerEdge: number;
  /** The coarse solve is serial. It grows past the first size only to keep within `mostNodesPerEdge`, and never past the second. */
  readonly coarseUnknowns: readonly [number, number];
  readonly subdomainUnknowns: number;
  /** The least width of a subdomain, in coarse cells; below it the overlap would be most of the work. */
  readonly minWidth: number;
  /** To make so many, they may be a cell narrower. */
  readonly leastCount?: number;
}

function proportionsFor(spec: SpaceSpec): Proportions {
  if (isRelaxable(spec)) {
    return spec.dimension === 2
      ? {
          nodesPerEdge: 24,
          mostNodesPerEdge: 48,
          coarseUnknowns: [20_000, 70_000],
          subdomainUnknowns: 120_000,
          minWidth: 4,
        }
      : {
          nodesPerEdge: 8,
          mostNodesPerEdge: 24,
          coarseUnknowns: [6_000, 40_000],
          subdomainUnknowns: 80_000,
          minWidth: 3,
        };
  }
  // Multigrid costs the same for each unknown however large the subdomain, and a large one has less overlap.
  if (spec.dimension === 2)
    return {
      nodesPerEdge: 8,
      mostNodesPerEdge: 16,
      coarseUnknowns: [15_000, 160_000],
      subdomainUnknowns: isNestedSaddle(spec) ? 40_000 : 9_000,
      minWidth: 4,
    };
  const coarse = { nodesPerEdge: 4, mostNodesPerEdge: 8, coarseUnknowns: [20_000, 60_000] } as const;
  return isNestedSaddle(spec)
    ? { ...coarse, subdomainUnknowns: 45_000, minWidth: 3, leastCount: 8 }
    : { ...coarse, subdomainUnknowns: 5_000, minWidth: 2 };
}

function orderOf({ fields, dimension }: SpaceSpec): number {
  return Math.max(...fields.map(({ element }) => elementOf(element, dimension).order));
}

/** About how many unknowns a space has on a mesh, without building it. */
export function estimateUnknowns(mesh: Mesh, { dimension, refine, fields }: SpaceSpec): number {
  const { entityStart } = mesh.topology;
  const nodesOf = ({ element }: FieldSpec): number => {
    const { nodes, order, jumps } = elementOf(element, dimension);
    if (jumps) return (entityStart[dimension] - entityStart[dimension - 1]) * refine ** dimension;
    const onLattice = range(dimension + 1).reduce(
      (count, k) => count + (entityStart[k + 1] - entityStart[k]) * choose(order * refine - 1, k),
      0,
    );
    const bubbles = nodes.filter((mask) => cornersOf(mask).length === cornersOf(fullMask(dimension)).length).length;
    return onLattice + bubbles * mesh.topology.cellCount * refine ** dimension;
  };
  return fields.reduce((count, field) => count + field.components * nodesOf(field), 0);
}

/**
 * The factor by which to refine the user's mesh before it serves as the coarse mesh. A very coarse mesh would give few,
 * huge subdomains and a weak coarse correction. The factor divides `refine`, so the fine mesh stays the same.
 */
export function coarseningGap(mesh: Mesh, spec: SpaceSpec): number {
  const {
    nodesPerEdge,
    mostNodesPerEdge,
    coarseUnknowns: [comfortable, most],
  } = proportionsFor(spec);
  const order = orderOf(spec);
  const misfit = (factor: number): number => Math.abs(Math.log((order * spec.refine) / factor / nodesPerEdge));
  let best = 1;
  for (let factor = 2; 2 * factor <= spec.refine; factor++) {
    const isTolerable = (order * spec.refine) / best <= mostNodesPerEdge;
    if (estimateUnknowns(mesh, { ...spec, refine: factor }) > (isTolerable ? comfortable : most)) break;
    if (spec.refine % factor === 0 && misfit(factor) < misfit(best)) best = factor;
  }
  return best;
}

/** From about this size on, sweeps beat one factorisation even on one thread. */
export function outgrowsFactors({ dimension }: SpaceSpec, unknowns: number): boolean {
  return unknowns >= (dimension === 2 ? 50_000 : 15_000);
}

/** Problems of a middling size still get this many subdomains, so that a few workers have something to share. */
const MODEST_COUNT = 16;
/** Large ones get this many even if they are then a cell narrower, so that a server's cores get two each. */
const SERVER_COUNT = 128;
const MIN_SUBDOMAIN_UNKNOWNS = 2000;

/** The number of subdomains that suits `size` unknowns on a coarse mesh of `cellCount` cells. */
export function suitableCount(spec: SpaceSpec, cellCount: number, size: number): number {
  const { subdomainUnknowns, minWidth, leastCount = 0 } = proportionsFor(spec);
  const ofUsualSize = size / subdomainUnknowns;
  // Past a server's count, their size grows as their number does: each task has a cost of its own. Factors would grow faster.
  const even = isNested(spec) ? Math.min(ofUsualSize, Math.sqrt(SERVER_COUNT * ofUsualSize)) : ofUsualSize;
  const wanted = Math.max(even, Math.min(MODEST_COUNT, size / MIN_SUBDOMAIN_UNKNOWNS));
  const ofWidth = (width: number): number => cellCount / ((spec.dimension === 2 ? 2 : 6) * width ** spec.dimension);
  const possible = Math.max(
    ofWidth(minWidth),
    Math.min(wanted >= SERVER_COUNT ? SERVER_COUNT : leastCount, ofWidth(minWidth - 1)),
  );
  return Math.max(1, Math.round(Math.min(wanted, possible)));
}

/** In a smaller problem, sweeps on a middle level save less than it takes to set that up. */
const MIN_NESTED_UNKNOWNS = 400_000;
/** A lattice of fewer nodes along a coarse edge costs almost as much as a finer one, for most of its nodes are shared. */
const MIN_MIDDLE_NODES = 3;

/** The refinement of the middle level for nested iteration, if that pays. */
export function middleRefineFor(spec: SpaceSpec, unknowns: number): number | undefined {
  if (unknowns < MIN_NESTED_UNKNOWNS || !suitsMultigrid(spec)) return undefined;
  const order = orderOf(spec);
  // Only with P1 in 2D does one multigrid cycle gain what two halvings need.
  const ratio = spec.dimension === 2 && order === 1 && spec.refine >= 16 ? 4 : 2;
  const refine = Math.ceil(spec.refine / ratio);
  return order * refine >= MIN_MIDDLE_NODES ? refine : undefined;
}

/** The blocks that the config asks for, or else those that suit the problem. */
export function chooseBlocks(
  { mesh, spec, size }: Level,
  subdomains: Exclude<Subdomains, "vertices"> | undefined,
): Partition {
  if (subdomains !== undefined) return partitionAsAsked(mesh, subdomains);
  return partitionNear(mesh, suitableCount(spec, mesh.topology.cellCount, size));
}

/** The subdomains around the hats of those blocks, or of single vertices. */
export function chooseHats(level: Level, subdomains: Subdomains | undefined, overlap = 0): Layout {
  return hatLayout(level.mesh, subdomains === "vertices" ? subdomains : chooseBlocks(level, subdomains), overlap);
}

/** Where no subdomains set their size, passes over the mesh go by blocks of about this many unknowns. */
const BLOCK_SIZE = 16_000;

/** Most passes cost by the cell, so a smaller problem still has up to so many blocks of so many fine cells. */
const [FEW_BLOCKS, LEAST_BLOCK_CELLS] = [8, 4000];

export function blockCountFor(unknowns: number, fineCells: number): number {
  return Math.max(Math.ceil(unknowns / BLOCK_SIZE), Math.min(FEW_BLOCKS, Math.floor(fineCells / LEAST_BLOCK_CELLS)));
}

/** A level whose blocks follow from its size alone. */
export function levelInBlocks(team: Team, mesh: Mesh, spec: SpaceSpec): Level {
  const { entityStart, cellCount } = mesh.topology;
  const count = blockCountFor(numberingOf(entityStart, spec).size, cellCount * spec.refine ** spec.dimension);
  return new Level(team, new Decomposition(mesh, partitionNear(mesh, count)), spec);
}

/** Whether the linear steps of a paper's method are solved by sweeps. */
export function takesSweeps(solver: "auto" | "direct" | "parallel", spec: SpaceSpec, unknowns: number): boolean {
  const isLarge = outgrowsFactors(spec, unknowns);
  return spec.refine > 1 && (solver === "auto" ? isLarge : solver === "parallel");
}
