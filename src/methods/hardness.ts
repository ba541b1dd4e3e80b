import { partial } from "../expression/calculus.js";
import {
  CELL_SIZE,
  jetVariable,
  ONE,
  type Scalar,
  substitution,
  sum,
  variablesOf,
  withValues,
  ZERO,
} from "../expression/scalar.js";
import type { Form } from "../fem/form.js";
import type { FieldSpec, SpaceSpec } from "../fem/macro-element.js";
import { isRelaxable } from "../fem/patch-solver.js";
import type { Mesh } from "../mesh/mesh.js";
import { Simplex } from "../mesh/simplex.js";
import { PointProbe } from "../physics/checks/sampling.js";
import { factorOf } from "../physics/manufactured.js";
import { range, spreadOver } from "../support/arrays.js";

// A look at the diffusion in some cells, to spare the sweeps on the coarse mesh where they are sure to be slow. What it
// misses, they find out by themselves.

/** Varying coefficients get more cells: the rim of one inclusion crosses only a hundredth of them. */
const [CELLS_IF_CONSTANT, CELLS_IF_VARYING] = [48, 384];
/** A ratio within one coarse cell from which on its hats have too much energy to be of use. */
const MAX_CONTRAST = 30;
/** The anisotropy at which point smoothers fail. */
const MAX_ANISOTROPY = 60;
/** So many of the sampled cells may be worse than the rest, and do no harm. */
const OUTLIERS = 2;

export interface Hardness {
  /** Whether the diffusion jumps within the coarse cells, or is far stronger along one direction of theirs than along another. */
  readonly needsAggregates: boolean;
  /** The ratio of the stiffest to the softest direction, in units of a cell's own edges. Absent if the sample cannot tell. */
  readonly anisotropy?: number;
}

/** K in K grad u · grad v, by rows. For a vector field it is the sum over the components, and the state is a flat one. */
function diffusionOf(
  integrand: Scalar,
  { parameters }: Form,
  { name: field, components }: FieldSpec,
  dimension: number,
): Scalar[] {
  const atRest = substitution(({ jet }) => jet && (jet.derivative.length > 0 ? ZERO : ONE));
  const entry = (a: number, b: number, component: number): Scalar => {
    const trial = jetVariable({ field, component, role: "trial", derivative: [b], atCentroid: false });
    return partial(factorOf(withValues(parameters)(integrand), field, component, [a]), trial);
  };
  return range(dimension ** 2).map((k) =>
    atRest(sum(range(components).map((component) => entry(Math.floor(k / dimension), k % dimension, component)))),
  );
}

/** For the element matrix E of P1, about the ratio of its largest eigenvalue to its smallest but zero. */
function anisotropyOf(diffusion: Float64Array, gradients: Float64Array, dimension: number): number {
  const corners = dimension + 1;
  const matrix = new Float64Array(corners ** 2);
  let [trace, squares] = [0, 0];
  for (let at = 0; at < matrix.length; at++) {
    const i = Math.floor(at / corners);
    const j = at % corners;
    for (let a = 0; a < dimension; a++)
      for (let b = 0; b < dimension; b++)
        matrix[at] +=
          (diffusion[a * dimension + b] + diffusion[b * dimension + a]) * gradients[3 * i + a] * gradients[3 * j + b];
    if (i === j) trace += matrix[at];
    squares += matrix[at] ** 2;
  }
  // The sums of the products of one, two and three eigenvalues follow from the principal minors.
  const pairs = (trace ** 2 - squares) / 2;
  if (dimension === 2) return trace ** 2 / Math.abs(pairs);
  const [a, b, c, , , d, e, , , , f] = matrix;
  const triples = 4 * (a * (d * f - e * e) - b * (b * f - c * e) + c * (b * e - c * d));
  return Math.abs((trace * pairs) / triples) / 2;
}

function hardnessOfField(form: Form, mesh: Mesh, refine: number, field: FieldSpec): Hardness {
  const { dimension } = mesh;
  const { integrands, choice } = form.cell;
  const simplex = new Simplex(dimension);
  // Near the corners, to see a jump that clips one; yet inside, to miss a jump along the cell's own sides.
  const nearCorners = range(dimension + 1).map((near) =>
    range(dimension + 1).map((k) => (k === near ? 1 - 0.06 * dimension : 0.06)),
  );
  const diffusions = integrands.map((integrand) => diffusionOf(integrand, form, field, dimension));
  // Diffusion along the stream comes with strong advection, which aggregates do not suit.
  if (variablesOf(diffusions.flat()).some(({ name }) => name === CELL_SIZE.name)) return { needsAggregates: false };
  const probes = diffusions.map((diffusion) => new PointProbe(mesh, refine, diffusion));
  const isConstant = diffusions.flat().every(({ op }) => op === "number");
  const [anisotropies, seen]: [number[], Set<number>] = [[], new Set()];
  const cells = spreadOver(mesh.topology.cellCount, isConstant ? CELLS_IF_CONSTANT : CELLS_IF_VARYING);
  for (const [k, cell] of cells.entries()) {
    const probe = probes[choice?.[cell] ?? 0];
    if (!probe || (k >= CELLS_IF_CONSTANT && seen.has(cell))) continue;
    seen.add(cell);
    probe.enter(cell);
    let [least, most] = [Infinity, 0];
    for (let point = 0; point < (isConstant ? 1 : nearCorners.length); point++) {
      const diffusion = probe.at(nearCorners[point]);
      const size = Math.abs(diffusion[0] + diffusion[dimension ** 2 - 1]);
      if (size > 0) [least, most] = [Math.min(least, size), Math.max(most, size)];
    }
    if (most > MAX_CONTRAST * least) return { needsAggregates: true };
    if (k >= CELLS_IF_CONSTANT) continue;
    const gradients = simplex.setCell(mesh, cell).data.subarray(Simplex.LAYOUT.gradients);
    anisotropies.push(anisotropyOf(probe.values, gradients, dimension));
  }
  const anisotropy = anisotropies.filter((one) => one > 0).sort((a, b) => b - a)[OUTLIERS];
  return { needsAggregates: anisotropy > MAX_ANISOTROPY, anisotropy };
}

/** Of a system, the sample misses how the components are coupled, and so tells no anisotropy. */
export function hardnessOf(form: Form, mesh: Mesh, spec: SpaceSpec): Hardness {
  const { fields, refine } = spec;
  if (!isRelaxable(spec)) return { needsAggregates: false };
  // A layer conducts along one axis alone.
  if (mesh.layers) return { needsAggregates: true };
  const all = fields.map((field) => hardnessOfField(form, mesh, refine, field));
  const isScalar = fields.length === 1 && fields[0].components === 1;
  return isScalar ? all[0] : { needsAggregates: all.some(({ needsAggregates }) => needsAggregates) };
}
