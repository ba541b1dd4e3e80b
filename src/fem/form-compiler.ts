import { partial } from "../expression/calculus.js";
import { fingerprint } from "../expression/fingerprint.js";
import { isZero, type Jet, jetsOf, multiply, type Scalar } from "../expression/scalar.js";
import { remember } from "../support/arrays.js";
import { CellIntegrals, type KernelContext, operationCount } from "./cell-integrals.js";
import { type Element, elementOf } from "./element.js";
import type { Program } from "./kernel-builder.js";
import type { Component } from "./macro-element.js";

/** Splits a formula that is linear in the jets of one role into those of one component, with their coefficients. */
function linearParts(
  formula: Scalar,
  role: Jet["role"],
  { field, index }: Component,
): { jet: Jet; coefficient: Scalar }[] {
  return jetsOf(formula, role)
    .filter(({ jet }) => jet.field === field.name && jet.component === index)
    .map((variable) => ({ jet: variable.jet, coefficient: partial(formula, variable) }))
    .filter(({ coefficient }) => !isZero(coefficient));
}

/** About the operations that a shape function costs at a point: to read a field, and to test with it too. */
const [TO_READ, TO_READ_AND_TEST] = [8, 16];

export function compileFunctional(integrands: readonly Scalar[], context: KernelContext): Program[] {
  const { macro } = context;
  const cell = new CellIntegrals(context, operationCount(integrands) + TO_READ * macro.localSize);
  return [
    cell.build(
      integrands.map((integrand, k) => ({
        result: k,
        value: cell.builder.sumOverPoints(cell.weighted(integrand)),
      })),
    ),
  ];
}

/** The values of formulas, for calls whose rule is one point. */
export function compileValues(formulas: readonly Scalar[], context: KernelContext): Program[] {
  const cell = new CellIntegrals(context, operationCount(formulas));
  const values = formulas.map((formula) => cell.builder.sumOverPoints(cell.atPoint(formula)));
  return [cell.build(values.map((value, result) => ({ result, value })))];
}

export function compileVector(integrand: Scalar, context: KernelContext): Program[] {
  const { macro } = context;
  const [ofData, ofShapes] = [operationCount([integrand]), TO_READ_AND_TEST * macro.localSize];
  // Unrolling folds the shape functions into numbers. Long formulas of the data would only run out of registers.
  const cell = new CellIntegrals(context, ofData > ofShapes ? Infinity : ofData + ofShapes);
  const outputs = macro.components.flatMap((component) => {
    const parts = linearParts(integrand, "test", component);
    return component.refined.element.nodes.map((_, i) => ({
      result: component.localOffset + i,
      value: cell.integrateTested(
        parts.map(({ jet, coefficient }) => ({
          coefficient: cell.weighted(coefficient),
          test: cell.shapes(component.refined.element, jet)[i],
        })),
      ),
    }));
  });
  return [cell.build(outputs)];
}

interface BilinearPart {
  readonly test: Jet;
  readonly trial: Jet;
  readonly coefficient: Scalar;
}

function bilinearParts(integrand: Scalar, row: Component, column: Component): BilinearPart[] {
  return linearParts(integrand, "test", row).flatMap(({ jet: test, coefficient }) =>
    linearParts(coefficient, "trial", column).map(({ jet: trial, coefficient }) => ({ test, trial, coefficient })),
  );
}

/** The block of an element matrix that some parts make between two elements. */
function blockOf(
  parts: readonly BilinearPart[],
  [row, column]: readonly Element[],
  context: KernelContext,
): { cell: CellIntegrals; entries: Scalar[][] } {
  const products = parts.length * row.nodes.length * column.nodes.length;
  const cell = new CellIntegrals(context, operationCount(parts.map(({ coefficient }) => coefficient)) + 2 * products);
  const entry = (i: number, j: number): Scalar =>
    cell.integrate(
      parts.map(({ test, trial, coefficient }) => ({
        coefficient: cell.weighted(coefficient),
        test: cell.shapes(row, test)[i],
        trial: cell.shapes(column, trial)[j],
      })),
    );
  const isSymmetric = signatureOf(parts, [row, column]) === signatureOf(transposed(parts), [column, row]);
  const entries: Scalar[][] = [];
  for (const i of row.nodes.keys())
    entries.push(column.nodes.map((_, j) => (isSymmetric && j < i ? entries[j][i] : entry(i, j))));
  return { cell, entries };
}

const transposed = (parts: readonly BilinearPart[]): BilinearPart[] =>
  parts.map(({ test, trial, coefficient }) => ({ test: trial, trial: test, coefficient }));

/** Equal for parts that make the same block. */
function signatureOf(parts: readonly BilinearPart[], elements: readonly Element[]): string {
  const nameOf = ({ derivative, atCentroid }: Jet): string => `${derivative}${atCentroid}`;
  const names = parts.map(({ test, trial, coefficient }) => [nameOf(test), nameOf(trial), fingerprint([coefficient])]);
  return JSON.stringify([elements.map(({ shapes }) => fingerprint(shapes)), names.sort()]);
}

export function couples(integrand: Scalar, row: Component, column: Component): boolean {
  return bilinearParts(integrand, row, column).length > 0;
}

/** A block, and where in the element matrix each copy of it has its entry (i, j). */
interface DistinctBlock {
  readonly parts: readonly BilinearPart[];
  readonly elements: readonly Element[];
  readonly places: ((i: number, j: number) => number)[];
}

/** One kernel for each block, with its copies and transposes: the JIT gives up on a function that holds a whole mixed matrix. */
export function compileMatrix(integrand: Scalar, context: KernelContext): Program[] {
  const { components, localSize } = context.macro;
  const blocks = new Map<string, DistinctBlock>();
  for (const row of components) {
    for (const column of components) {
      const [parts, elements] = [bilinearParts(integrand, row, column), [row.refined.element, column.refined.element]];
      if (parts.length === 0) continue;
      const place = (i: number, j: number): number => (row.localOffset + i) * localSize + column.localOffset + j;
      const mirror = blocks.get(signatureOf(transposed(parts), elements.toReversed()));
      if (mirror) mirror.places.push((i, j) => place(j, i));
      else remember(blocks, signatureOf(parts, elements), () => ({ parts, elements, places: [] })).places.push(place);
    }
  }
  return [...blocks.values()].map(({ parts, elements, places }) => {
    const { cell, entries } = blockOf(parts, elements, context);
    return cell.build(
      entries.flatMap((values, i) => values.flatMap((value, j) => places.map((at) => ({ result: at(i, j), value })))),
    );
  });
}

/**
 * A matrix of the same nodes that shows along which lines each component is stiff. The entries of P2 hide that, for they
 * cancel across those lines. So each corner of a P2 cell, up to the midpoints of its edges, gets the cell's P1 matrix.
 */
export function compileCouplings(integrand: Scalar, context: KernelContext): Program[] {
  const { components, localSize, spec } = context.macro;
  const linear = elementOf("P1", spec.dimension);
  return components.flatMap((component) => {
    const parts = bilinearParts(integrand, component, component);
    if (parts.length === 0) return [];
    const { cell, entries } = blockOf(parts, [linear, linear], context);
    const { nodes, order } = component.refined.element;
    const outputs = linear.nodes.flatMap((corner, k) => {
      const places = linear.nodes.map(
        (mask) => component.localOffset + nodes.indexOf(order > 1 ? mask | corner : mask),
      );
      return entries.flatMap((values, i) =>
        // The corner that is opposite a facet has no share in it.
        values.map((value, j) => ({
          result: places[i] * localSize + places[j],
          value: multiply(cell.geometry.centre[k], value),
        })),
      );
    });
    return cell.build(outputs);
  });
}
