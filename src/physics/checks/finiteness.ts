import { alongAxis } from "../../expression/calculus.js";
import type { Discretisation } from "../../fem/discretisation.js";
import { macroElement } from "../../fem/macro-element.js";
import type { Mesh } from "../../mesh/mesh.js";
import { range, remember } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import type { PlacedData } from "./data.js";
import { PointProbe } from "./sampling.js";

function hasNonFinite(values: Float64Array): boolean {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) return true;
  return false;
}

function blame({ key, title }: PlacedData, { values, place }: PointProbe): InputError {
  return new InputError(`${title} gives ${values.find((value) => !Number.isFinite(value))} at ${place}`, key);
}

const varies = ({ formulas }: PlacedData): boolean =>
  formulas.some((one) => one.op !== "number" || !Number.isFinite(one.value));

/** Refuses data that are NaN or infinite at a sample of points. */
export function checkFinite(mesh: Mesh, refine: number, all: readonly PlacedData[]): void {
  for (const data of all.filter(varies)) {
    const probe = new PointProbe(mesh, refine, data.formulas);
    if (probe.sample(data.places, data.onSides, hasNonFinite)) throw blame(data, probe);
  }
}

/** The derivatives of data, which a derived source or a stabilisation uses. */
export function derivativesOf(data: PlacedData, dimension: number): PlacedData {
  const formulas = data.formulas.flatMap((formula) => range(dimension).map((axis) => alongAxis(formula, axis)));
  return {
    ...data,
    formulas,
    title: data.title.startsWith("a derivative") ? data.title : `a derivative of ${data.title}`,
  };
}

/** The points of a level's quadrature in a coarse cell, or on one of its facets, in barycentric coordinates. */
function quadraturePoints(level: Discretisation, facet: number): number[][] {
  const { lattice } = macroElement(level.spec);
  const { dimension, refine } = level.spec;
  const corners = range(dimension + 1);
  const rules = [level.defect, level.jacobian("newton")].map((form) => (facet < 0 ? form.cellRule : form.facetRule));
  const rule = [...new Set(rules)].flat();
  return range(lattice.cellCount).flatMap((fine) => {
    const vertices = corners
      .map((corner) => lattice.cells[fine * corners.length + corner])
      .map((node) => corners.map((k) => lattice.points[node * corners.length + k] / refine))
      .filter((vertex) => facet < 0 || vertex[facet] === 0);
    if (facet >= 0 && vertices.length < dimension) return [];
    return rule.map(({ barycentric }) =>
      corners.map((k) => vertices.reduce((sum, vertex, j) => sum + barycentric[j] * vertex[k], 0)),
    );
  });
}

/** Looks for NaN and infinity at every point where assembly evaluates the data. It costs as much as an assembly. */
export function findNonFinite(level: Discretisation, all: readonly PlacedData[]): InputError | undefined {
  const { mesh } = level.problem;
  const corners = mesh.dimension + 1;
  const pointsByFacet = new Map<number, number[][]>();
  for (const data of all.filter(varies)) {
    const probe = new PointProbe(mesh, level.spec.refine, data.formulas);
    for (const place of data.places) {
      const facet = data.onSides ? place % corners : -1;
      probe.enter(data.onSides ? Math.floor(place / corners) : place, facet);
      for (const point of remember(pointsByFacet, facet, () => quadraturePoints(level, facet)))
        if (hasNonFinite(probe.at(point))) return blame(data, probe);
    }
  }
  return undefined;
}
