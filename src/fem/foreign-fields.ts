import type { Jet } from "../expression/scalar.js";
import { groupCount, LANES, laneIndex } from "../kernels/lane-layout.js";
import { scratch } from "../linalg/scratch.js";
import { pointInCell } from "../mesh/curves.js";
import type { Lattice } from "../mesh/lattice.js";
import { Locator } from "../mesh/locate.js";
import { formatPoint, type Mesh } from "../mesh/mesh.js";
import { remember } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { RecentMap } from "../support/recent.js";
import { RULE_STRIDE } from "./kernel-builder.js";
import { type MeshField, Sampler } from "./sample.js";

/** How the cells of a mesh lie in those of a parent mesh. */
export interface Embedding {
  readonly parentId: string;
  readonly parentCell: Int32Array;
  /** The barycentric coordinates, in the parent cell, of each corner of each cell. */
  readonly cornersInParent: Float64Array;
}

/** The fields that a form reads from another mesh or refinement, and the jets of them that it reads, in a fixed order. */
export interface ForeignFields {
  readonly fields: readonly MeshField[];
  readonly jets: readonly Jet[];
  /** That of the form's mesh, if it has one. Fields of the parent then need no point location. */
  readonly embedding?: Embedding;
}

/** A share of the way to the centre: more than rounding, and too little to change a value. */
const INWARD = 1e-9;

const locators = new RecentMap<Locator>(4);

/** Evaluates foreign fields at the quadrature points of a lattice: by the coarse cell if they share it, or else by point location. */
export class ForeignSampler {
  private readonly sources: {
    mesh: Mesh;
    sampler: Sampler;
    readings: { slot: number; component: number; axis: number; atCentroid: boolean }[];
  }[];
  private readonly inCoarseCell: Float64Array;
  private readonly inParentCell: Float64Array;
  private readonly embedding?: Embedding;
  private readonly count: number;

  constructor(
    { fields, jets, embedding }: ForeignFields,
    private readonly mesh: Mesh,
    private readonly lattice: Lattice,
  ) {
    this.count = jets.length;
    this.inCoarseCell = new Float64Array(mesh.dimension + 1);
    this.inParentCell = new Float64Array(mesh.dimension + 1);
    this.embedding = embedding;
    this.sources = fields.map((field) => {
      const sampler = new Sampler(field.mesh, field);
      const readings = jets.flatMap(({ field: name, component: index, derivative, atCentroid }, slot) => {
        const component = sampler.macro.components.findIndex((one) => one.field.name === name && one.index === index);
        if (component >= 0 && derivative.length > 1)
          throw new InputError("second derivatives of a field from another level are not supported");
        return component < 0 ? [] : { slot, component, axis: derivative[0] ?? -1, atCentroid };
      });
      return { mesh: field.mesh, sampler, readings };
    });
  }

  /** The jets as a lane array of the coarse cells: for each of the fine cells, and each point of the rule. */
  sample(cells: Int32Array, fineCells: Int32Array, rule: Float64Array): Float64Array {
    const size = ((fineCells.length * rule.length) / RULE_STRIDE) * this.count;
    const samples = scratch(LANES * groupCount(cells.length) * size);
    for (const [k, cell] of cells.entries())
      this.sampleCell(cell, fineCells, rule, samples.subarray(laneIndex(k, 0, size)));
    return samples;
  }

  private sampleCell(cell: number, fineCells: Int32Array, rule: Float64Array, lane: Float64Array): void {
    const points = rule.length / RULE_STRIDE;
    const centroid = new Float64Array(4);
    for (let at = 0; at < rule.length; at += RULE_STRIDE)
      for (let corner = 0; corner < 4; corner++) centroid[corner] += rule[at] * rule[at + 1 + corner];
    for (const { mesh, sampler, readings } of this.sources) {
      for (const atCentroid of [false, true]) {
        const wanted = readings.filter((reading) => reading.atCentroid === atCentroid);
        for (let k = 0; wanted.length > 0 && k < fineCells.length * points; k++) {
          this.place(
            fineCells[Math.floor(k / points)],
            atCentroid ? centroid : rule,
            atCentroid ? 0 : (k % points) * RULE_STRIDE + 1,
          );
          this.move(sampler, mesh, cell);
          for (const { slot, component, axis } of wanted)
            lane[LANES * (k * this.count + slot)] = sampler.read(component, axis);
        }
      }
    }
  }

  /** Finds the point of a fine cell at `barycentric[at …]` in the coarse cell. */
  private place(fine: number, barycentric: Float64Array, at: number): void {
    const { cells, points, order, dimension } = this.lattice;
    const corners = dimension + 1;
    for (let k = 0; k < corners; k++) {
      let sum = 0;
      // A point on a facet is drawn slightly inwards, so that it finds this cell's side of a jump.
      for (let corner = 0; corner < corners; corner++) {
        const weight = barycentric[at + corner] * (1 - INWARD) + INWARD / corners;
        sum += weight * points[cells[fine * corners + corner] * corners + k];
      }
      this.inCoarseCell[k] = sum / order;
    }
  }

  private move(sampler: Sampler, source: Mesh, cell: number): void {
    if (source.id === this.mesh.id) {
      sampler.moveTo(cell, this.inCoarseCell);
      return;
    }
    if (source.id === this.embedding?.parentId) {
      const { inCoarseCell, inParentCell, embedding } = this;
      const corners = inParentCell.length;
      inParentCell.fill(0);
      for (let corner = 0, at = cell * corners * corners; corner < corners; corner++)
        for (let k = 0; k < corners; k++) inParentCell[k] += inCoarseCell[corner] * embedding.cornersInParent[at++];
      sampler.moveTo(embedding.parentCell[cell], inParentCell);
      return;
    }
    const point = pointInCell(this.mesh, cell, [...this.inCoarseCell]);
    const location = remember(locators, source.id, () => new Locator(source)).locate(point);
    if (!location)
      throw new InputError(`the point ${formatPoint(point)} is outside the mesh of an earlier level`, "method");
    this.inCoarseCell.set(location.barycentric);
    sampler.moveTo(location.cell, this.inCoarseCell);
  }
}
