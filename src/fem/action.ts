import { jetChange } from "../expression/scalar.js";
import { newId } from "../support/identity.js";
import { assembleVector } from "./assembly.js";
import { type Form, mapIntegrands } from "./form.js";
import type { Integration } from "./integrator.js";

/** No field of a user's can have this name. */
const changeOf = (field: string): string => `change of ${field}`;

/** The linear form that gives a bilinear one's product with a vector, with no matrix. */
export function actionOf(form: Form): Form {
  const toValue = jetChange(({ role, field }) =>
    role === "trial" ? { role: "value", field: changeOf(field) } : undefined,
  );
  return { ...form, ...mapIntegrands(form, toValue), id: newId("form") };
}

/** The product is scratch. */
export function applyAction(action: Form, integration: Integration, values: Float64Array): Float64Array {
  const { spec, inputs } = integration;
  const fields = spec.fields.map((field) => ({ ...field, name: changeOf(field.name) }));
  return assembleVector(action, { ...integration, inputs: [...inputs, { spec: { ...spec, fields }, values }] });
}
