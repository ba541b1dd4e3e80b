import type { Scalar } from "../expression/scalar.js";
import { jetChange } from "../expression/scalar.js";
import { remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { addVector } from "./assembly.js";
import type { Integrals } from "./form.js";
import { type Form, mapIntegrands } from "./form.js";
import type { Integration } from "./integrator.js";

/** No field of a user's can have this name. */
const changeOf = (field: string): string => `change of ${field}`;

const actions = new RecentMap<Integrals<Scalar>>(64);

/** y += factor · A x for the matrix of a bilinear form, which is integrated and never built. */
export function addAction(
  y: Float64Array,
  factor: number,
  form: Form,
  integration: Integration,
  x: Float64Array,
): void {
  const { spec, inputs } = integration;
  const toValue = jetChange(({ role, field }) =>
    role === "trial" ? { role: "value", field: changeOf(field) } : undefined,
  );
  const action = remember(actions, form.id, () => mapIntegrands(form, toValue));
  const change = {
    spec: { ...spec, fields: spec.fields.map((field) => ({ ...field, name: changeOf(field.name) })) },
    values: x,
  };
  addVector(
    y,
    factor,
    { ...form, ...action, id: `${form.id} action` },
    { ...integration, inputs: [...inputs, change] },
  );
}
