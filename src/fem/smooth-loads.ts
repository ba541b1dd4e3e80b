// A source that is smooth on a coarse cell is a polynomial there, but for far less than the discretisation error. So it is
// evaluated at a few points, and not in every fine cell; one matrix takes those values to the loads of all nodes.

import { CIRCUMFERENCE, isZero, multiply, type Scalar, withValues } from "../expression/scalar.js";
import { taylorBounds } from "../expression/taylor.js";
import { LANES } from "../kernels/lane-layout.js";
import { templateProduct } from "../linalg/cellwise.js";
import { scratch } from "../linalg/scratch.js";
import { total } from "../linalg/vector.js";
import { latticeSize } from "../mesh/lattice.js";
import { indices, range, remember } from "../support/arrays.js";
import { factorial } from "../support/counting.js";
import { RecentMap } from "../support/recent.js";
import { operationCount } from "./cell-integrals.js";
import { extentOf, hasCurvedCells } from "./extent.js";
import { runsOf } from "./fine-runs.js";
import { type Form, type Functional, NO_TERMS } from "./form.js";
import { compileFunctional } from "./form-compiler.js";
import { type CellGroups, type Integration, Integrator } from "./integrator.js";
import { type MacroElement, macroElement } from "./macro-element.js";
import { loadTemplate } from "./moments.js";
import type { Patch } from "./patch.js";
import { quadratureRule } from "./quadrature.js";
import { sourcesApart } from "./sources-apart.js";

/** The polynomial may be off by this share of the bound on that term of the source's Taylor series which the fine cells neglect. */
const TOLERANCE = 0.03;
/** Beyond this, evenly spaced points amplify errors too much. */
const MAX_DEGREE = 7;
/** What an entry of the matrix costs, in operations of a formula; and the gain that pays for compiling two more kernels. */
const [OPERATIONS_PER_ENTRY, LEAST_GAIN] = [2, 2];

/** A linear form's cell integrals, with their sources apart. */
interface Parts {
  readonly rest: readonly Scalar[];
  readonly sources: readonly (readonly Scalar[])[];
  readonly hasSource: readonly boolean[];
  /** Of the costliest sources at one point. */
  readonly operations: number;
}

const known = new RecentMap<Parts>(64);

function partsOf({ id, cell, parameters = {} }: Form, macro: MacroElement): Parts {
  return remember(known, `${id} ${macro.fieldsKey}`, () => {
    const parts = cell.integrands.map((integrand) => sourcesApart(integrand, macro, Object.keys(parameters)));
    const sources = parts.map((part) => part.sources);
    return {
      rest: parts.map((part) => part.rest),
      sources,
      hasSource: macro.components.map((_, c) => sources.some((own) => !isZero(own[c]))),
      operations: Math.max(0, ...sources.map(operationCount)),
    };
  });
}

/** The degrees at which polynomials are quicker than the form's rule. */
function quickDegrees({ operations, hasSource }: Parts, { cellRule }: Form, macro: MacroElement): number[] {
  const rows = total(macro.components.map(({ refined }, c) => (hasSource[c] ? refined.size : 0)));
  const direct = operations * cellRule.length * macro.lattice.cellCount;
  return range(MAX_DEGREE + 1).filter(
    (degree) =>
      LEAST_GAIN * latticeSize(macro.spec.dimension, degree) * (operations + OPERATIONS_PER_ENTRY * rows) < direct,
  );
}

/** The error of interpolation at evenly spaced points from end to end of an edge, over the next Taylor coefficient. */
function nodalError(degree: number): number {
  return factorial(degree) / (4 * degree ** (degree + 1));
}

/** The same at the points that are sampled. They lie inside the cell, so it is largest at a corner. */
function samplingError(degree: number, dimension: number): number {
  return range(degree + 1).reduce((product, k) => product * (1 - (k + 1 / (dimension + 1)) / (degree + 1)), 1);
}

/** Bounds on the Taylor coefficients of each source, across the cells of a patch. */
function seriesOn(patch: Patch, { sources }: Parts, { id, parameters }: Form): number[][] {
  return patch.cache.get(`${patch.slot}/series`, `${id} ${Object.values(parameters ?? {})}`, () => {
    const [{ box, cellWidths }, bound] = [extentOf(patch), parameters && withValues(parameters)];
    const series = sources.flat().map((source) => {
      const weighted = patch.mesh.isAxisymmetric ? multiply(CIRCUMFERENCE, source) : source;
      return taylorBounds(bound?.(weighted) ?? weighted, box, cellWidths, MAX_DEGREE + 1);
    });
    return { series, bytes: 0 };
  }).series;
}

/** The lowest of some degrees that is accurate for sources with those bounds. */
function accurateDegree(
  degrees: readonly number[],
  series: readonly number[][],
  macro: MacroElement,
): number | undefined {
  const order = 2 * Math.max(...macro.components.map(({ refined }) => refined.element.order));
  if (!series.every((bounds) => bounds.every(Number.isFinite))) return undefined;
  const allowed = (TOLERANCE * nodalError(order - 1)) / macro.spec.refine ** order;
  return degrees.find((degree) =>
    series.every(
      (bounds) => samplingError(degree, macro.spec.dimension) * bounds[degree + 1] <= allowed * bounds[order],
    ),
  );
}

interface SmoothLoads {
  /** The form without those sources. */
  readonly rest: Form;
  /** Adds the loads of one cell integrand to a lane array. */
  addTo(lanes: Float64Array, cells: CellGroups, integrand: number): void;
}

/** Undefined unless the form has sources that are smooth on the patch, and costly. */
export function smoothLoads(form: Form, integration: Integration): SmoothLoads | undefined {
  const { patch, spec, active } = integration;
  if (form.isSmall || active || spec.refine === 1) return undefined;
  const macro = macroElement(spec);
  const parts = partsOf(form, macro);
  const degrees = quickDegrees(parts, form, macro);
  if (degrees.length === 0 || hasCurvedCells(patch)) return undefined;
  const degree = accurateDegree(degrees, seriesOn(patch, parts, form), macro);
  if (degree === undefined) return undefined;

  const rule = quadratureRule(spec.dimension, 1);
  const sampled: Functional = {
    ...form,
    id: `${form.id} ${macro.fieldsKey} sources`,
    cell: { integrands: parts.sources },
    facet: NO_TERMS,
    nodal: undefined,
    spot: undefined,
    foreign: undefined,
    cellRule: rule,
  };
  const { length: components } = macro.components;
  const sampler = new Integrator(
    sampled,
    { compile: compileFunctional, positions: indices(components * (degree + 1) ** spec.dimension) },
    { patch, spec: { ...spec, refine: degree + 1 }, inputs: [] },
  );
  const [upright] = runsOf(sampler.macro.lattice);
  const size = components * upright.cells.length;
  const template = loadTemplate(macro, parts.hasSource, form.cellRule, degree);
  return {
    rest: { ...form, id: `${form.id} ${macro.fieldsKey} rest`, cell: { ...form.cell, integrands: parts.rest } },
    addTo(lanes, cells, index): void {
      const values = scratch(LANES * cells.groups * size);
      sampler.integrateRun({ ...cells, inputs: [] }, { index, rule }, upright, { values, size });
      templateProduct(lanes, template, values, "add");
    },
  };
}
