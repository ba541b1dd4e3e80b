import { interpolate } from "../../domain/transfer.js";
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
import { type Constraints, constraintsOf, isHeldInside } from "../../fem/constraints.js";
import type { Discretisation } from "../../fem/discretisation.js";
import { elementOf } from "../../fem/element.js";
import type { Functional, Integrals, SpotTerms, Terms } from "../../fem/form.js";
import { total, totals } from "../../linalg/vector.js";
import { cellOfPlace, cellOfSide, MASKS, type Mesh } from "../../mesh/mesh.js";
import { entityCount, entityOf, entityOfSide, fullMask, submasksOf } from "../../mesh/topology.js";
import { cellsOnBank, entitiesOfSide, isInterior, otherBank, sidesOfCell } from "../../physics/banks.js";
import { conormalFlux, withFormulas } from "../../physics/manufactured.js";
import type { Participant } from "../../physics/participant.js";
import type { Problem } from "../../physics/problem.js";
import type { Selection } from "../../physics/selection.js";
import { unlagged } from "../../physics/stiffness.js";
import { range, remember, sharedInt32 } from "../../support/arrays.js";
import { once } from "../../support/records.js";
import { type Measurement, termsOn } from "./integrals.js";

const MARKER = "#marker";

/** Points and curves. */
type Inner = Pick<Selection, "spots" | "places">;
const NOTHING_INSIDE: Inner = { spots: [], places: [] };

function firstComponentOf({ fields }: Problem, { field }: Participant): number {
  return total(fields.slice(0, fields.indexOf(field)).map(({ components }) => components));
}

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
    private readonly inner: Inner = NOTHING_INSIDE,
  ) {
    const { mesh } = problem.domain;
    this.mesh = mesh;
    this.components = range(participant.field.components);
    this.jumps = elementOf(participant.field.element, mesh.dimension).jumps === true;
    this.firstComponent = firstComponentOf(problem, participant);

    const touched = new Set([
      ...[...chosen].flatMap((side) => entitiesOfSide(mesh, side)),
      ...inner.spots.map(({ cell }) => entityOf(mesh.topology, cell, fullMask(mesh.dimension))),
      ...this.innerEntities.map(({ entity }) => entity),
    ]);
    const stride = fullMask(mesh.dimension);
    mesh.topology.cellEntities.forEach((entity, k) => {
      const cell = Math.floor(k / stride);
      if (touched.has(entity) && this.near.at(-1) !== cell && hasCell(cell)) this.near.push(cell);
    });
    this.shares = this.components.map((component) => this.sharesOf(component));
  }

  /** The entities of the chosen points and curves, in the domain's mesh and in the problem's. */
  private get innerEntities(): { entity: number; constrained: number }[] {
    return this.inner.places.flatMap((place) =>
      submasksOf(place % MASKS).map((mask) => {
        const [entity, constrained] = [this.mesh, this.problem.mesh].map(({ topology }) =>
          entityOf(topology, cellOfPlace(place), mask),
        );
        return { entity, constrained };
      }),
    );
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
    return conditionOfEntity[this.firstComponent + component][entityOfSide(this.problem.mesh.topology, side)];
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
    // A point or a curve that is held takes what no side does.
    const held = this.problem.constraints.conditionOfEntity[this.firstComponent + component];
    for (const { entity, constrained } of this.innerEntities)
      if (held[constrained] >= 0) remember(counts, entity, () => ({ own: 1, all: 1 }));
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
    const { shape, entries } = mapEntries(problem.natural.fluxLacking(participant, material), unlagged);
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

  private get spotTerms(): SpotTerms<Scalar[]> | undefined {
    const { spot } = this.problem.residual;
    if (!spot) return undefined;
    const [near, chosen] = [new Set(this.near), new Set(this.inner.spots.map((one) => JSON.stringify(one)))];
    return {
      spots: spot.spots,
      integrands: spot.integrands.flatMap((form) =>
        [ZERO, ONE].map((level) => this.components.map((component) => this.tested(form, component, level))),
      ),
      choice: spot.choice.map((index, k) =>
        near.has(spot.spots[k].cell) ? 2 * index + Number(chosen.has(JSON.stringify(spot.spots[k]))) : -1,
      ),
    };
  }

  get integrals(): Integrals<Scalar[]> {
    const { problem } = this;
    const cell = termsOn(problem, this.near, 1, (material) =>
      this.components.map((component) => this.tested(problem.residual.cell.integrands[material], component, ZERO)),
    );
    return { cell, facet: this.facetTerms, spot: this.spotTerms };
  }
}

function banksOf(mesh: Mesh, side: number): number[] {
  return isInterior(mesh, side) ? [side, otherBank(mesh, side)] : [side];
}

/** Its form and its marker are made once, for an unsteady problem asks at every step. */
function measurementOf({ field: own }: Participant, balance: CellBalance): Measurement<number[]> {
  const { components, element } = own;
  const [forms, markers] = [new WeakMap<Discretisation, Functional>(), new WeakMap<Mesh, Constraints>()];
  return async ({ system, field }) => {
    const { level } = field;
    const marked = level.withSpace({ fields: [{ name: MARKER, components, element }] });
    const marker = await interpolate(
      marked,
      undefined,
      remember(markers, level.mesh, () => balance.markerOn(level.mesh)),
    );
    // The rule must be the residual's, unless that is a low one that happens to be exact.
    const degree = system.problem.quadrature ?? Math.max(system.forms.degree, 2 * system.forms.order);
    const form = remember(forms, system.forms, () => system.forms.form(balance.integrals, degree));
    const outflow = await system.integrate(form, field, [marker]);
    marker.clear();
    return outflow;
  };
}

/**
 * What the domain passes on through some sides, in the equation of one field: the force of a fluid, or the heat that
 * leaves. An interior side with a condition on the field takes that from both banks. Through any other it is what
 * crosses along the normal. On points and curves it is what holds them, less their load.
 */
export function outflowThrough(
  problem: Problem,
  name: string,
  sides: Int32Array,
  inner = NOTHING_INSIDE,
): Measurement<number[]> {
  const measurements = once(() => balancesOver(problem, name, sides, inner));
  return async (measured) => {
    const parts: number[][] = [];
    for (const measure of measurements()) parts.push(await measure(measured));
    return totals(parts);
  };
}

function balancesOver(problem: Problem, name: string, sides: Int32Array, inner: Inner): Measurement<number[]>[] {
  const { mesh } = problem.domain;
  const participant = problem.participants.find((one) => one.field.name === name) as Participant;
  const first = firstComponentOf(problem, participant);
  const held = problem.constraints.conditionOfEntity.slice(first, first + participant.field.components);
  const isFree = (cell: number): boolean => !held.every((conditions) => isHeldInside(problem.mesh, conditions, cell));
  const conditioned = new Set(participant.conditions.flatMap(({ sides, contact }) => (contact ? [] : [...sides])));
  const isCrossed = (side: number): boolean =>
    isInterior(mesh, side) &&
    banksOf(mesh, side).every((bank) => !conditioned.has(bank) && isFree(cellOfSide(mesh, bank)));
  const crossed = [...sides].filter(isCrossed);
  const walls = [...sides].flatMap((side) => (isCrossed(side) ? [] : banksOf(mesh, side)));
  const bank = cellsOnBank(mesh, crossed);

  const balances = [
    ...(crossed.length === 0 || walls.length + inner.spots.length > 0
      ? [new CellBalance(problem, participant, new Set(walls), isFree, inner)]
      : []),
    ...(crossed.length > 0
      ? [new CellBalance(problem, participant, new Set(crossed), (cell) => bank.has(cell) && isFree(cell))]
      : []),
  ];
  return balances.map((balance) => measurementOf(participant, balance));
}
