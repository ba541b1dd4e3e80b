import { extendScope, readFormula, type Scope } from "../expression/formula.js";
import { add, negate, type Scalar, subtract, sum, ZERO } from "../expression/scalar.js";
import { asScalar, entrywise, inner, mapEntries, product, scalar, type Tensor } from "../expression/tensor.js";
import type { Mesh } from "../mesh/mesh.js";
import { type Condition, coversCell, EXACT, isOpen, normalVector } from "./condition.js";
import type { Unknown } from "./equation.js";
import { withoutHeldEquations } from "./held.js";
import { manufacturedData, withFormulas } from "./manufactured.js";
import type { Materials } from "./materials.js";
import type { Participant } from "./participant.js";
import { nitscheTerms } from "./slip.js";
import { withEarlierStates } from "./time.js";
import { filled } from "./values.js";
import { feelsTransposedStress, type TransposedStress } from "./viscous-stress.js";

/** What natural conditions read of a problem. */
interface Setting {
  readonly mesh: Mesh;
  readonly materials: Materials;
  readonly participants: readonly Participant[];
  readonly exact?: Readonly<Record<string, Tensor>>;
  scopeOf(material: number): Scope;
}

/** The terms that fluxes, tractions and loads add to a weak form. */
export class NaturalTerms {
  /** Each list goes by material, as the problem's of the same name does. */
  constructor(
    private readonly problem: Setting,
    private readonly operators: readonly Scalar[],
    private readonly exactOperators: readonly Scalar[],
    private readonly transposed?: readonly TransposedStress[],
  ) {}

  /** What a condition makes of the flux of the weak form, plus transfer · u. */
  loadOf(participant: Participant, condition: Condition | undefined, material: number): Tensor {
    const { unknown, field } = participant;
    const { load = this.zeroOf(unknown), transfer = ZERO } = condition ?? {};
    const offset = this.offsetOf(participant, condition, material);
    if (load !== EXACT) return entrywise("add", [load, offset], sum);
    const exact = this.problem.exact as Record<string, Tensor>;
    const { flux } = manufacturedData(this.exactOperators[material], field.name, exact, this.problem.mesh);
    const exchanged = product(scalar(withFormulas(exact)(transfer)), exact[field.name]);
    const deviation = mapEntries(offset, (entry) => subtract(entry, withFormulas(exact)(entry)));
    return entrywise("add", [flux, exchanged, deviation], sum);
  }

  /** The flux of the weak form, less the one that a condition speaks of. */
  private offsetOf(participant: Participant, condition: Condition | undefined, material: number): Tensor {
    const { unknown } = participant;
    const none = this.zeroOf(unknown);
    if (!condition) return none;
    const transposed = unknown.stress && feelsTransposedStress(condition) ? this.transposed?.[material] : undefined;
    const viscous =
      transposed && (condition.isStress ? mapEntries(transposed.underStress, negate) : transposed.overTraction);
    const carried = isOpen(condition) ? this.carriedBy(participant, material) : none;
    return entrywise("subtract", [viscous ?? none, carried], ([a, b]) => subtract(a, b));
  }

  /** What the form of the convection has moved from the cells to the boundary. */
  private carriedBy({ unknown }: Participant, material: number): Tensor {
    if (!unknown.carried) return this.zeroOf(unknown);
    return readFormula(
      unknown.carried,
      extendScope(this.problem.scopeOf(material), { n: normalVector(this.problem.mesh.dimension) }),
    );
  }

  /** The physical flux of an unknown, less that of the weak form. */
  fluxLacking(participant: Participant, material: number): Tensor {
    const [{ unknown }, carried] = [participant, this.carriedBy(participant, material)];
    const viscous = unknown.stress && this.transposed?.[material].underStress;
    return viscous ? entrywise("add", [carried, viscous], sum) : carried;
  }

  private zeroOf({ shape }: Unknown): Tensor {
    return filled(shape, this.problem.mesh.dimension, 0);
  }

  stiffnessOf({ unknown }: Participant, material: number): Scalar {
    return asScalar(
      this.problem.materials.materials[material][(unknown.slip ?? unknown.parts)?.stiffness as string].tensor,
    );
  }

  /** What the natural conditions of a side put in place of minus the tested fluxes. */
  onSide(material: number, conditions: readonly (Condition | undefined)[]): Scalar {
    return sum(this.problem.participants.map((participant, k) => this.termOf(participant, conditions[k], material)));
  }

  termOf(participant: Participant, condition: Condition | undefined, material: number): Scalar {
    if (!condition) return ZERO;
    const { field, value, test } = participant;
    const { held, values, slip, isCurved, transfer = ZERO, terms } = condition;
    const load = this.loadOf(participant, condition, material);
    if (held && values.length === 0) {
      const wall = {
        stiffness: this.stiffnessOf(participant, material),
        load,
        isFlow: slip !== undefined,
        isCurved: isCurved === true,
      };
      return nitscheTerms(this.operators[material], field.name, held, wall);
    }
    const term = terms?.[material] ?? ZERO;
    const exact = condition.load === EXACT && this.problem.exact;
    const own = exact ? subtract(term, withFormulas(withEarlierStates(exact))(term)) : term;
    return subtract(add(own, asScalar(inner(product(scalar(transfer), value), test))), asScalar(inner(load, test)));
  }

  /** A function that adds to a material's weak form the loads on its regions, and takes out the equations of what they hold. */
  withRegionConditions(material: number): (form: Scalar) => Scalar {
    const { participants } = this.problem;
    if (!participants.some(({ conditions }) => conditions.some(({ cells }) => cells))) return (form) => form;
    const cell = this.problem.materials.materialOfCell?.indexOf(material) ?? 0;
    const loads = participants.flatMap((participant) =>
      participant.conditions
        .filter((one) => one.load && coversCell(one, cell))
        .map((one) => this.termOf(participant, one, material)),
    );
    return (form) => withoutHeldEquations(add(form, sum(loads)), cell, participants);
  }
}
