import type { Tensor } from "../expression/tensor.js";
import type { FieldSpec } from "../fem/macro-element.js";
import { type Condition, isWhollyFixed } from "./condition.js";
import type { Unknown } from "./equation.js";

/** An unknown with everything that the config says about it. */
export interface Participant {
  readonly unknown: Unknown;
  readonly field: FieldSpec;
  /** Set for a vector that a multiplier constrains, as a pressure does. */
  readonly isVelocity: boolean;
  readonly value: Tensor;
  readonly test: Tensor;
  readonly conditions: readonly Condition[];
}

/** The regions in which a flow is prescribed, and so needs no pressure. */
export function solidsOf(participants: readonly Participant[]): Condition[] {
  return participants.flatMap(({ isVelocity, conditions }) =>
    conditions.filter(({ cells, values }) => isVelocity && cells && isWhollyFixed(values)),
  );
}
