import type { Scalar } from "../expression/scalar.js";
import type { EntityConditions } from "../fem/constraints.js";
import type { Functional } from "../fem/form.js";
import type { FieldSpec } from "../fem/macro-element.js";
import type { StrongForm } from "./residuals.js";

export type EstimatorName = "residual" | "mean-residual" | "summed-residual" | "local-stokes";

/** The config's `estimate`. */
export interface EstimateOptions {
  readonly estimator: EstimatorName;
  readonly residualOf: "equation" | "last-step";
  readonly scaled: boolean;
  readonly jumpWeight?: number;
}

/** What a solution leaves of its equations, as formulas. */
export interface ResidualForm {
  /** The estimator's moments, by material. */
  readonly moments: Functional;
  /**
   * By material, the conormal flux of each component and then the stiffness of each. The facet integrands are what
   * natural conditions add to the fluxes. The facet rule must be symmetric.
   */
  readonly fluxes: Functional;
  /** For each component with a flux, its Dirichlet condition on each entity; −1 for none. */
  readonly held: readonly EntityConditions[];
  /** Not negative on the sides whose flux is unknown. */
  readonly unknownFlux?: Int32Array;
}

/** One component's jump J at a point of a facet is `flux` over the root of `squaredStiffness`. */
interface Jump {
  readonly flux: Scalar;
  readonly squaredStiffness: Scalar;
}

export interface FacetResiduals {
  readonly measure: Scalar;
  readonly diameter: Scalar;
  /** The share of the jump that falls to the cell: a half, one on the boundary, or zero if there is no jump. */
  readonly share: Scalar;
  /** The means of the estimator's `jumpMoments`. */
  readonly means: readonly Scalar[];
}

/** All that an indicator may use of a fine cell. */
export interface CellResiduals {
  readonly measure: Scalar;
  readonly diameter: Scalar;
  /** Of the barycentric coordinates. */
  readonly gradients: readonly (readonly Scalar[])[];
  /** The integrals of the estimator's `moments`. */
  readonly integrals: readonly Scalar[];
  readonly facets: readonly FacetResiduals[];
}

/** The squares of a cell's indicator and of its parts. */
export interface Indicator {
  readonly squared: Scalar;
  readonly parts: readonly Scalar[];
}

interface IndicatorSetting extends Pick<EstimateOptions, "jumpWeight"> {
  readonly fields: readonly FieldSpec[];
}

/** A way to weigh what a solution leaves of its equations. It gives formulas, from which kernels are made. */
export interface Estimator {
  readonly parts: readonly string[];
  /** Whether it sees only the linear part of a velocity with bubbles. */
  readonly dropsBubbles?: boolean;
  /** The degree of the facet rule, if it needs more than the norm of the jumps. */
  readonly facetDegree?: number;
  /** What to integrate over each fine cell. */
  moments(form: StrongForm): Scalar[];
  /** What to average over each fine facet. Barycentric coordinates in it are those of the facet. */
  jumpMoments(jumps: readonly Jump[]): Scalar[];
  indicator(cell: CellResiduals, setting: IndicatorSetting): Indicator;
}
