import { assembleFunctional, assembleVector } from "../../fem/assembly.js";
import { type Constraints, dirichletUnknowns, imposeValues } from "../../fem/constraints.js";
import type { Form, Functional } from "../../fem/form.js";
import type { SpaceSpec } from "../../fem/macro-element.js";
import type { Field } from "../../fem/space.js";
import { scratch } from "../../linalg/scratch.js";
import { addScaled, zeroAt } from "../../linalg/vector.js";
import { type Subdomain, subdomainTask } from "../subdomain.js";

/** Writes `fine`, and its restriction `coarse` if that is wanted. */
export function writeResidual(subdomain: Subdomain, residual: Field, constraints: Constraints | undefined): void {
  if (constraints) zeroAt(residual.values, dirichletUnknowns(subdomain, residual.spec, constraints));
  subdomain.write("fine", residual.values);
  if (subdomain.has("coarse")) subdomain.write("coarse", subdomain.restrict(residual, { ...residual.spec, refine: 1 }));
}

/** Assembles a linear form at the input `state`. With constraints, the Dirichlet rows are zero. */
export const assembleTask = subdomainTask(
  "assemble",
  (block, { form, spec, constraints }: { form: Form; spec: SpaceSpec; constraints?: Constraints }) => {
    writeResidual(
      block,
      { spec, values: assembleVector(form, { patch: block, spec, inputs: block.fields("state") }) },
      constraints,
    );
  },
);

/** Writes `sum` = the interpolant of `source` plus `base`, each if given; with constraints, then sets the Dirichlet values. */
export const interpolateTask = subdomainTask(
  "interpolate",
  (block, { spec, constraints }: { spec: SpaceSpec; constraints?: Constraints }) => {
    const values = block.has("source")
      ? block.interpolate(block.read("source"), spec)
      : scratch(block.space(spec).size);
    if (block.has("base")) addScaled(values, 1, block.read("base").values);
    if (constraints) imposeValues(block, { spec, values }, constraints);
    block.write("sum", values);
  },
);

export interface IntegrateParameters {
  readonly form: Functional;
  readonly spec: SpaceSpec;
  /** Integrate at `state` minus its interpolant on the coarse mesh. */
  readonly ofDetail?: boolean;
}

export const integrateTask = subdomainTask("integrate", (block, { form, spec, ofDetail }: IntegrateParameters) => {
  const inputs = block.fields("state");
  if (ofDetail) {
    const coarse = { ...spec, refine: 1 };
    addScaled(
      inputs[0].values,
      -1,
      block.interpolate({ spec: coarse, values: block.interpolate(inputs[0], coarse) }, spec),
    );
  }
  return assembleFunctional(form, { patch: block, spec, inputs });
});
