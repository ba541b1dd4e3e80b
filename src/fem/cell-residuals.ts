import { scratch } from "../linalg/scratch.js";
import { facingSides, sidesBeyond } from "../mesh/fine-sides.js";
import { vertexOf } from "../mesh/mesh.js";
import { entityCount, entityOfSide } from "../mesh/topology.js";
import { range, remember } from "../support/arrays.js";
import { FineCells } from "./fine-cells.js";
import type { Functional } from "./form.js";
import type { Integration } from "./integrator.js";
import { RULE_STRIDE } from "./kernel-builder.js";
import type { Rule } from "./quadrature.js";

/** What a solution leaves of its equations, as formulas. */
export interface ResidualForm {
  /**
   * Its cell integrands are the moments of each material, and then the fluxes of each. A list of fluxes has the
   * conormal flux of each component, then the stiffness of each. Its facet integrands are what natural conditions add.
   */
  readonly form: Functional;
  /** For each component with a flux, its Dirichlet condition on each entity; −1 for none. */
  readonly held: readonly Int32Array[];
  /** Not negative on the sides whose flux is unknown. */
  readonly unknownFlux?: Int32Array;
}

/** Points are drawn this far into their cell, so that each side of a jump in the data sees its own value. */
const INWARD = 1e-10;

/** A rule as kernels read it. Its coordinate `k` belongs to `corners[k]`. */
function pack(rule: Rule, corners: readonly number[], dimension: number): Float64Array {
  const packed = new Float64Array(rule.length * RULE_STRIDE);
  rule.forEach(({ weight, barycentric }, point) => {
    const at = point * RULE_STRIDE + 1;
    const inward = corners.length > dimension ? 0 : INWARD;
    packed[at - 1] = weight;
    packed.fill(inward / (dimension + 1), at, at + dimension + 1);
    for (const [k, corner] of corners.entries()) packed[at + corner] += (1 - inward) * barycentric[k];
  });
  return packed;
}

/** A fine side, and each point of the facet rule on it as a rule of its own. */
interface SidePoints {
  readonly side: number;
  readonly points: readonly Float64Array[];
}

/** The residuals of the fine cells of one coarse cell: moments inside them, and jumps of the flux on their sides. */
export class CellResiduals {
  readonly cells: FineCells;
  /** The numbers of moments of a cell, of points on a side, and of components with a flux. */
  readonly counts: { readonly moments: number; readonly points: number; readonly components: number };
  /** The weights of the points on a side. */
  readonly weights: Float64Array;
  /** By fine cell. */
  readonly moments: Float64Array;
  /** By fine side, point and component: the sum of the outward fluxes, over the stiffness. */
  readonly jumps: Float64Array;
  /** By fine side, the share of its jump that falls to its cell: a half, one on the boundary, or zero if it has none. */
  readonly shares: Float64Array;
  /** By fine side and point, the fluxes and stiffnesses. */
  private readonly fluxes: Float64Array;
  /** The same for one side of the cell beyond. */
  private readonly beyond: Float64Array;
  private readonly cellRule: Float64Array;
  private readonly pointsOfFacet: (readonly Float64Array[])[];
  private readonly matches = new Map<number, SidePoints[]>();
  /** The sum of the patch's sides at each facet, from which either one gives the other. */
  private readonly sideSums: Int32Array;
  private readonly corners: number;

  constructor(
    private readonly residual: ResidualForm,
    private readonly integration: Integration,
  ) {
    const { form, held } = residual;
    const { topology } = integration.patch;
    this.cells = new FineCells(form, integration);
    this.corners = topology.dimension + 1;
    this.counts = { moments: form.cell.integrands[0].length, points: form.facetRule.length, components: held.length };
    const { cellCount } = this.cells.lattice;
    const perSide = this.counts.points * held.length;
    this.weights = Float64Array.from(form.facetRule, ({ weight }) => weight);
    this.moments = scratch(cellCount * this.counts.moments);
    this.shares = scratch(cellCount * this.corners);
    this.jumps = scratch(this.shares.length * perSide);
    this.fluxes = scratch(2 * this.jumps.length);
    this.beyond = scratch(2 * perSide);
    const all = range(this.corners);
    this.cellRule = pack(form.cellRule, all, topology.dimension);
    this.pointsOfFacet = all.map((facet) => this.pointsOn(all.toSpliced(facet, 1)));
    this.sideSums = new Int32Array(entityCount(topology));
    for (let side = 0; side < topology.cellCount * this.corners; side++)
      this.sideSums[entityOfSide(topology, side)] += side;
  }

  /** Fills the arrays for a cell of the patch, which must have the cell's neighbours too. `cells` is left in the cell. */
  compute(position: number): void {
    const { cells, corners, fluxes, moments } = this;
    const cell = this.integration.patch.cells[position];
    const material = this.residual.form.cell.choice?.[cell] ?? 0;
    const width = this.beyond.length;
    moments.fill(0);
    fluxes.fill(0);
    cells.enter(position);
    for (let first = 0, last = 0; first < cells.lattice.cellCount; first = last) {
      last = cells.endOfRun(first);
      cells.place(first);
      const count = this.counts.moments;
      cells.integrate(material, this.cellRule, first, last, moments, first * count, count, 1);
      for (let facet = 0; facet < corners; facet++) {
        const side = first * corners + facet;
        this.addAtPoints(this.fluxIndex(cell), side, last, this.pointsOfFacet[facet], fluxes, side * width);
      }
    }
    const facing = facingSides(cells.lattice);
    for (let side = 0; side < facing.length; side++)
      if (facing[side] >= 0) this.setJump(side, fluxes, facing[side] * width, 0);
    for (let facet = 0; facet < corners; facet++) this.addLoads(cell * corners + facet);
    for (let facet = 0; facet < corners; facet++) this.closeFacet(position * corners + facet);
    cells.enter(position);
  }

  private pointsOn(corners: readonly number[]): Float64Array[] {
    return this.residual.form.facetRule.map(({ barycentric }) =>
      pack([{ barycentric, weight: 1 }], corners, this.corners - 1),
    );
  }

  private fluxIndex(cell: number): number {
    const { integrands, choice } = this.residual.form.cell;
    return integrands.length / 2 + (choice?.[cell] ?? 0);
  }

  /** Negative if the side of the mesh has no natural condition. */
  private loadIndex(coarseSide: number): number {
    const { cell, facet } = this.residual.form;
    const load = facet.choice?.[coarseSide] ?? -1;
    return load < 0 ? -1 : cell.integrands.length + load;
  }

  /** Adds a list of formulas at the points of a side, and of the same side of its cell's translates up to `last`. */
  private addAtPoints(
    index: number,
    side: number,
    last: number,
    points: readonly Float64Array[],
    into: Float64Array,
    at: number,
  ): void {
    const { cells, corners } = this;
    const first = Math.floor(side / corners);
    const perPoint = 2 * this.counts.components;
    const factor = 1 / cells.place(first, side % corners).measure;
    for (let k = 0; k < points.length; k++)
      cells.integrate(index, points[k], first, last, into, at + k * perPoint, corners * this.beyond.length, factor);
  }

  private addLoads(coarseSide: number): void {
    const { corners } = this;
    const index = this.loadIndex(coarseSide);
    if (index < 0) return;
    for (const side of this.cells.lattice.sidesOn(coarseSide % corners)) {
      const last = Math.floor(side / corners) + 1;
      this.addAtPoints(index, side, last, this.pointsOfFacet[side % corners], this.fluxes, side * this.beyond.length);
    }
  }

  /** `heldMask` has a bit for each component that has no jump here. Without `other`, the side is on the boundary. */
  private setJump(side: number, other: Float64Array | undefined, at: number, heldMask: number): void {
    const { fluxes, jumps } = this;
    const { points, components } = this.counts;
    for (let point = 0; point < points; point++) {
      const first = (side * points + point) * components;
      for (let c = 0, own = 2 * first, far = at + 2 * point * components; c < components; c++, own++, far++) {
        const stiffness = fluxes[own + components];
        const jump = fluxes[own] + (other ? other[far] : 0);
        // Across a contrast, the stiffer side takes up the jump with little error.
        const scale = Math.sqrt(stiffness * Math.max(stiffness, other ? other[far + components] : 0));
        jumps[first + c] = (heldMask >> c) & 1 || !(scale > 0) ? 0 : jump / scale;
      }
    }
    this.shares[side] = heldMask === (1 << components) - 1 ? 0 : other ? 0.5 : 1;
  }

  /** Sets the jumps on a side of the patch. */
  private closeFacet(patchSide: number): void {
    const { cells, corners, beyond } = this;
    const { mesh, topology, entities, cells: meshCells } = this.integration.patch;
    const { held, unknownFlux } = this.residual;
    const facet = patchSide % corners;
    const cell = meshCells[Math.floor(patchSide / corners)];
    const entity = entityOfSide(topology, patchSide);
    let heldMask = 0;
    for (let c = 0; c < held.length; c++)
      if (held[c][entities[entity]] >= 0 || (unknownFlux?.[cell * corners + facet] ?? -1) >= 0) heldMask |= 1 << c;
    const sides = cells.lattice.sidesOn(facet);
    if (mesh.topology.valence[entities[entity]] === 1) {
      for (let k = 0; k < sides.length; k++) this.setJump(sides[k], undefined, 0, heldMask);
      return;
    }
    const facing = this.sideSums[entity] - patchSide;
    const position = Math.floor(facing / corners);
    const next = meshCells[position];
    const load = this.loadIndex(next * corners + (facing % corners));
    const matches = this.matchesOf(cell, facet, next, facing % corners);
    cells.enter(position);
    for (let k = 0; k < sides.length; k++) {
      const { side, points } = matches[k];
      const last = Math.floor(side / corners) + 1;
      this.addAtPoints(this.fluxIndex(next), side, last, points, beyond.fill(0), 0);
      if (load >= 0) this.addAtPoints(load, side, last, points, beyond, 0);
      this.setJump(sides[k], beyond, 0, heldMask);
    }
  }

  /** The fine sides of the next cell that face those on a facet. They depend only on how the corners pair up. */
  private matchesOf(cell: number, facet: number, next: number, nextFacet: number): SidePoints[] {
    const { mesh } = this.integration.patch;
    let key = facet;
    for (let corner = 0; corner < this.corners; corner++) {
      let paired = corner === facet ? nextFacet : 0;
      while (corner !== facet && vertexOf(mesh, next, paired) !== vertexOf(mesh, cell, corner)) paired++;
      key |= paired << (2 * corner + 2);
    }
    return remember(this.matches, key, () => {
      const cornerBeyond = range(this.corners).map((corner) => (key >> (2 * corner + 2)) & 3);
      const rules = new Map<string, Float64Array[]>();
      return sidesBeyond(this.cells.lattice, facet, cornerBeyond).map(({ side, corners }) => ({
        side,
        points: remember(rules, `${corners}`, () => this.pointsOn(corners)),
      }));
    });
  }
}
