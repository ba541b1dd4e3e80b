import { partial } from "../expression/calculus.js";
import { extendScope, readFormula } from "../expression/formula.js";
import {
  add,
  apply,
  isZero,
  jetsOf,
  multiply,
  NORMAL,
  negate,
  type Scalar,
  substitution,
  sum,
  variablesOf,
  ZERO,
} from "../expression/scalar.js";
import { asScalar, type Tensor } from "../expression/tensor.js";
import { allIntegrands, type Integrals, mapIntegrands } from "../fem/form.js";
import { range } from "../support/arrays.js";
import { type Condition, normalVector } from "./condition.js";
import { facetTerms } from "./condition-terms.js";
import type { Balance } from "./equation.js";
import { factorOf } from "./manufactured.js";
import type { Participant } from "./participant.js";
import type { Problem } from "./problem.js";
import { dependsOnSolution } from "./state-dependence.js";

/** What the data must satisfy if one component of the solution is determined only up to a constant. */
interface DataBalance {
  /** The net imbalance, its size without cancellation, and the size of the boundary values' formulas inside the domain. */
  readonly integrals: Integrals<Scalar[]>;
  /** Set if the data are weighted in a way that only the solve reveals. */
  readonly isSkewed: boolean;
  readonly describe: (net: string) => string;
}

type NetBalance = Omit<DataBalance, "integrals"> & { readonly net: Integrals<Scalar> };

function stated(problem: Problem, { cell, facet, skewedBy, describe }: Balance): NetBalance {
  const { participants, domain, mesh, materials } = problem;
  const read = (text: string, namesOf: (one: Participant, k: number) => [string | undefined, Tensor][]): Scalar => {
    const names = participants.flatMap(namesOf).filter(([name]) => name !== undefined);
    const scope = extendScope(domain.scope, { ...Object.fromEntries(names), n: normalVector(mesh.dimension) });
    return asScalar(readFormula(text, scope));
  };
  const onSide = (material: number, conditions: readonly (Condition | undefined)[]): Scalar =>
    read(facet, (participant, k) => {
      const { shape, entries } = participant.value;
      return [
        [participant.unknown.value, { shape, entries: entries.map((_, c) => conditions[k]?.values[c] ?? ZERO) }],
        [participant.unknown.flux, problem.natural.loadOf(participant, conditions[k], material)],
      ];
    });
  const net = {
    cell: problem.cellTerms((material) => read(cell, (one) => [[one.unknown.source, problem.sourceOf(one, material)]])),
    facet: facetTerms(problem, () => true, onSide),
  };
  return {
    net: mapIntegrands(
      net,
      substitution(({ jet }) => jet && ZERO),
    ),
    isSkewed:
      dependsOnSolution(allIntegrands(net)) ||
      (skewedBy !== undefined &&
        materials.materials.some((material) => !material[skewedBy].tensor.entries.every(isZero))),
    describe,
  };
}

/** The component's equation, tested with one. In that of a multiplier, a divergence becomes a flux of boundary values. */
function derived(problem: Problem, component: number): NetBalance {
  const { participants, residual } = problem;
  const { field, index } = participants.flatMap(({ field }) =>
    range(field.components).map((index) => ({ field, index })),
  )[component];
  const testedWithOne = (integrand: Scalar): Scalar => negate(factorOf(integrand, field.name, index, []));
  const inCells = residual.cell.integrands.map(testedWithOne);
  const divergenceTerms = (formula: Scalar): ReturnType<typeof jetsOf> =>
    jetsOf(formula, "value").filter(
      (slope) => field.multiplier && slope.jet.derivative.length === 1 && partial(formula, slope).op === "number",
    );
  const isData = (formula: Scalar, besides: readonly { name: string }[] = []): boolean =>
    variablesOf([formula]).every(({ name, jet }) => !jet || besides.some((other) => other.name === name));
  let isSkewed =
    !inCells.every((formula) => isData(formula, divergenceTerms(formula))) ||
    !(residual.spot?.integrands ?? []).every((integrand) => isData(testedWithOne(integrand)));
  const facet = facetTerms(
    problem,
    () => true,
    (material, conditions) => {
      const natural = testedWithOne(problem.natural.onSide(material, conditions));
      const fluxes = divergenceTerms(inCells[material]).map((slope) => {
        const k = participants.findIndex((one) => one.field.name === slope.jet.field);
        const value = conditions[k]?.values[slope.jet.component];
        isSkewed ||= value === undefined;
        return multiply(multiply(partial(inCells[material], slope), NORMAL[slope.jet.derivative[0]]), value ?? ZERO);
      });
      isSkewed ||= !isData(natural);
      return add(natural, sum(fluxes));
    },
  );
  return {
    net: mapIntegrands(
      { cell: { ...residual.cell, integrands: inCells }, facet, spot: mapIntegrands(residual, testedWithOne).spot },
      substitution(({ jet }) => jet && ZERO),
    ),
    isSkewed,
    describe: (net) =>
      `${field.name} is determined only up to a constant, so a solution exists only if the sources and the boundary data ` +
      `of its equation add up to zero; they add up to ${net}. Balance them, or change the boundary conditions`,
  };
}

export function balanceOf(problem: Problem, component: number): DataBalance {
  const { balance } = problem.equation;
  const fields = problem.participants.flatMap(({ field }) => range(field.components).map(() => field));
  // An equation states the balance of its multiplier, if it has one. A velocity that floats needs that of the forces.
  const conditions = problem.participants.flatMap((one) => one.conditions);
  const hasInnerLoads = conditions.some(({ load, spots, cells }) => load && (spots ?? cells));
  const isStated =
    balance && (fields[component].multiplier || (!hasInnerLoads && fields.every(({ multiplier }) => !multiplier)));
  const { net, isSkewed, describe } = isStated ? stated(problem, balance) : derived(problem, component);
  const movesInside = conditions.some(
    ({ isInterior, values }) => isInterior && values.some((value) => value && !isZero(value)),
  );
  const values = sum(problem.constraints.conditions.map(({ value }) => apply("abs", value)));
  const { cell, ...others } = mapIntegrands(net, (integrand) => [integrand, apply("abs", integrand), ZERO]);
  return {
    isSkewed: isSkewed || movesInside,
    describe,
    integrals: { ...others, cell: { ...cell, integrands: cell.integrands.map((three) => three.with(2, values)) } },
  };
}
