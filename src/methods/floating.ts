import { type PlacedMode, unitLoad } from "../fem/floating-modes.js";
import type { Integrals, Terms } from "../fem/form.js";
import { macroElement } from "../fem/macro-element.js";
import type { Field } from "../fem/space.js";
import { total } from "../linalg/vector.js";
import { balanceOf } from "../physics/balance.js";
import { Problem } from "../physics/problem.js";
import { sharedInt32, toSharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import type { Residual, Run } from "./run.js";

/** An imbalance above this share of the data is a mistake; a smaller one may come from the mesh. */
const REFUSED_IMBALANCE = 1e-2;
const NOTABLE_IMBALANCE = 1e-4;

/** The integrals on the mode's connected part of the mesh alone. */
function onPart<Integrand>(
  { cell, facet }: Integrals<Integrand>,
  { cells }: PlacedMode,
  corners: number,
): Integrals<Integrand> {
  const restrict = ({ integrands, choice }: Terms<Integrand>, perCell: number): Terms<Integrand> => {
    if (integrands.length === 0) return { integrands };
    const within = sharedInt32(cells.length * perCell);
    for (let k = 0; k < within.length; k++) within[k] = cells[Math.floor(k / perCell)] < 0 ? -1 : (choice?.[k] ?? 0);
    return { integrands, choice: within };
  };
  return { cell: restrict(cell, 1), facet: restrict(facet, corners) };
}

/**
 * Refuses data that admit no solution, such as a net inflow into a closed domain. Where the data alone do not tell,
 * the verdict rests on `sources`, the uniform sources that a solve had to take out; without them it is put off.
 */
export async function checkBalance(run: Run, modes: readonly PlacedMode[], sources?: readonly number[]): Promise<void> {
  const { problem } = run;
  if (!(problem instanceof Problem)) return;
  for (const [k, mode] of modes.entries()) {
    const { integrals, isSkewed, describe } = balanceOf(problem, mode.component);
    if (isSkewed !== (sources !== undefined)) continue;
    const [fromData, size, inside] = await run.integrate(onPart(integrals, mode, run.mesh.dimension + 1));
    const net = sources ? sources[k] * total(mode.weights) : fromData;
    // A formula such as sin(pi*x) vanishes on a wall only up to rounding.
    if (Math.abs(net) <= (1e-12 * inside) / total(mode.weights) ** (1 / run.mesh.dimension)) continue;
    const message = describe(Number(net.toPrecision(6)).toString());
    if (Math.abs(net) > REFUSED_IMBALANCE * size) throw new InputError(message, "problem.boundary");
    if (Math.abs(net) > NOTABLE_IMBALANCE * size) {
      run.reporter.warn(`The data are out of balance by ${net.toPrecision(3)}, which a uniform source makes up for.`);
    }
  }
}

/** The floating modes of the whole problem, on the fine mesh. */
export class FineModes {
  private constructor(
    private readonly run: Run,
    readonly modes: readonly PlacedMode[],
    /** Per mode, the integral of each basis function. */
    readonly loads: readonly Residual[],
  ) {}

  static async of(run: Run, modes: readonly PlacedMode[]): Promise<FineModes> {
    const { components } = macroElement(run.fine.spec);
    const loads: Residual[] = [];
    for (const { component, cells } of modes) {
      loads.push(await run.defect(undefined, run.fine.form(unitLoad([components[component]], toSharedInt32(cells)))));
    }
    return new FineModes(run, modes, loads);
  }

  /** A multiplier floats by the structure of the equations; another field might be held by a coefficient that is easy to miss. */
  get areAllMultipliers(): boolean {
    const { components } = macroElement(this.run.fine.spec);
    return this.modes.every(({ component }) => components[component].field.multiplier);
  }

  /** Adds uniform sources to a residual. */
  async addSources({ fine, coarse }: Residual, sources: readonly number[]): Promise<void> {
    if (this.modes.length === 0) return;
    await this.run.scheduler.algebra({
      updates: [
        { target: fine.values, terms: this.loads.map((load, k) => [sources[k], load.fine.values]) },
        { target: coarse.values, terms: this.loads.map((load, k) => [sources[k], load.coarse.values]) },
      ],
    });
  }

  /** The uniform sources that a residual holds, as far as its sum over each mode tells. */
  sourcesIn({ coarse }: Residual): number[] {
    return this.modes.map(
      ({ unknowns }, k) =>
        total(Float64Array.from(unknowns, (i) => coarse.values[i])) / total(this.loads[k].coarse.values),
    );
  }

  async removeMeans(field: Field): Promise<void> {
    if (this.modes.length === 0) return;
    const integrals = await this.run.scheduler.algebra({
      dots: this.loads.map(({ fine }) => [fine.values, field.values]),
    });
    const shift = new Float64Array(this.run.coarse.level.numbering.size);
    this.modes.forEach(({ unknowns }, k) => {
      const mean = integrals[k] / total(this.loads[k].coarse.values);
      for (const i of unknowns) shift[i] = -mean;
    });
    await this.run.addCoarse(field, shift);
  }
}
