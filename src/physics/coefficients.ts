import { CELL_SIZE } from "../expression/scalar.js";
import { scalar } from "../expression/tensor.js";
import type { FieldSpec } from "../fem/macro-element.js";
import { atPath, mapValues } from "../support/records.js";
import type { Domain } from "./domain.js";
import type { Coefficient, Equation } from "./equation.js";
import { type Materials, type RegionalValue, readMaterials } from "./materials.js";
import { differentiable, withUnknowns } from "./state-dependence.js";
import { readValue, withLocalNames } from "./values.js";

/** The equation's coefficients, and those of its sources that the config's `problem` gives, by name. */
export function readCoefficients(
  { coefficients, unknowns }: Equation,
  spec: object,
  { mesh, scope }: Domain,
  fields: readonly FieldSpec[],
): Materials {
  const wanted: Record<string, Coefficient> = { ...coefficients };
  for (const { source, shape } of Object.values(unknowns))
    if (source && atPath(spec, source) !== undefined) wanted[source] = { shapes: [shape], fallback: 0 };
  const given: Record<string, RegionalValue> = {};
  const byKey: Record<string, Coefficient> = {};
  for (const [name, coefficient] of Object.entries(wanted)) {
    const { key = name, fallback } = coefficient;
    given[key] =
      (atPath(spec, key) as RegionalValue) ?? (typeof fallback === "number" ? fallback : fallback(mesh.dimension));
    byKey[key] = coefficient;
  }
  const { materials, materialOfCell } = readMaterials(mesh, given, (key, value, place) => {
    const { meshDependent, shapes } = byKey[key];
    const local = meshDependent ? withLocalNames(scope, { h: scalar(CELL_SIZE) }) : withUnknowns(scope, fields);
    return differentiable(readValue(value, local, place, shapes), place);
  });
  return {
    materials: materials.map((material) => mapValues(wanted, ({ key }, name) => material[key ?? name])),
    materialOfCell,
  };
}
