import { isZero, type Scalar } from "../expression/scalar.js";
import { pointInCell } from "../mesh/curves.js";
import type { Lattice } from "../mesh/lattice.js";
import type { Mesh } from "../mesh/mesh.js";
import { placeLattice } from "../mesh/placement.js";
import { Simplex } from "../mesh/simplex.js";
import { placeIn, range } from "../support/arrays.js";
import { type FineRun, fineRun } from "./fine-runs.js";
import type { Integrals, Spot } from "./form.js";
import { RULE_STRIDE } from "./kernel-builder.js";
import { quadratureRule } from "./quadrature.js";

/** Exact for the mass matrix of quadratic elements. */
const LINE_DEGREE = 5;

/** The spots that lie in some ascending cells and have a term, each with its integrand and the position of its cell. */
export function spotsIn<Integrand>(
  { spot: terms }: Integrals<Integrand>,
  cells: Int32Array,
): { spot: Spot; integrand: number; position: number }[] {
  if (!terms) return [];
  const counts = terms.integrands.map((integrand) => !([integrand].flat() as Scalar[]).every(isZero));
  return terms.spots.flatMap((spot, k) => {
    const [integrand, position] = [terms.choice[k], placeIn(cells, spot.cell)];
    return counts[integrand] && cells[position] === spot.cell ? { spot, integrand, position } : [];
  });
}

/** A spot as rules for single fine cells. Kernels multiply by the cell's measure, so the weights divide by it. */
export function rulesOn(
  mesh: Mesh,
  lattice: Lattice,
  { cell, from, to }: Spot,
): { run: FineRun; rule: Float64Array }[] {
  const { dimension, order, pointCount } = lattice;
  const along = (share: number): number[] => from.map((start, k) => start + share * ((to?.[k] ?? start) - start));
  const lengthOf = (piece: number): number => {
    const [start, end] = [piece, piece + 1].map((step) => pointInCell(mesh, cell, along(step / order)));
    return Math.hypot(...start.map((value, axis) => value - end[axis]));
  };
  const points = !to
    ? [{ at: from, weight: 1 }]
    : range(order).flatMap((piece) =>
        quadratureRule(1, LINE_DEGREE).map(({ weight, barycentric }) => ({
          at: along((piece + barycentric[1]) / order),
          weight: weight * lengthOf(piece),
        })),
      );

  const [offsets, simplex] = [new Float64Array(pointCount * dimension), new Simplex(dimension)];
  placeLattice(mesh, cell, lattice, offsets);
  return points.map(({ at, weight }) => {
    const rule = new Float64Array(RULE_STRIDE);
    const fine = lattice.locate(Float64Array.from(at), 0, rule.subarray(1));
    rule[0] = weight / simplex.setCorners(offsets, lattice.cells, fine * (dimension + 1)).measure;
    return { run: fineRun(lattice, Int32Array.of(fine)), rule };
  });
}
