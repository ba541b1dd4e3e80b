import {
  apply,
  divide,
  frozenAt,
  isCoordinate,
  NORMAL,
  number,
  ONE,
  type Scalar,
  substitution,
  traversal,
  variablesOf,
} from "../expression/scalar.js";
import { NO_TERMS } from "../fem/form.js";
import { formatPoint } from "../mesh/mesh.js";
import type { PlacedData } from "../physics/checks/data.js";
import { highestPeak, type Peak, placesNear } from "../physics/checks/peaks.js";
import type { Problem } from "../physics/problem.js";
import type { System } from "../solvers/system.js";
import { sharedInt32 } from "../support/arrays.js";

/** Widths in fine edges. Below the first a peak is unresolved; below the second, the quadrature is put to the test. */
const WIDTHS = { inCells: [0.55, 1.5], onSides: [0.95, 1.5], jumping: [0.95, 6] };
/** A smaller miss is no worse than the usual discretisation error. */
const MAX_QUADRATURE_ERROR = 0.02;
/** By dimension, that of a rule far finer than assembly uses. */
const REFERENCE_DEGREE = { 2: 24, 3: 11 };

/** When data that change with time are looked at. */
const SHARES_OF_TIME = [0.07, 0.41, 0.93];

const JUMPS = ["less", "atMost", "equal", "sign", "floor"];

const jumps = (formula: Scalar): boolean =>
  traversal<boolean>(
    (node, visit) => "operands" in node && (JUMPS.includes(node.op) || node.operands.some((one) => visit(one))),
  )(formula);

/** The formulas of the position in which a peak matters. A thin insulating layer is one in the resistance. */
function searchedIn({ formulas, isPositive }: PlacedData): Scalar[] {
  // The normal changes how high a load is, and not how wide.
  const withAnyNormal = substitution(({ name }) => {
    const axis = NORMAL.findIndex((entry) => entry.name === name);
    return axis < 0 ? undefined : number(1 / (2 + axis));
  });
  const all = isPositive && formulas.length === 1 ? [...formulas, divide(ONE, formulas[0])] : formulas;
  const sampled = SHARES_OF_TIME.flatMap((share) => all.map((formula) => withAnyNormal(frozenAt(share)(formula))));
  return [...new Set(sampled)].filter(
    (formula) => formula.op !== "number" && variablesOf([formula]).every(isCoordinate),
  );
}

/** The share by which assembly misses the integral around a peak. */
async function quadratureError(
  system: System<Problem>,
  data: PlacedData,
  formula: Scalar,
  peak: Peak,
): Promise<number> {
  const {
    level: { mesh },
    forms: fine,
  } = system;
  const choice = sharedInt32(mesh.topology.cellCount * (data.onSides ? mesh.dimension + 1 : 1), -1);
  for (const place of placesNear(mesh, data, peak)) choice[place] = 0;
  const terms = { integrands: [[apply("abs", formula)]], choice };
  const integrals = data.onSides ? { cell: NO_TERMS, facet: terms } : { cell: terms, facet: NO_TERMS };
  const [assembled] = await system.integrate(fine.form(integrals));
  const [reference] = await system.integrate(
    fine.form(integrals, REFERENCE_DEGREE[data.onSides ? 2 : (mesh.dimension as 2 | 3)]),
  );
  return Math.abs(assembled / reference - 1);
}

async function warningFor(system: System<Problem>, data: PlacedData): Promise<string | undefined> {
  for (const formula of searchedIn(data)) {
    const peak = highestPeak(system.level.mesh, system.level.spec.refine, data, formula);
    const [least, safe] = WIDTHS[jumps(formula) ? "jumping" : data.onSides ? "onSides" : "inCells"];
    if (!peak || peak.width >= safe) continue;
    if (peak.width >= least && !((await quadratureError(system, data, formula, peak)) > MAX_QUADRATURE_ERROR)) continue;
    const spacing = Math.hypot(...peak.edge);
    const [width, cell] = [peak.width * spacing, spacing].map((length) => Number(length.toPrecision(2)));
    return (
      `The mesh does not resolve ${data.key}: near ${formatPoint(peak.point)} it has a peak or a layer about ${width} wide, ` +
      `and the fine edges are ${cell} long, so too much or too little of it is counted. ` +
      "Raise mesh.refine, use a mesh that is finer there or has a region for it, or spread it over several cells."
    );
  }
  return undefined;
}

/** Warns of sources, loads and coefficients that slip between the quadrature points. */
export async function warnOfUnresolved(system: System<Problem>, all: readonly PlacedData[]): Promise<void> {
  const named = new Set<string>();
  for (const data of all) {
    const warning = data.places.length > 0 && !named.has(data.key) && (await warningFor(system, data));
    if (!warning) continue;
    named.add(data.key);
    system.level.team.reporter.warn(warning);
  }
}
