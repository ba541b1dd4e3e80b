import type { Scalar } from "../expression/scalar.js";
import type { CellResiduals } from "../fem/cell-residuals.js";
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

/** Turns the residuals of fine cells into indicators. */
export interface Indicators {
  /** Takes the geometry of a fine cell, which then holds for its translates. */
  place(fine: number): void;
  /** The squared indicator of a fine cell. Adds the squares of its parts to `parts`. */
  squared(fine: number, parts: Float64Array): number;
}

/** A way to weigh what a solution leaves of its equations. */
export interface Estimator {
  readonly parts: readonly string[];
  /** Whether it sees only the linear part of a velocity with bubbles. */
  readonly dropsBubbles?: boolean;
  /** The degree of the facet rule, if it needs more than the norm of the jumps. */
  readonly facetDegree?: number;
  /** What to integrate over each fine cell. */
  moments(form: StrongForm): Scalar[];
  indicators(residuals: CellResiduals, setting: IndicatorSetting): Indicators;
}

export interface IndicatorSetting extends Pick<EstimateOptions, "jumpWeight"> {
  readonly fields: readonly FieldSpec[];
}
