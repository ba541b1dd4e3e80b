import type { Scalar } from "../expression/scalar.js";
import type { Table } from "../expression/tables/table.js";
import type { ForeignFields } from "./foreign-fields.js";
import type { Rule } from "./quadrature.js";

/** Integrands, and which of them holds where. */
export interface Terms<Integrand> {
  readonly integrands: readonly Integrand[];
  /** The integrand of each coarse cell, or side; −1 for none, as past its end. If absent, the first one holds on the whole domain. */
  readonly choice?: Int32Array;
}

/** A point in a coarse cell, or a line from there to another. Both are barycentric coordinates. */
export interface Spot {
  readonly cell: number;
  readonly from: readonly number[];
  readonly to?: readonly number[];
}

/** Values at points, and integrals along lines. `choice` has the integrand of each spot. */
export interface SpotTerms<Integrand> extends Required<Terms<Integrand>> {
  readonly spots: readonly Spot[];
}

export interface Integrals<Integrand> {
  readonly cell: Terms<Integrand>;
  readonly facet: Terms<Integrand>;
  /** Facet integrals by the rule whose points are the nodes, for laws that hold node by node. */
  readonly nodal?: Terms<Integrand>;
  readonly spot?: SpotTerms<Integrand>;
}

/** Integrals ready for assembly, on any thread. Jets in the `test` and `trial` roles stand for basis functions. */
export interface Form<Integrand = Scalar> extends Integrals<Integrand> {
  readonly id: string;
  /** Set if its level has few cells. */
  readonly isSmall?: boolean;
  readonly cellRule: Rule;
  readonly facetRule: Rule;
  readonly nodalRule: Rule;
  /** Known fields that are not on the level of the form, and so are sampled. The others are inputs of the assembly. */
  readonly foreign?: ForeignFields;
  /** Those that its integrands read. */
  readonly tables?: readonly Table[];
  /** The values of its free variables. Other values need no other kernels, so a copy with them keeps the id. */
  readonly parameters?: Readonly<Record<string, number>>;
}

/** Several numbers that are integrated in one pass. */
export type Functional = Form<readonly Scalar[]>;

export const NO_TERMS: Terms<never> = { integrands: [] };

export function overCells<Integrand>(integrand: Integrand, choice?: Int32Array): Integrals<Integrand> {
  return { cell: { integrands: [integrand], choice }, facet: NO_TERMS };
}

export function mapIntegrands<A, B>(integrals: Integrals<A>, change: (integrand: A) => B): Integrals<B> {
  const { cell, facet, nodal, spot } = integrals;
  const map = <Own extends Terms<A>>(terms: Own): Omit<Own, "integrands"> & Terms<B> => ({
    ...terms,
    integrands: terms.integrands.map((integrand) => change(integrand)),
  });
  return { cell: map(cell), facet: map(facet), nodal: nodal && map(nodal), spot: spot && map(spot) };
}

export function allIntegrands<Integrand>({ cell, facet, nodal, spot }: Integrals<Integrand>): Integrand[] {
  return [cell, facet, nodal, spot].flatMap((terms) => terms?.integrands ?? []);
}
