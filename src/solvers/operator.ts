import type { Level, Named, Vector } from "../domain/level.js";
import { addSources, type UniformSource } from "../domain/sources.js";
import type { Subdomain } from "../domain/subdomain.js";
import { subdomainTask } from "../domain/subdomain.js";
import { addAction } from "../fem/action.js";
import type { PatchMatrix } from "../fem/assembly.js";
import { assembleMatrix } from "../fem/assembly.js";
import type { Constraints } from "../fem/constraints.js";
import { dirichletUnknowns } from "../fem/constraints.js";
import type { Form } from "../fem/form.js";
import type { Integration } from "../fem/integrator.js";
import type { SpaceSpec } from "../fem/macro-element.js";
import { isRelaxable } from "../fem/patch-solver.js";
import { assembleStencil } from "../fem/stencil.js";
import { isExactStencil } from "../fem/stencil-fit.js";
import { addProduct } from "../linalg/cellwise.js";
import { asScratch, scratch, withScratch } from "../linalg/scratch.js";
import { zeroAt } from "../linalg/vector.js";
import { USES_BEFORE_KEEPING } from "../support/cache.js";
/** A linear operator on a level, with no rows or columns at its Dirichlet unknowns. */
export interface Operator {
  readonly level: Level;
  readonly constraints: Constraints;
  /** The bilinear form that it comes from. */
  readonly form: Form;
  /** One that is near it and couples fewer components, for a preconditioner: Oseen's beside Newton's. */
  readonly simpler?: Form;
  /** The fields that the form reads. They must not change while the operator is in use. */
  readonly fields: readonly Named[];
  /** Names the form together with those values, for the workers' caches. */
  readonly version: string;
  /** If given, a lane array of the coarse cells' matrices, which takes the place of the form's. Only a direct solver takes that. */
  readonly cellMatrices?: Float64Array;
}

/** An operator as a task sees it. Its fields are the task's. */
export type LocalOperator = Pick<Operator, "constraints" | "form" | "simpler" | "version"> & {
  readonly spec: SpaceSpec;
};

export function localPart({ level, constraints, form, simpler, version }: Operator): LocalOperator {
  return { spec: level.spec, constraints, form, simpler, version };
}

/** The operator with copies of its fields, which may then change. */
export async function frozen(operator: Operator): Promise<Operator> {
  const fields: Named[] = [];
  for (const { vector, spec } of operator.fields) fields.push({ spec, vector: await vector.level.copy(vector) });
  return { ...operator, fields };
}

/** The matrix of a patch: a stencil where that is exact, and smaller. It is scratch. */
export function matrixOn(form: Form, integration: Integration): PatchMatrix {
  const { patch, spec, active } = integration;
  return !active && spec.refine > 1 && isExactStencil(form, patch, spec)
    ? assembleStencil(form, patch, spec)
    : assembleMatrix(form, integration);
}

/** A subdomain's matrix from the worker's cache, or else assembled and put there. It is scratch. */
export function keptMatrix(patch: Subdomain, { spec, form, version }: LocalOperator): PatchMatrix {
  const space = patch.space(spec);
  let fresh: PatchMatrix | undefined;
  const { values } = patch.cache.get(
    `${patch.slot}/${spec.refine}/matrix`,
    version,
    (old?: { values: Float64Array; bytes: number }) => {
      fresh = assembleMatrix(form, { patch, spec, inputs: patch.fields() });
      const { length, byteLength } = fresh.values;
      const buffer = old && old.bytes >= byteLength ? old.values.buffer : new ArrayBuffer(byteLength);
      const values = new Float64Array(buffer, 0, length);
      values.set(fresh.values);
      return { values, bytes: buffer.byteLength, costly: form.foreign !== undefined || spec.refine === 1 };
    },
    "matrix",
  );
  return fresh ?? { space, map: space.lanes, pattern: space.macro.structure.pattern, values: asScratch(values) };
}

/** A stencil, on the operator's lattice or another. It is small, but takes many calls of kernels to make. */
export function stencilOn(patch: Subdomain, { form, version }: LocalOperator, spec: SpaceSpec): PatchMatrix {
  const slot = `${patch.slot}/${spec.refine}/stencil`;
  if (!patch.cache.isInDemand(slot, version)) return assembleStencil(form, patch, spec);
  const { values, sharedRows } = patch.cache.get(slot, version, () =>
    withScratch(() => {
      const { values, sharedRows } = assembleStencil(form, patch, spec);
      return { values: values.slice(), sharedRows, bytes: values.byteLength };
    }),
  );
  const space = patch.space(spec);
  return { space, map: space.lanes, pattern: space.macro.structure.pattern, values: asScratch(values), sharedRows };
}

/**
 * How a product is made: with a matrix that is worth keeping, with none but a stencil, or with none at all. An integrated
 * product conserves to rounding what the equation conserves. A matrix's rounding acts as a source, in proportion to its entries.
 */
type Way = "kept" | "quickest" | "integrated";

/** y += factor · A x on a subdomain. Unless the matrix is a stencil or worth keeping, integrating the product is quicker. */
export function addLocalProduct(
  y: Float64Array,
  factor: number,
  patch: Subdomain,
  operator: LocalOperator,
  x: Float64Array,
  way: Way,
): void {
  const { spec, form } = operator;
  withScratch(() => {
    if (way !== "integrated" && spec.refine > 1 && isExactStencil(form, patch, spec))
      addProduct(y, factor, stencilOn(patch, operator, spec), x);
    else if (way === "kept") addProduct(y, factor, keptMatrix(patch, operator), x);
    else addAction(y, factor, form, { patch, spec, inputs: patch.fields() }, x);
  });
}

/**
 * Whether workers should keep the matrices of an operator that has been used so often. A flow's are too large to pay.
 * An unrefined mesh always takes many sweeps.
 */
export function isWorthKeeping({ form, level: { spec } }: Operator, uses: number): boolean {
  const isLong = uses >= USES_BEFORE_KEEPING || spec.refine === 1;
  return form.foreign !== undefined || (isLong && isRelaxable(spec));
}

interface Product {
  readonly operator: LocalOperator;
  readonly factor: number;
  readonly sources: readonly UniformSource[];
  readonly way: Way;
}

export const productTask = subdomainTask("product", (patch, { operator, factor, sources, way }: Product) => {
  const { spec, constraints } = operator;
  const image = scratch(patch.space(spec).size);
  addLocalProduct(image, factor, patch, operator, patch.read("x").values, way);
  addSources(image, factor, sources, { patch, spec });
  zeroAt(image, dirichletUnknowns(patch, spec, constraints));
  patch.write("y", image);
});

/** y += factor · (A x + the loads of x's uniform sources). */
export async function addImage(
  y: Vector,
  factor: number,
  operator: Operator,
  x: Vector,
  way: Way = "quickest",
): Promise<Vector> {
  const product = { operator: localPart(operator), factor, sources: x.sources, way };
  await operator.level.map(productTask, product, {
    inputs: { x },
    fields: operator.fields,
    sums: { y },
    isPinned: way === "kept",
  });
  return y;
}
