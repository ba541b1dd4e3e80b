import { type Mesh, vertexOf } from "./mesh.js";

/** The affine geometry of one triangle or tetrahedron, in a buffer that generated kernels read. */
export class Simplex {
  /** Where each quantity starts in `data`. Vectors take three places whatever the dimension. */
  static readonly LAYOUT = { edges: 0, gradients: 9, normal: 21, measure: 24, size: 25, centre: 26 } as const;

  /** `edges` run from corner 0 to the others; `gradients` are those of the barycentric coordinates. */
  readonly data = new Float64Array(30);
  determinant = 0;

  constructor(readonly dimension: number) {
    // A triangle is treated as the base of a prism of height one.
    if (dimension === 2) this.data[8] = 1;
  }

  get measure(): number {
    return this.data[Simplex.LAYOUT.measure];
  }

  /** Takes the simplex whose corners are the points numbered from `corners[first]` on. */
  setCorners(points: Float64Array, corners: Int32Array, first: number): this {
    const { data, dimension } = this;
    const origin = corners[first] * dimension;
    for (let edge = 0; edge < dimension; edge++) {
      const end = corners[first + edge + 1] * dimension;
      for (let axis = 0; axis < dimension; axis++) data[3 * edge + axis] = points[end + axis] - points[origin + axis];
    }
    return this.update();
  }

  /** Takes a cell of the mesh, with straight sides. */
  setCell(mesh: Mesh, cell: number): this {
    for (let corner = 0; corner <= this.dimension; corner++) cellCorners[corner] = vertexOf(mesh, cell, corner);
    return this.setCorners(mesh.coordinates, cellCorners, 0);
  }

  /** Makes `measure` that of the facet opposite a corner, `normal` its outward unit normal, `size` the height over it,
   * and `centre` the barycentric coordinates of its centroid. Call it once. */
  selectFacet(facet: number): this {
    const { data } = this;
    const { gradients, normal, measure, size, centre } = Simplex.LAYOUT;
    const at = gradients + 3 * facet;
    const slope = Math.sqrt(data[at] ** 2 + data[at + 1] ** 2 + data[at + 2] ** 2);
    for (let axis = 0; axis < 3; axis++) data[normal + axis] = -data[at + axis] / slope;
    data[measure] *= this.dimension * slope;
    data[size] = 1 / slope;
    for (let corner = 0; corner <= this.dimension; corner++)
      data[centre + corner] = corner === facet ? 0 : 1 / this.dimension;
    return this;
  }

  /** The barycentric coordinates of the point at `offset` from corner 0. */
  barycentric(offset: readonly number[]): number[] {
    const weights: number[] = [];
    for (let corner = 0, at = Simplex.LAYOUT.gradients; corner <= this.dimension; corner++, at += 3) {
      let sum = corner === 0 ? 1 : 0;
      for (let axis = 0; axis < offset.length; axis++) sum += offset[axis] * this.data[at + axis];
      weights.push(sum);
    }
    return weights;
  }

  private update(): this {
    const { data, dimension } = this;
    const { gradients, measure, size, centre } = Simplex.LAYOUT;
    for (let corner = 0; corner <= dimension; corner++) data[centre + corner] = 1 / (dimension + 1);
    // The gradient for one edge is the cross product of the other two, over the determinant.
    for (let edge = 0; edge < 3; edge++) {
      const a = 3 * ((edge + 1) % 3);
      const b = 3 * ((edge + 2) % 3);
      const at = gradients + 3 * (edge + 1);
      data[at] = data[a + 1] * data[b + 2] - data[a + 2] * data[b + 1];
      data[at + 1] = data[a + 2] * data[b] - data[a] * data[b + 2];
      data[at + 2] = data[a] * data[b + 1] - data[a + 1] * data[b];
    }
    this.determinant = data[0] * data[gradients + 3] + data[1] * data[gradients + 4] + data[2] * data[gradients + 5];
    const inverse = 1 / this.determinant;
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let corner = 1; corner <= dimension; corner++) {
        data[gradients + 3 * corner + axis] *= inverse;
        sum += data[gradients + 3 * corner + axis];
      }
      data[gradients + axis] = -sum;
    }
    const volume = Math.abs(this.determinant);
    data[measure] = volume / (dimension === 2 ? 2 : 6);
    data[size] = dimension === 2 ? Math.sqrt(volume) : Math.cbrt(volume);
    return this;
  }
}

const cellCorners = new Int32Array(4);

/** The area or volume of the straight-sided cells. */
export function measureOf(mesh: Mesh): number {
  const simplex = new Simplex(mesh.dimension);
  let measure = 0;
  for (let cell = 0; cell < mesh.topology.cellCount; cell++) measure += simplex.setCell(mesh, cell).measure;
  return measure;
}
