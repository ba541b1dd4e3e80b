import { boundsOn } from "../../expression/interval.js";
import { add, divide, multiply, number, type Scalar, subtract } from "../../expression/scalar.js";
import type { Tensor } from "../../expression/tensor.js";
import { boundingBox, type Mesh } from "../../mesh/mesh.js";
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import type { Datum } from "../materials.js";
import { dependsOnSolution } from "../state-dependence.js";
import { quoted } from "./data.js";
import { type Part, PartCutter } from "./parts.js";
import { PointProbe } from "./sampling.js";

/** The search follows this many of the most suspect parts of the mesh. */
const BEAM_WIDTH = 24;

/** The pivots of the symmetric part. It is positive definite exactly if all of them are positive. */
export function pivotsOf({ shape, entries }: Tensor): Scalar[] {
  const size = shape[0] ?? 1;
  const rows = range(size).map((i) =>
    range(size).map((j) =>
      i === j ? entries[i * size + i] : multiply(number(0.5), add(entries[i * size + j], entries[j * size + i])),
    ),
  );
  return range(size).map((k) => {
    for (let i = k + 1; i < size; i++) {
      for (let j = k + 1; j < size; j++)
        rows[i][j] = subtract(rows[i][j], divide(multiply(rows[k][i], rows[k][j]), rows[k][k]));
    }
    return rows[k][k];
  });
}

/**
 * Halves the cells `levels` times, drops the parts on which interval arithmetic proves the formula positive, and
 * follows those with the lowest bounds. That finds a dip that no sample hits.
 */
function findsDip(
  cutter: PartCutter,
  formula: Scalar,
  cells: Int32Array,
  levels: number,
  fails: (part: Part) => boolean,
): boolean {
  let parts: Part[] = [{ places: cells }];
  for (let level = 0; level <= levels && parts.length > 0; level++) {
    const suspects = parts
      .map((part) => ({ part, least: boundsOn(formula, cutter.boxOf(part))[0] }))
      .filter(({ least }) => least < 0)
      .sort((a, b) => a.least - b.least || 0)
      .slice(0, BEAM_WIDTH);
    if (suspects.some(({ part }) => fails(part))) return true;
    parts = suspects.flatMap(({ part }) => cutter.halves(part));
  }
  return false;
}

/** Refuses a coefficient that is not positive, or positive definite, somewhere in the given cells. */
export function checkPositive(
  mesh: Mesh,
  refine: number,
  cells: Int32Array,
  { key, given, tensor }: Datum,
  mayVanish = false,
): void {
  // Such a coefficient is checked once the solution is known.
  if (dependsOnSolution(tensor.entries)) return;
  const pivots = pivotsOf(tensor);
  const box = boundingBox(mesh.coordinates, mesh.dimension);
  const doubtful = pivots.filter((pivot) => !(boundsOn(pivot, box)[0] > 0));
  if (doubtful.length === 0) return;
  const probe = new PointProbe(mesh, refine, pivots);
  const fails = (values: Float64Array): boolean => values.some((value) => value < 0 || (value === 0 && !mayVanish));
  // Down to an eighth of a fine cell's width, below the spacing of the quadrature points.
  const levels = Math.log2(cells.length) + mesh.dimension * Math.log2(8 * refine);
  const cutter = new PartCutter(mesh);
  const failsIn = (part: Part): boolean => {
    const { place, barycentric } = cutter.pointIn(part);
    probe.enter(place);
    return fails(probe.at(barycentric));
  };
  if (!probe.sample(cells, false, fails) && !doubtful.some((pivot) => findsDip(cutter, pivot, cells, levels, failsIn)))
    return;
  const place = pivots.every(({ op }) => op === "number") ? "" : ` at ${probe.place}`;
  throw new InputError(
    tensor.shape.length > 0
      ? `it must be positive definite, but ${quoted(given)} is not${place}`
      : `it must ${mayVanish ? "not be negative" : "be positive"}, but ${quoted(given)} gives ${Number(probe.values[0].toPrecision(6))}${place}`,
    key,
  );
}
