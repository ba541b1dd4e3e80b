import { alongAxis } from "../expression/calculus.js";
import { multiply, number, ONE, type Scalar, sum } from "../expression/scalar.js";
import { asScalar, fieldTensor, inner, mapEntries, product, scalar, type Tensor } from "../expression/tensor.js";
import { type Integrals, NO_TERMS, overCells } from "../fem/form.js";
import type { FieldSpec } from "../fem/macro-element.js";
import type { Layers, Mesh } from "../mesh/mesh.js";
import { range, sharedInt32 } from "../support/arrays.js";

/** A field that must not jump is tied across a cut by this many times the conductance of a cell beside it. */
const TIE = 1e5;

export function tieConductance({ cellSize }: Layers, stiffness: Scalar): Scalar {
  return multiply(number(TIE / cellSize), stiffness);
}

/** The weak form, in a prism of the given axis, of a flux that is the conductance times the jump. */
export function layerTerm(
  { thickness }: Layers,
  axis: number,
  { name, components }: FieldSpec,
  conductance: Tensor,
): Scalar {
  const [slope, test] = (["value", "test"] as const).map((role) =>
    mapEntries(fieldTensor(name, components, role), (entry) => alongAxis(entry, axis)),
  );
  return multiply(number(thickness), asScalar(inner(product(conductance, slope), test)));
}

/** A Laplacian of some fields over the domain, with ties across its layers. */
export function tiedLaplacian(mesh: Mesh, integrand: Scalar, fields: readonly FieldSpec[]): Integrals<Scalar> {
  const { layers, dimension } = mesh;
  if (!layers) return overCells(integrand);
  const conductance = scalar(tieConductance(layers, ONE));
  const ties = range(dimension).map((axis) => sum(fields.map((field) => layerTerm(layers, axis, field, conductance))));
  const choice = sharedInt32(mesh.topology.cellCount);
  for (const [gap, axis] of layers.axes.entries())
    choice.fill(1 + axis, layers.start + gap * dimension, layers.start + (gap + 1) * dimension);
  return { cell: { integrands: [integrand, ...ties], choice }, facet: NO_TERMS };
}
