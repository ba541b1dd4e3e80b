import { compilePointFunction } from "../../expression/emit.js";
import { CELL_SIZE, COORDINATES, NORMAL, type Scalar, type Variable, variablesOf } from "../../expression/scalar.js";
import { isCurved, pointInCell } from "../../mesh/curves.js";
import { formatPoint, type Mesh, vertexOf } from "../../mesh/mesh.js";
import { Simplex } from "../../mesh/simplex.js";

/** A check before the solve looks at this many points for each formula, however large the mesh. */
const SAMPLES = 128;

/** Steps of a Kronecker sequence. Being irrational, they avoid the special points where formulas are singular. */
const STEPS = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5), Math.sqrt(7)];

const VARIABLES = [...COORDINATES, ...NORMAL, CELL_SIZE];
const [NORMAL_AT, SIZE_AT, TIME_AT] = [3, 6, 7];

/** Evaluates formulas of the position, the outward normal, the size of the fine cells and the time. */
export class PointProbe {
  readonly values: Float64Array;
  private readonly variables = new Float64Array(TIME_AT + 1);
  private readonly time?: Variable;
  private readonly evaluate: ReturnType<typeof compilePointFunction>;
  private readonly simplex: Simplex;
  private cell = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly refine: number,
    formulas: readonly Scalar[],
  ) {
    this.values = new Float64Array(formulas.length);
    this.time = variablesOf(formulas).find(({ span }) => span);
    this.evaluate = compilePointFunction(formulas, this.time ? [...VARIABLES, this.time] : VARIABLES);
    this.passTime(1);
    this.simplex = new Simplex(mesh.dimension);
  }

  /** Where and when the formulas were last evaluated. */
  get place(): string {
    const point = formatPoint(this.variables.subarray(0, this.mesh.dimension));
    return this.time ? `${point} and t = ${Number(this.variables[TIME_AT].toPrecision(6))}` : point;
  }

  private passTime(share: number): void {
    const [start, end] = this.time?.span ?? [0, 0];
    this.variables[TIME_AT] = start + share * (end - start);
  }

  /** Moves to a coarse cell or, with `facet`, to one of its sides. */
  enter(cell: number, facet = -1): void {
    const { data } = this.simplex.setCell(this.mesh, cell);
    this.cell = cell;
    this.variables[SIZE_AT] = data[Simplex.LAYOUT.size] / this.refine;
    if (facet < 0) return;
    this.simplex.selectFacet(facet);
    for (let axis = 0; axis < 3; axis++) this.variables[NORMAL_AT + axis] = data[Simplex.LAYOUT.normal + axis];
  }

  at(barycentric: readonly number[]): Float64Array {
    const { mesh, cell, variables } = this;
    const { dimension, coordinates } = mesh;
    if (isCurved(mesh, cell)) variables.set(pointInCell(mesh, cell, barycentric));
    else {
      for (let axis = 0; axis < dimension; axis++) {
        variables[axis] = 0;
        for (let corner = 0; corner <= dimension; corner++)
          variables[axis] += barycentric[corner] * coordinates[vertexOf(mesh, cell, corner) * dimension + axis];
      }
    }
    this.evaluate(variables, 0, this.values);
    return this.values;
  }

  /** Visits points that spread evenly over the given cells or sides and over time, until `stops` says so. Returns whether it did. */
  sample(places: Int32Array, onSides: boolean, stops: (values: Float64Array) => boolean): boolean {
    const corners = this.mesh.dimension + 1;
    const barycentric = new Array<number>(corners).fill(0);
    for (let k = 1; k <= SAMPLES && places.length > 0; k++) {
      const place = places[Math.floor(((k * Math.E) % 1) * places.length)];
      const facet = onSides ? place % corners : -1;
      this.enter(onSides ? Math.floor(place / corners) : place, facet);
      // Normalised logarithms of uniform numbers are uniform on a simplex.
      let sum = 0;
      for (let corner = 0; corner < corners; corner++) {
        barycentric[corner] = corner === facet ? 0 : -Math.log((k * STEPS[corner]) % 1);
        sum += barycentric[corner];
      }
      for (let corner = 0; corner < corners; corner++) barycentric[corner] /= sum;
      this.passTime((k * Math.PI) % 1);
      if (stops(this.at(barycentric))) return true;
    }
    return false;
  }
}
