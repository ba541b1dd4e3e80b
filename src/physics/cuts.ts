// A field may jump across a contact, and a pressure across a wall. Both cut the mesh open, for all fields. Whatever must
// still act across a cut does so through a layer: the contact's flux, and a tie for each field that stays continuous.

import { isZero, ONE, type Scalar, substitution, sum, ZERO } from "../expression/scalar.js";
import { scalar, type Tensor } from "../expression/tensor.js";
import { elementOf } from "../fem/element.js";
import type { Terms } from "../fem/form.js";
import { cellOfSide, drawnOf, type Layers, type Mesh } from "../mesh/mesh.js";
import { cutAlong } from "../mesh/seams/cut.js";
import { type Face, glued, type Seam, sideOf } from "../mesh/seams/glue.js";
import { withLayers } from "../mesh/seams/layers.js";
import { derivedOnce } from "../mesh/seams/regroup.js";
import { entityOfSide, sharedCornersOf } from "../mesh/topology.js";
import { range, remember, sharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { isInterior, otherBank } from "./banks.js";
import { type Condition, coversCell, isWhollyFixed } from "./condition.js";
import type { Domain } from "./domain.js";
import { type Participant, solidsOf } from "./participant.js";
import { stiffnessOf } from "./stiffness.js";
import { layerTerm, tieConductance } from "./ties.js";

/** What holds for one unknown on a facet that is cut. */
interface Crossing {
  /** The condition on the facet, or else that of a region beside it. */
  readonly condition?: Condition;
  /** Per component, the stiffness of its tie. */
  readonly ties: readonly Scalar[];
}

interface Cut {
  readonly banks: readonly [number, number];
  readonly material: number;
  readonly crossings: readonly Crossing[];
}

interface Setting {
  readonly domain: Domain;
  readonly participants: readonly Participant[];
  readonly operators: readonly Scalar[];
  readonly materialOfCell?: Int32Array;
}

/** The sides along which some field may jump. */
function sidesToCut({ domain: { mesh }, participants }: Setting): number[] {
  const solids = solidsOf(participants);
  const isInFluid = (side: number): boolean =>
    !solids.some((solid) => [side, otherBank(mesh, side)].some((bank) => coversCell(solid, cellOfSide(mesh, bank))));
  return participants.flatMap(({ isVelocity: flows, conditions }) => {
    return conditions.flatMap(({ contact, slip, values, sides }) => {
      if (contact) return [...sides];
      const isWall = flows && (slip !== undefined || isWhollyFixed(values));
      return isWall ? [...sides].filter((side) => isInterior(mesh, side) && isInFluid(side)) : [];
    });
  });
}

/** In a layer, slopes are those of the jump, and tell nothing of the material. */
const withUnitSlopes = (formula: Scalar): Scalar =>
  substitution(({ jet }) => (jet?.derivative.length ? ONE : undefined))(formula);

function cutsOf(setting: Setting): Cut[] {
  const { domain, participants, operators, materialOfCell } = setting;
  const { mesh } = domain;
  const facetOf = (side: number): number => entityOfSide(mesh.topology, side);
  const sides = new Map(sidesToCut(setting).map((side) => [facetOf(side), side]));
  if (sides.size === 0) return [];
  const onFacets = participants.map(
    ({ conditions }) =>
      new Map(conditions.flatMap((one) => [...one.sides].map((side) => [facetOf(side), one] as const))),
  );
  const known = new Map<string, Crossing>();

  return [...sides].map(([facet, side]) => {
    const banks = [side, otherBank(mesh, side)] as const;
    const material = materialOfCell?.[cellOfSide(mesh, side)] ?? 0;
    const crossings = participants.map(({ field, conditions }, k): Crossing => {
      const own = onFacets[k].get(facet);
      const holdsBank = (one: Condition): boolean =>
        one.values.length > 0 && banks.some((bank) => coversCell(one, cellOfSide(mesh, bank)));
      const condition = own?.contact ? own : (conditions.findLast(holdsBank) ?? own);
      const tieOf = (component: number): Scalar =>
        field.multiplier || condition?.contact || condition?.slip || condition?.values[component]
          ? ZERO
          : withUnitSlopes(stiffnessOf(operators[material], { field: field.name, component }, mesh.dimension));
      return remember(known, `${material} ${k} ${condition && conditions.indexOf(condition)}`, () => ({
        condition,
        ties: range(field.components).map(tieOf),
      }));
    });
    return { banks, material, crossings };
  });
}

/** Whether a component has an equation between the banks. */
function passes({ condition, ties }: Crossing, component: number): boolean {
  return !(condition?.contact?.entries ?? [ties[component]]).every(isZero);
}

function conductanceOf({ condition, ties }: Crossing, layers: Layers): Tensor {
  if (condition?.contact) return condition.contact;
  const size = ties.length;
  if (size === 1) return scalar(tieConductance(layers, ties[0]));
  const entries = range(size ** 2).map((k) => (k % (size + 1) === 0 ? tieConductance(layers, ties[k % size]) : ZERO));
  return { shape: [size, size], entries };
}

/** The mesh of a problem, and what its cuts add to the problem. */
export class Cuts {
  readonly mesh: Mesh;
  private readonly all: readonly Cut[];
  /** Those with a layer, in its order. */
  private readonly bridged: readonly Cut[];

  constructor(private readonly setting: Setting) {
    const { domain, participants } = setting;
    const { mesh } = domain;
    this.all = cutsOf(setting);
    const isPassedBy = ({ crossings }: Cut, k: number): boolean =>
      crossings[k].ties.some((_, c) => passes(crossings[k], c));
    this.bridged = this.all.filter((cut) => participants.some((_, k) => isPassedBy(cut, k)));
    for (const [k, { field }] of participants.entries())
      if (elementOf(field.element, mesh.dimension).jumps && this.bridged.some((cut) => isPassedBy(cut, k)))
        throw new InputError(
          `${field.element} cannot carry ${field.name} across a contact or a wall; choose another`,
          "element",
        );
    const change = `cut ${this.all.map(({ banks }) => banks)} bridge ${this.bridgedSides}`;
    this.mesh = this.all.length === 0 ? mesh : derivedOnce(mesh, change, () => this.cutMesh());
  }

  private cutMesh(): Mesh {
    const { mesh, seams: periodic } = this.setting.domain;
    const faceOf = (side: number): Face => ({
      cell: cellOfSide(mesh, side),
      corners: sharedCornersOf(mesh.topology, side),
    });
    const open = new Set(this.all.flatMap(({ banks }) => banks));
    const gaps = this.bridged.map(({ banks }): Seam => [faceOf(banks[0]), faceOf(banks[1])]);
    const { drawn, seams } = withLayers(cutAlong(drawnOf(mesh), open), gaps);
    return glued(drawn, [...periodic.filter(([face]) => !open.has(sideOf(face))), ...seams]);
  }

  /** The sides that meet a layer. */
  get bridgedSides(): number[] {
    return this.bridged.flatMap(({ banks }) => banks);
  }

  /** Both banks of the cuts on which a condition on the unknown of a number holds. */
  banksOf(k: number, condition: Condition): number[] {
    return this.all.flatMap(({ banks, crossings }) => (crossings[k].condition === condition ? banks : []));
  }

  /** The cells of the layers in which a component has no equation. */
  idleCells(k: number, component: number): number[] {
    const { layers, dimension } = this.mesh;
    return this.bridged.flatMap(({ crossings }, gap) =>
      passes(crossings[k], component)
        ? []
        : range(dimension).map((step) => (layers?.start ?? 0) + gap * dimension + step),
    );
  }

  /** The terms of the domain's cells, and after them those of the layers. */
  withLayerTerms(body: Terms<Scalar>): Terms<Scalar> {
    const { layers, dimension, topology } = this.mesh;
    if (!layers) return body;
    const { participants } = this.setting;
    const [integrands, choice] = [[...body.integrands], sharedInt32(topology.cellCount)];
    choice.set(body.choice ?? []);
    const known = new Map<string, number>();
    this.bridged.forEach(({ crossings, material }, gap) => {
      const axis = layers.axes[gap];
      const terms = (): Scalar[] =>
        participants.map(({ field }, k) => layerTerm(layers, axis, field, conductanceOf(crossings[k], layers)));
      const kinds = crossings.map(({ condition }, k) => condition && participants[k].conditions.indexOf(condition));
      const index = remember(known, `${axis} ${material} ${kinds}`, () => integrands.push(sum(terms())) - 1);
      choice.fill(index, layers.start + gap * dimension, layers.start + (gap + 1) * dimension);
    });
    return { integrands, choice };
  }
}
