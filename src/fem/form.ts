import type { Scalar } from "../expression/scalar.js";
import type { ForeignFields } from "./foreign-fields.js";
import type { Rule } from "./quadrature.js";

/** Integrands, and which of them holds where. */
export interface Terms<Integrand> {
  readonly integrands: readonly Integrand[];
  /** The integrand of each coarse cell, or side; −1 for none. If absent, the first one holds on every cell. */
  readonly choice?: Int32Array;
}

export interface Integrals<Integrand> {
  readonly cell: Terms<Integrand>;
  readonly facet: Terms<Integrand>;
  /** Facet integrals by the rule whose points are the nodes, for laws that hold node by node. */
  readonly nodal?: Terms<Integrand>;
}

/** Integrals ready for assembly, on any thread. Jets in the `test` and `trial` roles stand for basis functions. */
export interface Form<Integrand = Scalar> extends Integrals<Integrand> {
  readonly id: string;
  readonly cellRule: Rule;
  readonly facetRule: Rule;
  readonly nodalRule: Rule;
  /** Known fields that are not on the level of the form, and so are sampled. The others are inputs of the assembly. */
  readonly foreign?: ForeignFields;
  /** The values of its free variables. Other values need no other kernels, so a copy with them keeps the id. */
  readonly parameters?: Readonly<Record<string, number>>;
}

/** Several numbers that are integrated in one pass. */
export type Functional = Form<readonly Scalar[]>;

export const NO_TERMS: Terms<never> = { integrands: [] };

export function overCells<Integrand>(integrand: Integrand, choice?: Int32Array): Integrals<Integrand> {
  return { cell: { integrands: [integrand], choice }, facet: NO_TERMS };
}

export function mapIntegrands<A, B>({ cell, facet, nodal }: Integrals<A>, change: (integrand: A) => B): Integrals<B> {
  const map = ({ choice, integrands }: Terms<A>): Terms<B> => ({
    choice,
    integrands: integrands.map((integrand) => change(integrand)),
  });
  return { cell: map(cell), facet: map(facet), nodal: nodal && map(nodal) };
}

export function allIntegrands<Integrand>({ cell, facet, nodal = NO_TERMS }: Integrals<Integrand>): Integrand[] {
  return [...cell.integrands, ...facet.integrands, ...nodal.integrands];
}
