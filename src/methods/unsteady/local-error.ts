import { named, type Vector } from "../../domain/level.js";
import { hasFlux } from "../../estimate/residuals.js";
import { number, ONE, type Scalar, subtract } from "../../expression/scalar.js";
import { asScalar, fieldTensor, inner, type Tensor } from "../../expression/tensor.js";
import { type Functional, overCells } from "../../fem/form.js";
import { renamed } from "../../fem/space.js";
import { EARLIER } from "../../physics/time.js";
import { UNCERTAIN_NOISE } from "../../solvers/gauge.js";
import type { System } from "../../solvers/system.js";

/** What the error in time is relative to. It is plain data. */
export interface Yardstick {
  /** By component, the mean of the start. */
  readonly means: readonly number[];
  /** By field, the largest root mean square so far of its distance from those. Neither units nor an offset matter. */
  readonly variations: readonly number[];
}

const squareOf = (value: Tensor): Scalar => asScalar(inner(value, value));

const measuredFields = ({ level }: System): Tensor[] =>
  level.spec.fields.filter(hasFlux).map(({ name, components }) => fieldTensor(name, components, "value"));

export async function yardstickAt(system: System, start: Vector): Promise<Yardstick> {
  const fields = measuredFields(system);
  const [measure, ...integrals] = await system.integrate(
    overCells([ONE, ...fields.flatMap(({ entries }) => entries)]),
    start,
  );
  return { means: integrals.map((integral) => integral / measure), variations: fields.map(() => 0) };
}

/** Compares the error of a step with the variation of each field. A multiplier follows from the others, and has no say. */
export class ErrorInTime {
  private readonly squares: Functional;

  constructor(
    system: System,
    public yardstick: Yardstick,
  ) {
    const means = [...yardstick.means];
    const varying = measuredFields(system).map(({ shape, entries }) => ({
      shape,
      entries: entries.map((entry) => subtract(entry, number(means.shift() as number))),
    }));
    // The error borrows the names of an earlier state, whose elements the forms know.
    const errors = system.level.spec.fields
      .filter(hasFlux)
      .map(({ name, components }) => fieldTensor(`${EARLIER[0]}.${name}`, components, "value"));
    this.squares = system.forms.functional(overCells([ONE, ...[...varying, ...errors].map(squareOf)]));
  }

  /**
   * The largest relative error of any field, beyond its noise. Even a step that is too long tells how large the fields will be,
   * and so gives a measure to a solution that grows from nothing.
   */
  async of(system: System, u: Vector, error: Vector, noise: readonly number[]): Promise<number> {
    const { means, variations: before } = this.yardstick;
    const [measure, ...squares] = await system.with({}, [renamed(named(error), EARLIER[0])]).integrate(this.squares, u);
    const sizes = squares.map((square) => Math.sqrt(square / measure));
    const variations = before.map((variation, k) => Math.max(variation, sizes[k]));
    this.yardstick = { means, variations };
    const floors = noise.filter((_, field) => hasFlux(u.level.spec.fields[field]));
    const errors = sizes.slice(before.length);
    return Math.max(...errors.map((size, k) => (size <= UNCERTAIN_NOISE * floors[k] ? 0 : size / variations[k])));
  }
}
