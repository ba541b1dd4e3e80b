import { alongAxis, partial } from "../expression/calculus.js";
import { compilePointFunction } from "../expression/emit.js";
import {
  frozenAt,
  jetChange,
  jetVariable,
  multiply,
  NORMAL,
  type Scalar,
  substitution,
  subtract,
  sum,
} from "../expression/scalar.js";
import { asScalar, div, grad, type Tensor, vector } from "../expression/tensor.js";
import { pointInCell } from "../mesh/curves.js";
import { formatPoint, type Mesh } from "../mesh/mesh.js";
import { range } from "../support/arrays.js";
import { InputError } from "../support/errors.js";

/** What multiplies one component of a test function, or a derivative of it, in a weak form. */
export function factorOf(form: Scalar, field: string, component: number, derivative: number[]): Scalar {
  return partial(form, jetVariable({ field, component, role: "test", derivative, atCentroid: false }));
}

/** Integration by parts turns a·v + F·grad v into (a − div F)·v inside, and (F·n)·v on the boundary. This is F·n. */
export function conormalFlux(form: Scalar, field: string, component: number, dimension: number): Scalar {
  return sum(range(dimension).map((axis) => multiply(factorOf(form, field, component, [axis]), NORMAL[axis])));
}

export type Geometry = Pick<Mesh, "dimension" | "isAxisymmetric">;

/** This is a − div F. */
export function strongResidual(
  form: Scalar,
  field: string,
  component: number,
  { dimension, isAxisymmetric }: Geometry,
): Scalar {
  const flux = vector(range(dimension).map((axis) => factorOf(form, field, component, [axis])));
  return subtract(factorOf(form, field, component, []), asScalar(div(flux, dimension, isAxisymmetric)));
}

/** A function that puts formulas in the place of some fields. */
export function withFormulas(formulas: Readonly<Record<string, Tensor>>): (form: Scalar) => Scalar {
  return substitution(({ jet }) =>
    jet && jet.role !== "test" && formulas[jet.field]
      ? jet.derivative.reduce((value, axis) => alongAxis(value, axis), formulas[jet.field].entries[jet.component])
      : undefined,
  );
}

/** The data that make `exact` solve a weak form, for the equation that one field's test function picks out. */
export function manufacturedData(
  operator: Scalar,
  field: string,
  exact: Readonly<Record<string, Tensor>>,
  geometry: Geometry,
): { source: Tensor; flux: Tensor } {
  const atExact = withFormulas(exact);
  const inTheLimit = jetChange(() => ({ atCentroid: false }))(operator);
  const { shape, entries } = exact[field];
  const byComponent = (part: (component: number) => Scalar): Tensor => ({
    shape,
    entries: entries.map((_, component) => atExact(part(component))),
  });
  const source = byComponent((component) => strongResidual(inTheLimit, field, component, geometry));
  const flux = byComponent((component) => conormalFlux(inTheLimit, field, component, geometry.dimension));
  return { source, flux };
}

/** A formula that breaks a constraint does so almost everywhere. */
const CHECKED_POINTS = 50;

/** Refuses an exact solution that breaks an equation which has no source to make up for it, such as div u = 0. */
export function checkConstraintHolds(
  mesh: Mesh,
  defect: Tensor,
  exact: Readonly<Record<string, Tensor>>,
  field: string,
): void {
  const slopes = Object.entries(exact).flatMap(([name, value]) =>
    name === field ? [] : grad(value, mesh.dimension).entries,
  );
  const evaluate = compilePointFunction([...defect.entries, ...slopes].map(frozenAt(Math.SQRT1_2)));
  const values = new Float64Array(defect.entries.length + slopes.length);
  for (const k of range(CHECKED_POINTS)) {
    const point = Float64Array.from(
      pointInCell(
        mesh,
        Math.floor((k * mesh.topology.cellCount) / CHECKED_POINTS),
        mesh.dimension === 2 ? [0.2, 0.3, 0.5] : [0.1, 0.2, 0.3, 0.4],
      ),
    );
    evaluate(point, 0, values);
    const size = Math.hypot(...values.subarray(0, defect.entries.length));
    if (size > 1e-5 * Math.hypot(...values) + 1e-12) {
      throw new InputError(
        `the exact solution breaks the constraint that ${field} enforces, such as div u = 0: by ${size.toPrecision(3)} at ${formatPoint(point)}`,
        "problem.exact",
      );
    }
  }
}
