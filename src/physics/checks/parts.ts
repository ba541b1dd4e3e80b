import type { Interval } from "../../expression/bounds.js";
import { pointInCell } from "../../mesh/curves.js";
import { boundingBox, type Mesh, vertexOf } from "../../mesh/mesh.js";
import { range } from "../../support/arrays.js";

/** Weights of the corners for a point inside a simplex that is on none of its lines of symmetry. */
const OFF_CENTRE = [Math.SQRT2, Math.sqrt(3), Math.PI / 2, Math.E / 2];

/** Some whole cells or sides; or a simplex inside one, given by the barycentric coordinates of its corners. */
export interface Part {
  readonly places: Int32Array;
  readonly corners?: readonly (readonly number[])[];
}

/** Halves parts of a mesh, or of its sides, for searches that follow interval bounds. */
export class PartCutter {
  private readonly placesPerCell: number;

  constructor(
    private readonly mesh: Mesh,
    private readonly onSides = false,
  ) {
    this.placesPerCell = onSides ? mesh.dimension + 1 : 1;
  }

  cellOf(place: number): number {
    return Math.floor(place / this.placesPerCell);
  }

  /** The corners of a whole cell or side. */
  cornersOf(place: number): number[][] {
    const all = range(this.mesh.dimension + 1);
    return all.filter((i) => i !== this.facetOf(place)).map((i) => all.map((j) => Number(i === j)));
  }

  pointIn({ places, corners }: Part): { place: number; barycentric: number[] } {
    const place = places[places.length >> 1];
    const own = corners ?? this.cornersOf(place);
    const total = own.reduce((sum, _, k) => sum + OFF_CENTRE[k], 0);
    const barycentric = own[0].map(
      (_, j) => own.reduce((sum, corner, k) => sum + OFF_CENTRE[k] * corner[j], 0) / total,
    );
    return { place, barycentric };
  }

  boxOf({ places, corners }: Part): Interval[] {
    const { mesh } = this;
    const { dimension, coordinates } = mesh;
    if (places.length === 1) {
      const cell = this.cellOf(places[0]);
      const points = (corners ?? this.cornersOf(places[0])).flatMap((corner) => pointInCell(mesh, cell, corner));
      return boundingBox(Float64Array.from(points), dimension);
    }
    return range(dimension).map((axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (let k = 0; k < places.length; k++) {
        const cell = this.cellOf(places[k]);
        const facet = this.facetOf(places[k]);
        for (let corner = 0; corner <= dimension; corner++) {
          if (corner === facet) continue;
          const value = coordinates[vertexOf(mesh, cell, corner) * dimension + axis];
          if (value < low) low = value;
          if (value > high) high = value;
        }
      }
      return [low, high];
    });
  }

  halves(part: Part): Part[] {
    const { places, corners = this.cornersOf(places[0]) } = part;
    if (places.length > 1) return this.halvesOfPlaces(part);
    const points = corners.map((corner) => pointInCell(this.mesh, this.cellOf(places[0]), corner));
    const length = ([a, b]: number[]): number => Math.hypot(...points[a].map((value, axis) => value - points[b][axis]));
    const edges = corners.flatMap((_, a) => range(a).map((b) => [a, b]));
    const longest = edges.reduce((best, edge) => (length(edge) > length(best) ? edge : best));
    const middle = corners[longest[0]].map((value, k) => (value + corners[longest[1]][k]) / 2);
    return longest.map((end) => ({ places, corners: corners.with(end, middle) }));
  }

  private facetOf(place: number): number {
    return this.onSides ? place % this.placesPerCell : -1;
  }

  /** Cuts across the longest side of the box, so that the halves are compact however the cells are numbered. */
  private halvesOfPlaces(part: Part): Part[] {
    const { mesh } = this;
    const { dimension, coordinates } = mesh;
    const box = this.boxOf(part);
    const widths = box.map(([low, high]) => high - low);
    const axis = widths.indexOf(Math.max(...widths));
    const cut = (box[axis][0] + box[axis][1]) / 2;
    const places = part.places.slice();
    let below = 0;
    for (let k = 0; k < places.length; k++) {
      const place = places[k];
      let offset = 0;
      for (let corner = 0; corner <= dimension; corner++)
        offset += coordinates[vertexOf(mesh, this.cellOf(place), corner) * dimension + axis] - cut;
      if (offset >= 0) continue;
      places[k] = places[below];
      places[below++] = place;
    }
    const split = below > 0 && below < places.length ? below : places.length >> 1;
    return [{ places: places.subarray(0, split) }, { places: places.subarray(split) }];
  }
}
