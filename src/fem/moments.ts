import { runKernel } from "../linalg/run-kernel.js";
import { scratch } from "../linalg/scratch.js";
import type { SparseMatrix } from "../linalg/sparse.js";
import { latticePoints, latticeSize } from "../mesh/lattice.js";
import { indices, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { shapeEvaluator } from "./element.js";
import type { MacroElement } from "./macro-element.js";
import type { Rule } from "./quadrature.js";
import type { RefinedElement } from "./refined-element.js";

function momentsOf({ element, lattice, cellNodes, size }: RefinedElement, rule: Rule, degree: number): Float64Array {
  const { dimension, points, order, cells, cellCount } = lattice;
  const [count, corners] = [latticeSize(dimension, degree), dimension + 1];
  const [evaluate, shapes] = [shapeEvaluator(element), new Float64Array(element.nodes.length)];
  const share = ((degree + 1) / order) ** dimension;
  const rows = rule.flatMap(({ barycentric, weight }) => {
    evaluate(Float64Array.from(barycentric), 0, shapes);
    return [...barycentric, ...shapes.map((shape) => share * weight * shape)];
  });
  const moments = scratch(size * count);
  const polynomials = [latticePoints(dimension, degree), count, degree] as const;
  const fineCells = [points, order, cells, cellCount, corners, cellNodes, shapes.length] as const;
  const factors = scratch(corners * (degree + 1));
  runKernel("sumMoments", moments, ...polynomials, ...fineCells, Float64Array.from(rows), rows.length, factors);
  return moments;
}

const templates = new RecentMap<SparseMatrix>(8);

/**
 * The loads that a rule gives on one coarse cell, if each component's source is a polynomial of a degree. Each column stands
 * for a component, and an upright cell of the lattice of order `degree` + 1: its volume times the source at its centroid.
 */
export function loadTemplate(
  { key, components, size, spec }: MacroElement,
  hasSource: readonly boolean[],
  rule: Rule,
  degree: number,
): SparseMatrix {
  return remember(templates, `${key} ${hasSource} ${rule.length} ${rule[0].barycentric} ${degree}`, () => {
    const count = latticeSize(spec.dimension, degree);
    const rowStart = new Int32Array(size + 1);
    for (const [c, { offset, refined }] of components.entries())
      for (let row = offset; row < offset + refined.size; row++)
        rowStart[row + 1] = rowStart[row] + (hasSource[c] ? count : 0);
    const [columns, values] = [new Int32Array(rowStart[size]), new Float64Array(rowStart[size])];
    const known = new Map<RefinedElement, Float64Array>();
    for (const [c, { offset, refined }] of components.entries()) {
      if (!hasSource[c]) continue;
      const own = indices(count).map((k) => k * components.length + c);
      for (let row = offset; row < offset + refined.size; row++) columns.set(own, rowStart[row]);
      values.set(
        remember(known, refined, () => momentsOf(refined, rule, degree)),
        rowStart[offset],
      );
    }
    return { pattern: { rowCount: size, rowStart, columns }, values };
  });
}
