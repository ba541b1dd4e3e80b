import { runsOf } from "../fem/fine-runs.js";
import { compileValues } from "../fem/form-compiler.js";
import type { CellGroups, Integration } from "../fem/integrator.js";
import { Integrator } from "../fem/integrator.js";
import { RULE_STRIDE } from "../fem/kernel-builder.js";
import type { Lanes } from "../fem/kernel-call.js";
import { macroElement } from "../fem/macro-element.js";
import type { Rule } from "../fem/quadrature.js";
import { LANES, laneIndex } from "../kernels/lane-layout.js";
import { runKernel, scratchIntegers, unclearedIntegers } from "../linalg/run-kernel.js";
import { scratch, uncleared } from "../linalg/scratch.js";
import { sharedOrder } from "../mesh/fine-sides.js";
import type { Lattice } from "../mesh/lattice.js";
import { entityOf, facetMask, fullMask, type Topology } from "../mesh/topology.js";
import { range, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import type { ResidualForm } from "./estimator.js";

/** Points are drawn this far into their cell, so that each side of a jump in the data sees its own value. */
const INWARD = 1e-10;

/** For each facet of a cell, each point of a facet rule as a packed rule of its own. */
function pointsOnFacets(rule: Rule, corners: number): Float64Array[][] {
  return range(corners).map((facet) =>
    rule.map(({ barycentric }) => {
      const packed = scratch(RULE_STRIDE);
      packed.set([1, ...barycentric.toSpliced(facet, 0, 0).map((share) => (1 - INWARD) * share + INWARD / corners)]);
      return packed;
    }),
  );
}

/** A lane array from one of its items on. */
export const fromItem = ({ values, size }: Lanes, item: number): Lanes => ({
  values: values.subarray(LANES * item),
  size,
});

/** For each point of a symmetric rule, the point that it becomes if its coordinate `k` moves to `places[k]`. */
function permuted(rule: Rule, places: Int32Array): number[] {
  return rule.map(({ barycentric: own }) =>
    rule.findIndex(({ barycentric }) => own.every((share, k) => Math.abs(barycentric[places[k]] - share) < 1e-9)),
  );
}

const knownRanks = new RecentMap<Int32Array>(128);

/** For each fine side on a coarse facet, and each point of the rule, its place in an order that both cells share. */
function ranksOn(lattice: Lattice, facet: number, cornerOrder: number, rule: Rule): Int32Array {
  const { dimension, order } = lattice;
  const corners = range(dimension + 1)
    .map((rank) => (cornerOrder >> (2 * rank)) & 3)
    .filter((corner) => corner !== facet);
  return remember(knownRanks, `${order} ${corners} ${rule.length}`, () => {
    const { rankOfSide, rankOfPoint } = sharedOrder(lattice, facet, corners);
    const ranks = new Int32Array(rankOfSide.length * rule.length);
    const permutations: number[][] = [];
    for (let k = 0, at = 0; k < rankOfSide.length; k++, at += dimension) {
      const kind = dimension * rankOfPoint[at] + rankOfPoint[at + 1];
      permutations[kind] ??= permuted(rule, rankOfPoint.subarray(at));
      for (let point = 0; point < rule.length; point++)
        ranks[k * rule.length + point] = rankOfSide[k] * rule.length + permutations[kind][point];
    }
    return ranks;
  });
}

/** For each side, the one that faces it, or −1. */
function facingCoarseSides({ dimension, cellCount, entityStart, cellEntities }: Topology): Int32Array {
  const corners = dimension + 1;
  const facing = unclearedIntegers(cellCount * corners);
  const firstFacet = entityStart[dimension - 1];
  const lastSeen = unclearedIntegers(entityStart[dimension] - firstFacet).fill(-1);
  for (let first = 0, side = 0; side < facing.length; first += fullMask(dimension)) {
    for (let facet = 0; facet < corners; facet++, side++) {
      const shared = cellEntities[first + facetMask(dimension, facet) - 1] - firstFacet;
      facing[side] = lastSeen[shared];
      if (lastSeen[shared] >= 0) facing[lastSeen[shared]] = side;
      lastSeen[shared] = side;
    }
  }
  return facing;
}

/** The fluxes and stiffnesses at the points of all fine sides that lie on the coarse sides of a patch. */
export class CoarseTraces {
  /** By facet of a fine cell and by point of the facet rule. */
  readonly points: readonly (readonly Float64Array[])[];
  private readonly lattice: Lattice;
  private readonly corners: number;
  private readonly width: number;
  private readonly perSide: number;
  private readonly store: Float64Array;
  private readonly facing: Int32Array;
  private readonly heldMasks: Int32Array;
  private readonly order: [ranks: Int32Array, rowOfSide: Int32Array];

  constructor(
    private readonly residual: ResidualForm,
    private readonly integration: Integration,
  ) {
    const { facetRule } = residual.fluxes;
    this.lattice = macroElement(integration.spec).lattice;
    this.corners = this.lattice.dimension + 1;
    this.width = 2 * residual.held.length;
    this.perSide = this.lattice.sidesOn(0).length * facetRule.length;
    this.points = pointsOnFacets(facetRule, this.corners);
    this.facing = facingCoarseSides(integration.patch.complete().topology);
    this.heldMasks = this.findHeld();
    this.order = this.findOrder();
    this.store = scratch(this.facing.length * this.perSide * this.width);
    this.evaluate();
  }

  /** For each fine side on the cells' facets, writes its trace at one point, and then the trace that faces it. */
  pair({ cells, count }: CellGroups, point: number, { values, size }: Lanes): void {
    const { store, corners, perSide, width, order, facing, heldMasks, points } = this;
    const stored = [store, cells, count, corners, perSide, width, ...order] as const;
    runKernel("pairTraces", values, size, ...stored, facing, heldMasks, point, points[0].length);
  }

  /** The share of a jump that falls to a fine cell: on each coarse facet, and last inside the coarse cell. */
  shares({ cells, count }: CellGroups): Lanes {
    const { corners, facing, heldMasks } = this;
    const allHeld = (1 << this.residual.held.length) - 1;
    const size = corners + 1;
    const values = uncleared(cells.length * size).fill(0.5);
    for (let k = 0; k < count; k++) {
      for (let facet = 0, side = cells[k] * corners; facet < corners; facet++, side++) {
        if (heldMasks[side] === allHeld) values[laneIndex(k, facet, size)] = 0;
        else if (facing[side] < 0) values[laneIndex(k, facet, size)] = 1;
      }
    }
    return { values, size };
  }

  /** For each side, a bit for each component that has no jump there. */
  private findHeld(): Int32Array {
    const { corners } = this;
    const { held, unknownFlux } = this.residual;
    const { topology, entities, cells } = this.integration.patch.complete();
    const masks = scratchIntegers(this.facing.length);
    for (let cell = 0, side = 0; cell < cells.length; cell++) {
      for (let facet = 0; facet < corners; facet++, side++) {
        const entity = entities[entityOf(topology, cell, facetMask(corners - 1, facet))];
        const isUnknown = unknownFlux !== undefined && unknownFlux[cells[cell] * corners + facet] >= 0;
        for (let c = 0; c < held.length; c++) if (isUnknown || held[c][entity] >= 0) masks[side] |= 1 << c;
      }
    }
    return masks;
  }

  private findOrder(): [Int32Array, Int32Array] {
    const { corners, perSide, lattice } = this;
    const { cornerOrder } = this.integration.patch.complete().topology;
    const rows: Int32Array[] = [];
    const firstRow = new Int32Array(256).fill(-1);
    const rowOfSide = unclearedIntegers(this.facing.length);
    for (let cell = 0; cell < cornerOrder.length; cell++) {
      const order = cornerOrder[cell];
      if (firstRow[order] < 0) {
        firstRow[order] = rows.length;
        for (let facet = 0; facet < corners; facet++)
          rows.push(ranksOn(lattice, facet, order, this.residual.fluxes.facetRule));
      }
      for (let facet = 0; facet < corners; facet++)
        rowOfSide[cell * corners + facet] = (firstRow[order] + facet) * perSide;
    }
    const ranks = unclearedIntegers(rows.length * perSide);
    for (const [k, row] of rows.entries()) ranks.set(row, k * perSide);
    return [ranks, rowOfSide];
  }

  private evaluate(): void {
    const { lattice, corners, perSide, width, points } = this;
    const integrators = range(corners).map((facet) => {
      const positions = unclearedIntegers(lattice.cellCount * width);
      lattice.sidesOn(facet).forEach((side, k) => {
        for (let j = 0; j < width; j++)
          positions[Math.floor(side / corners) * width + j] = (facet * perSide + k * points[0].length) * width + j;
      });
      return new Integrator(this.residual.fluxes, { compile: compileValues, positions }, this.integration);
    });
    const size = corners * perSide * width;
    integrators[0].forEachTerm(size, (cells, term) => {
      const values = scratch(cells.cells.length * size);
      for (const facet of term.facet < 0 ? range(corners) : [term.facet])
        for (const run of runsOf(lattice, facet))
          for (const [k, point] of points[run.facet].entries())
            integrators[facet].integrateRun(cells, term, run, fromItem({ values, size }, k * width), point);
      runKernel("storeTraces", this.store, values, cells.cells, cells.count, corners, perSide, width, ...this.order);
    });
  }
}
