import { interpolate } from "../../domain/transfer.js";
import { unlagged } from "../../estimate/residuals.js";
import {
  add,
  jetVariable,
  multiply,
  negate,
  number,
  ONE,
  type Scalar,
  substitution,
  subtract,
  ZERO,
} from "../../expression/scalar.js";
import { mapEntries } from "../../expression/tensor.js";
import type { Constraints } from "../../fem/constraints.js";
import { constraintsOf } from "../../fem/constraints.js";
import { elementOf } from "../../fem/element.js";
import type { Integrals, Terms } from "../../fem/form.js";
import { totals } from "../../linalg/vector.js";
import type { Mesh } from "../../mesh/mesh.js";
import { entityCount, entityOfSide, fullMask } from "../../mesh/topology.js";
import { cellOfSide, cellsOnBank, entitiesOfSide, isInterior, otherBank, sidesOfCell } from "../../physics/banks.js";
import { conormalFlux, withFormulas } from "../../physics/manufactured.js";
import type { Participant, Problem } from "../../physics/problem.js";
import { range, remember, sharedInt32 } from "../../support/arrays.js";
import { type Measured, termsOn } from "./integrals.js";

const MARKER = "#marker";

/**
 * The balance of one field's equation over some cells, which tells what leaves them through the chosen sides.
 *
 * Where a condition gives the flux, that is the answer. On the other sides, the held ones and those that cut the mesh,
 * the gradient gives a first guess. The residual, tested with a marker function, then tells what the guess misses, and
 * so doubles the order. The marker shares out each node equally among the sides of unknown flux that meet there:
 * that makes parts add up to the whole.
 */
class CellBalance {
  private readonly mesh: Mesh;
  private readonly components: number[];
  private readonly firstComponent: number;
  private readonly jumps: boolean;
  /** Per component, the marker's value on the entities where it is not zero. */
  private readonly shares: Map<number, number>[];
  /** The cells that touch the chosen sides. */
  private readonly near: number[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly participant: Participant,
    private readonly chosen: ReadonlySet<number>,
    private readonly hasCell: (cell: number) => boolean,
  ) {
    const { mesh, fields } = problem;
    this.mesh = mesh;
    this.components = range(participant.field.components);
    this.jumps = elementOf(participant.field.element, mesh.dimension).jumps === true;
    this.firstComponent = fields
      .slice(0, fields.indexOf(participant.field))
      .reduce((count, { components }) => count + components, 0);
    const touched = new Set([...chosen].flatMap((side) => entitiesOfSide(mesh, side)));
    const stride = fullMask(mesh.dimension);
    mesh.topology.cellEntities.forEach((entity, k) => {
      const cell = Math.floor(k / stride);
      if (touched.has(entity) && this.near.at(-1) !== cell && hasCell(cell)) this.near.push(cell);
    });
    this.shares = this.components.map((component) => this.sharesOf(component));
  }

  private isCut(side: number): boolean {
    const { mesh, chosen } = this;
    if (!isInterior(mesh, side)) return false;
    const beyond = otherBank(mesh, side);
    return !this.hasCell(cellOfSide(mesh, beyond)) || chosen.has(side) !== chosen.has(beyond);
  }

  /** The number of the constraint that holds a component on a side, or −1. */
  private constraintOn(side: number, component: number): number {
    const { conditionOfEntity } = this.problem.constraints;
    return conditionOfEntity[this.firstComponent + component][entityOfSide(this.mesh.topology, side)];
  }

  private hasUnknownFlux(side: number, component: number): boolean {
    const { mesh, problem } = this;
    const hasFriction =
      this.participant.unknown.slip !== undefined &&
      banksOf(mesh, side).some((bank) => (problem.friction.choice?.[bank] ?? -1) >= 0);
    return this.constraintOn(side, component) >= 0 || hasFriction || this.isCut(side);
  }

  private get sides(): number[] {
    return this.near.flatMap((cell) => sidesOfCell(this.mesh, cell));
  }

  private sharesOf(component: number): Map<number, number> {
    const counts = new Map<number, { own: number; all: number }>();
    for (const side of this.sides.filter((one) => this.hasUnknownFlux(one, component))) {
      for (const entity of entitiesOfSide(this.mesh, side)) {
        const count = remember(counts, entity, () => ({ own: 0, all: 0 }));
        count.own += Number(this.chosen.has(side));
        count.all++;
      }
    }
    return new Map([...counts].filter(([, { own }]) => own > 0).map(([entity, { own, all }]) => [entity, own / all]));
  }

  /** The marker as values on a mesh with the same cells, which may have been cut into pieces. */
  markerOn({ topology }: Mesh): Constraints {
    const values = [...new Set(this.shares.flatMap((shares) => [...shares.values()]))];
    const stride = fullMask(topology.dimension);
    const conditionOfEntity = this.shares.map((shares) => {
      const conditions = sharedInt32(entityCount(topology), -1);
      for (const cell of this.near)
        for (let k = cell * stride; k < (cell + 1) * stride; k++)
          conditions[topology.cellEntities[k]] = values.indexOf(shares.get(this.mesh.topology.cellEntities[k]) ?? 0);
      return conditions;
    });
    return constraintsOf(
      conditionOfEntity,
      values.map((value) => ({ value: number(value), key: "output" })),
    );
  }

  /** A weak form at a test function that has one component: `level` minus the marker. */
  private tested(form: Scalar, component: number, level: Scalar, slopesAlone = false): Scalar {
    return substitution(({ jet }) => {
      if (jet?.role !== "test") return undefined;
      if (jet.field !== this.participant.field.name || jet.component !== component) return ZERO;
      const marker = jetVariable({ ...jet, field: MARKER, role: "value" });
      if (jet.derivative.length > 0) return negate(marker);
      return slopesAlone ? ZERO : subtract(level, marker);
    })(unlagged(form));
  }

  /** The physical flux, less that of the weak form. An element that jumps has poor slopes along a wall; its data do not. */
  private lackingOn(side: number, material: number): readonly Scalar[] {
    const { problem, participant } = this;
    const { shape, entries } = mapEntries(problem.fluxLacking(participant, material), unlagged);
    if (!this.jumps) return entries;
    const onWall = participant.value.entries.map(
      (free, component) => problem.constraints.conditions[this.constraintOn(side, component)]?.value ?? free,
    );
    return entries.map((entry) => withFormulas({ [participant.field.name]: { shape, entries: onWall } })(entry));
  }

  private onSide(side: number, material: number, natural: Scalar): Scalar[] {
    const { problem, participant, mesh } = this;
    const level = this.chosen.has(side) ? ONE : ZERO;
    const lacking = this.lackingOn(side, material).map((entry) => multiply(level, entry));
    return this.components.map((component) => {
      if (!this.hasUnknownFlux(side, component))
        return subtract(this.tested(natural, component, level), lacking[component]);
      // An element that jumps has its node at the centre of the facet, and only that value counts.
      const marker = jetVariable({ field: MARKER, component, role: "value", derivative: [], atCentroid: this.jumps });
      const form = problem.unstabilised.integrands[material];
      const guess = unlagged(conormalFlux(form, participant.field.name, component, mesh.dimension));
      const guessed = multiply(guess, subtract(marker, level));
      return subtract(add(guessed, this.tested(natural, component, level, true)), lacking[component]);
    });
  }

  private get facetTerms(): Terms<Scalar[]> {
    const { problem, mesh } = this;
    const { facet } = problem.residual;
    const choice = sharedInt32(mesh.topology.cellCount * (mesh.dimension + 1), -1);
    const integrands: Scalar[][] = [];
    const known = new Map<string, number>();
    for (const side of this.sides) {
      const natural = facet.choice?.[side] ?? -1;
      const unknown = this.components.map((component) => this.hasUnknownFlux(side, component));
      if (natural < 0 && !unknown.includes(true) && !this.chosen.has(side)) continue;
      const material = problem.materials.materialOfCell?.[cellOfSide(mesh, side)] ?? 0;
      const held = this.components.map((component) => this.constraintOn(side, component));
      choice[side] = remember(
        known,
        `${material} ${natural} ${unknown} ${held} ${this.chosen.has(side)}`,
        () => integrands.push(this.onSide(side, material, facet.integrands[natural] ?? ZERO)) - 1,
      );
    }
    return { integrands, choice };
  }

  get integrals(): Integrals<Scalar[]> {
    const { problem } = this;
    const cell = termsOn(problem, this.near, 1, (material) =>
      this.components.map((component) => this.tested(problem.residual.cell.integrands[material], component, ZERO)),
    );
    return { cell, facet: this.facetTerms };
  }
}

function banksOf(mesh: Mesh, side: number): number[] {
  return isInterior(mesh, side) ? [side, otherBank(mesh, side)] : [side];
}

async function measure(
  { system, field }: Measured,
  { field: own }: Participant,
  balance: CellBalance,
): Promise<number[]> {
  const { level } = field;
  const { components, element } = own;
  const marked = level.withSpace({ fields: [{ name: MARKER, components, element }] });
  const marker = await interpolate(marked, undefined, balance.markerOn(level.mesh));
  // The rule must be the residual's, unless that is a low one that happens to be exact.
  const form = system.forms.form(
    balance.integrals,
    system.problem.quadrature ?? Math.max(system.forms.degree, 2 * system.forms.order),
  );
  const outflow = await system.integrate(form, field, [marker]);
  marker.clear();
  return outflow;
}

/**
 * What the domain passes on through some sides, in the equation of one field: the force of a fluid, or the heat that
 * leaves. An interior side with a condition on the field takes that from both banks. Through any other it is what
 * crosses along the normal.
 */
export async function outflowThrough(measured: Measured, name: string, sides: Int32Array): Promise<number[]> {
  const { problem } = measured.system;
  const { mesh } = problem;
  const participant = problem.participants.find((one) => one.field.name === name) as Participant;
  const conditioned = new Set(participant.conditions.flatMap((condition) => [...condition.sides]));
  const isCrossed = (side: number): boolean =>
    isInterior(mesh, side) && !banksOf(mesh, side).some((bank) => conditioned.has(bank));
  const crossed = [...sides].filter(isCrossed);
  const walls = [...sides].flatMap((side) => (isCrossed(side) ? [] : banksOf(mesh, side)));
  const bank = cellsOnBank(mesh, crossed);

  const parts: number[][] = [];
  if (walls.length > 0)
    parts.push(await measure(measured, participant, new CellBalance(problem, participant, new Set(walls), () => true)));
  if (crossed.length > 0)
    parts.push(
      await measure(
        measured,
        participant,
        new CellBalance(problem, participant, new Set(crossed), (cell) => bank.has(cell)),
      ),
    );
  return totals(parts);
}
