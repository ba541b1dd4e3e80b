import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { partial } from "../expression/calculus.js";
import { jetVariable, type Scalar, substitution, ZERO } from "../expression/scalar.js";
import type { FieldSpec } from "../fem/macro-element.js";
import type { Mesh } from "../mesh/mesh.js";
import { Simplex } from "../mesh/simplex.js";
import { cellsByMaterial } from "../physics/checks/data.js";
import { PointProbe } from "../physics/checks/sampling.js";
import { factorOf } from "../physics/manufactured.js";
import type { Problem } from "../physics/problem.js";
import { withoutInertia } from "../physics/time.js";
import { range } from "../support/arrays.js";
import { hasFlux } from "./residuals.js";

// The estimators give each cell one stiffness and one size. These are the problems for which that is too few.

/** The estimate can be wrong by about these ratios, beyond its usual factor. */
const MAX_STIFFNESS_RATIO = 50;
const MAX_ASPECT_RATIO = 8;

/** Only a warning rests on these samples, and it is about the mesh and the data as a whole. */
const SAMPLED_CELLS = 32;
const SAMPLED_POINTS = 8;

/** ∂F_ia/∂(∂u_j/∂x_b) at rest, in the order i, a, j, b. */
function moduliOf(form: Scalar, { name: field, components }: FieldSpec, dimension: number): Scalar[] {
  const atRest = substitution(({ jet }) => jet && ZERO);
  const pairs = range(components).flatMap((component) =>
    range(dimension).map((axis) => ({ component, derivative: [axis] })),
  );
  return pairs.flatMap(({ component, derivative }) => {
    const flux = factorOf(form, field, component, derivative);
    return pairs.map((by) => atRest(partial(flux, jetVariable({ ...by, field, role: "value", atCentroid: false }))));
  });
}

function eigenvaluesOf(size: number, entry: (i: number, j: number) => number): number[] {
  const rows = range(size).map((i) => range(size).map((j) => (entry(i, j) + entry(j, i)) / 2));
  return new EigenvalueDecomposition(new Matrix(rows), { assumeSymmetric: true }).realEigenvalues;
}

/** The stiffest plane wave over the softest: for a scalar in any direction, for a vector along axes and diagonals. */
function stiffnessRatio(moduli: Float64Array, components: number, dimension: number): number {
  const at = (i: number, a: number, j: number, b: number): number =>
    moduli[((i * dimension + a) * components + j) * dimension + b];
  const ofWaves = (a: number, b: number): number[] =>
    eigenvaluesOf(components, (i, j) =>
      a === b ? at(i, a, j, a) : (at(i, a, j, a) + at(i, a, j, b) + at(i, b, j, a) + at(i, b, j, b)) / 2,
    );
  const stiffnesses = (
    components === 1
      ? eigenvaluesOf(dimension, (a, b) => at(0, a, 0, b))
      : range(dimension).flatMap((a) => range(a + 1).flatMap((b) => ofWaves(a, b)))
  ).map(Math.abs);
  return Math.max(...stiffnesses) / Math.min(...stiffnesses);
}

function largestStiffnessRatio(problem: Problem, refine: number, field: FieldSpec): number {
  const { mesh, unstabilised } = problem;
  let largest = 1;
  cellsByMaterial(problem).forEach((cells, material) => {
    const moduli = moduliOf(withoutInertia(unstabilised.integrands[material]), field, mesh.dimension);
    let left = moduli.every(({ op }) => op === "number") ? 1 : SAMPLED_POINTS;
    new PointProbe(mesh, refine, moduli).sample(cells, false, (values) => {
      if (values.every(Number.isFinite))
        largest = Math.max(largest, stiffnessRatio(values, field.components, mesh.dimension) || 1);
      return --left === 0;
    });
  });
  return largest;
}

/** The median, over a sample of cells, of the greatest height over the least. */
function usualAspectRatio(mesh: Mesh): number {
  const simplex = new Simplex(mesh.dimension);
  const ratios = range(SAMPLED_CELLS).map((k) => {
    const { data } = simplex.setCell(mesh, Math.floor(((k * Math.E) % 1) * mesh.topology.cellCount));
    const slopes = range(mesh.dimension + 1).map((corner) => {
      const at = Simplex.LAYOUT.gradients + 3 * corner;
      return Math.hypot(data[at], data[at + 1], data[at + 2]);
    });
    return Math.max(...slopes) / Math.min(...slopes);
  });
  return ratios.sort((a, b) => a - b)[SAMPLED_CELLS / 2];
}

/** Beyond 1e15, the smaller of the two is lost in the rounding of the larger. */
const rounded = (ratio: number): string => (ratio < 1e15 ? `${Number(ratio.toPrecision(2))}` : "infinitely many");

function causeOfDoubt(problem: Problem, refine: number): string | undefined {
  const { equation, materials, fields, mesh } = problem;
  const hasMatrix = materials.materials.some((data) =>
    Object.values(data).some(({ tensor }) => tensor.shape.length > 1),
  );
  // The built-in equations are isotropic if their coefficients are.
  for (const field of equation.check || hasMatrix ? fields.filter(hasFlux) : []) {
    const ratio = largestStiffnessRatio(problem, refine, field);
    if (ratio <= MAX_STIFFNESS_RATIO) continue;
    return field.components === 1
      ? `the diffusion of ${field.name} is anisotropic, ${rounded(ratio)} times stronger in one direction than in another.`
      : `${field.name} is ${rounded(ratio)} times stiffer against some deformations than others, as in a nearly incompressible or very anisotropic solid. ` +
          "The elements may then lock, and the solution be far too small: use P2, or a mixed form with a pressure.";
  }
  const aspect = usualAspectRatio(mesh);
  return aspect > MAX_ASPECT_RATIO
    ? `the cells are stretched, about ${rounded(aspect)} times longer than thick. Cells of equal sides avoid that.`
    : undefined;
}

/** A warning if the estimate need not follow the error. */
export function estimateWarning(problem: Problem, refine: number): string | undefined {
  const cause = causeOfDoubt(problem, refine);
  return (
    cause &&
    `The error estimate may be off by a large factor: ${cause} Measure the error with patchfem converge; estimate: false leaves the estimate out.`
  );
}
