import { assembleFunctional, assembleVector } from "../fem/assembly.js";
import type { Constraints } from "../fem/constraints.js";
import { dirichletUnknowns } from "../fem/constraints.js";
import type { Form, Functional } from "../fem/form.js";
import { namesReadBy } from "../fem/integrator.js";
import type { SpaceSpec } from "../fem/macro-element.js";
import { totals, zeroAt } from "../linalg/vector.js";
import { type Level, type Named, named, type Vector } from "./level.js";
import { addSources, type UniformSource } from "./sources.js";
import { subdomainTask } from "./subdomain.js";

// Forms over the blocks of a level.

interface Assembly {
  readonly form: Form;
  readonly spec: SpaceSpec;
  /** If given, their Dirichlet rows are zero. */
  readonly constraints?: Constraints;
  /** Their loads are taken out. */
  readonly sources?: readonly UniformSource[];
}

export const assembleTask = subdomainTask("assemble", (patch, { form, spec, constraints, sources = [] }: Assembly) => {
  const values = assembleVector(form, { patch, spec, inputs: patch.fields() });
  addSources(values, -1, sources, { patch, spec });
  if (constraints) zeroAt(values, dirichletUnknowns(patch, spec, constraints));
  patch.write("sum", values);
});

/** Those of the fields that a form reads. */
export function readBy<Integrand>(form: Form<Integrand>, fields: readonly (Vector | Named | undefined)[]): Named[] {
  const read = namesReadBy(form);
  const all = fields.flatMap((field) => (field ? named(field) : []));
  return all.filter(({ spec }) => spec.fields.some(({ name }) => read.has(name)));
}

/** A linear form, tested with the functions of a level. */
export async function assemble(
  level: Level,
  assembly: Omit<Assembly, "spec">,
  fields: readonly (Vector | Named | undefined)[],
): Promise<Vector> {
  const sum = level.vector();
  await level.map(
    assembleTask,
    { ...assembly, spec: level.spec },
    { fields: readBy(assembly.form, fields), sums: { sum } },
  );
  return sum;
}

export const integrateTask = subdomainTask(
  "integrate",
  (patch, { form, spec, ofDetail }: { form: Functional; spec: SpaceSpec; ofDetail: boolean }) =>
    assembleFunctional(form, { patch, spec, inputs: patch.fields(), ofDetail }),
);

/** Integrates formulas of some fields. With `ofDetail`, of what the coarse mesh cannot represent of them. */
export async function integrate(
  level: Level,
  form: Functional,
  fields: readonly (Vector | Named | undefined)[],
  ofDetail = false,
): Promise<number[]> {
  return totals(await level.map(integrateTask, { form, spec: level.spec, ofDetail }, { fields: readBy(form, fields) }));
}
