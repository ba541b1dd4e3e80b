import { leastOf, sizeOf } from "../expression/bounds.js";
import { degreeOf, partial } from "../expression/calculus.js";
import { boundsOn } from "../expression/interval.js";
import {
  CIRCUMFERENCE,
  COORDINATES,
  isCoordinate,
  type Jet,
  jetsOf,
  jetVariable,
  multiply,
  type Scalar,
  traversal,
  variablesOf,
  withValues,
} from "../expression/scalar.js";
import { remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { elementOf } from "./element.js";
import { type Extent, extentOf, hasCurvedCells } from "./extent.js";
import type { Form } from "./form.js";
import { allIntegrands } from "./form.js";
import { namesReadBy } from "./integrator.js";
import type { SpaceSpec } from "./macro-element.js";
import type { Patch } from "./patch.js";
import { spotsIn } from "./spots.js";

/** How well a stencil stands for a matrix: it is that matrix, it is near enough to precondition it, or it is neither. */
export type StencilFit = "exact" | "near" | "poor";

/** Within a coarse cell, a frozen coefficient is off by at most half of this share. Sweeps converge no faster anyway. */
const MAX_VARIATION = 0.25;
/** Terms of lower order are weighed against diffusion over so many coarse cells. The coarse correction takes the rest. */
const REACH = 2;
const JUMPS: readonly Scalar["op"][] = ["less", "atMost", "equal", "floor", "sign", "lookup"];

/** The factor of one test jet and one trial jet in a bilinear form. */
interface Coefficient {
  readonly test: Jet;
  readonly trial: Jet;
  readonly value: Scalar;
  /** Its derivative along each axis, and the parts of it that may jump. Both are empty if it is constant. */
  readonly slopes: readonly Scalar[];
  readonly jumps: readonly Scalar[];
}

function coefficientsOf(integrand: Scalar, dimension: number): Coefficient[] {
  return jetsOf(integrand, "test").flatMap((test) => {
    const tested = partial(integrand, test);
    return jetsOf(tested, "trial").map((trial) => {
      const value = partial(tested, trial);
      const varies = variablesOf([value]).some(isCoordinate);
      const jumps: Scalar[] = [];
      traversal<void>((node, visit) => {
        if (JUMPS.includes(node.op) || node.op === "atan2") jumps.push(node);
        if ("operands" in node) for (const operand of node.operands) visit(operand);
      })(value);
      const slopes = varies ? COORDINATES.slice(0, dimension).map((axis) => partial(value, axis)) : [];
      return { test: test.jet, trial: trial.jet, value, slopes, jumps: varies ? jumps : [] };
    });
  });
}

const orderOf = ({ test, trial }: Coefficient): number => test.derivative.length + trial.derivative.length;

/** A bound on how much a coefficient changes within one cell. */
function variationOf({ slopes, jumps }: Coefficient, { box, cellWidths }: Extent): number {
  for (const jump of jumps) {
    const [low, high] = boundsOn(jump, box);
    if (jump.op === "atan2" ? high - low > Math.PI : low !== high) return Infinity;
  }
  return slopes.reduce((sum, slope, axis) => sum + sizeOf(boundsOn(slope, box)) * cellWidths[axis], 0);
}

/** Whether each coefficient varies little beside itself, or beside the weakest diffusion of its equation. */
function variesLittle(coefficients: readonly Coefficient[], extent: Extent): boolean {
  const least = ({ value }: Coefficient): number => leastOf(boundsOn(value, extent.box));
  const length = REACH * Math.max(...extent.cellWidths);
  return coefficients.every((coefficient) => {
    const variation = variationOf(coefficient, extent);
    if (variation === 0) return true;
    const name = (jet: Jet): string => jetVariable({ ...jet, role: "test" }).name;
    const diffusions = coefficients.filter(
      ({ test, trial }) =>
        test.field === coefficient.test.field &&
        test.component === coefficient.test.component &&
        test.derivative.length === 1 &&
        name(test) === name(trial),
    );
    const diffusion = diffusions.length > 0 ? Math.min(...diffusions.map(least)) : 0;
    return variation <= MAX_VARIATION * Math.max(least(coefficient), diffusion / length ** (2 - orderOf(coefficient)));
  });
}

/** By form, the coefficients of each integrand. */
const analyses = new RecentMap<Coefficient[][]>(32);

/** The coefficients of each integrand, unless something else rules a stencil out. */
function coefficientsOn(form: Form, patch: Patch, { fields }: SpaceSpec): Coefficient[][] | undefined {
  const { mesh, cells } = patch;
  if (hasCurvedCells(patch) || spotsIn(form, cells).length > 0) return undefined;
  const all = remember(analyses, form.id, () =>
    allIntegrands(form).map((one) =>
      coefficientsOf(mesh.isAxisymmetric ? multiply(CIRCUMFERENCE, one) : one, mesh.dimension),
    ),
  );
  // A derivative on a facet reaches the nodes beside it, which have no kind of their own. So does an element that jumps.
  const jumps = fields.some(({ element }) => elementOf(element, mesh.dimension).jumps);
  const onFacets = all.slice(form.cell.integrands.length).flat();
  return onFacets.some((one) => jumps || orderOf(one) > 0) ? undefined : all;
}

const areConstant = (all: Coefficient[][]): boolean => all.flat().every(({ slopes }) => slopes.length === 0);

export function isExactStencil(form: Form, patch: Patch, spec: SpaceSpec): boolean {
  const all = namesReadBy(form).size === 0 && coefficientsOn(form, patch, spec);
  return all ? areConstant(all) : false;
}

/** The verdict rests on interval arithmetic, so no feature of a coefficient is too narrow for it. */
export function stencilFit(form: Form, patch: Patch, spec: SpaceSpec): StencilFit {
  const all = namesReadBy(form).size === 0 && coefficientsOn(form, patch, spec);
  return all ? fitOf(all, patch, form) : "poor";
}

function fitOf(all: Coefficient[][], patch: Patch, { parameters }: Form): StencilFit {
  if (areConstant(all)) return "exact";
  const [extent, bound] = [extentOf(patch), withValues(parameters)];
  const bind = ({ value, slopes, jumps, ...jets }: Coefficient): Coefficient => ({
    ...jets,
    value: bound(value),
    slopes: slopes.map(bound),
    jumps: jumps.map(bound),
  });
  return all.every((own) => variesLittle(parameters ? own.map(bind) : own, extent)) ? "near" : "poor";
}

const degreeInFields = ({ value }: Coefficient): number => degreeOf(value, ({ jet }) => (jet ? 1 : 0));

/** Whether a stencil would be near, but for terms of lower order that are linear in some fields, as convection is. */
export function isNearButForTransport(form: Form, patch: Patch, spec: SpaceSpec): boolean {
  const all = !form.foreign && coefficientsOn(form, patch, spec);
  if (!all) return false;
  const isTransport = (one: Coefficient): boolean =>
    degreeInFields(one) === 1 && orderOf(one) < 2 && one.slopes.length === 0;
  const others = all.map((coefficients) => coefficients.filter((one) => !isTransport(one)));
  return others.flat().every((one) => degreeInFields(one) === 0) && fitOf(others, patch, form) !== "poor";
}
