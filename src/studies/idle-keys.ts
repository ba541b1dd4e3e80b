import { isZero } from "../expression/scalar.js";
import { DEFAULT_FRACTION } from "../io/config/adapt-schema.js";
import { methodSchema } from "../io/config/method-schema.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import type { Solution } from "../methods/solution.js";
import type { Problem } from "../physics/problem.js";
import { atPath } from "../support/records.js";
import type { Pass } from "./pass.js";
import { equationOf } from "./setup.js";

// Keys that a config may hold, but that cannot act on its problem, element or method.

type Method = ResolvedConfig["method"];

/** Dotted keys, and why they do nothing if the config has them. */
type Finding = readonly [keys: readonly string[], reason: string] | false | undefined;

/** A tolerance this tight asks for what a direct solve gives anyway. */
const MET_BY_DIRECT_SOLVE = 1e-8;
const STOPPING_KEYS = ["relative", "absolute", "steps", "maxSteps"];

const under = (prefix: string, findings: readonly Finding[]): Finding[] =>
  findings.map((found) => found && [found[0].map((key) => `${prefix}.${key}`), found[1]]);

function inStoppingRule(rule: unknown, hasFriction: boolean): Finding[] {
  const { steps, absolute, balance, norm } = (rule ?? {}) as Record<string, unknown>;
  return [
    steps !== undefined && [["relative", "absolute", "maxSteps", "balance"], "steps fixes the number of steps"],
    absolute !== undefined && !hasFriction && [["relative"], "absolute takes its place"],
    balance !== undefined && norm === "l2" && [["norm"], "balance measures the change in h1"],
  ];
}

function inIteration(method: Method, { problem, forms }: Pass["system"]): Finding[] {
  const hasFriction = problem.friction.integrands.length > 0;
  const isLinear = forms.isLinear && !hasFriction;
  const iterates = method.name === "fixed-point" || method.name === "error-correction";
  const coarseIsAlike = !("coarse" in method && method.coarse.problem);
  return [
    isLinear &&
      iterates && [[...STOPPING_KEYS, "linearisation", "averaged", "norm", "balance"], "the problem is linear"],
    isLinear && coarseIsAlike && [["coarseIteration", "coarse.iteration"], "the problem is linear"],
    !forms.hasLaggedTerms && [
      ["linearisation"],
      forms.isLinear ? "the problem is linear" : "no factor is marked with lag(), so every step is Newton's",
    ],
    ...(iterates ? inStoppingRule(method, hasFriction) : []),
    ...["coarseIteration", "coarse.iteration"].flatMap((key) =>
      under(key, inStoppingRule(atPath(method, key), hasFriction)),
    ),
  ];
}

/** What follows from the solver that a method took, and from its subdomains. */
function inSolver(method: Method, { mesh }: ResolvedConfig, problem: Problem, solution: Solution): Finding[] {
  const { layout, iterations } = solution;
  const isTight = "tolerance" in method && Number(method.tolerance) <= MET_BY_DIRECT_SOLVE;
  const limits = isTight ? ["maxSweeps"] : ["tolerance", "maxSweeps"];
  const isUnrefined = mesh.refine === 1;
  const findings: Finding[] = [
    layout?.count === 1 &&
      !("region" in method && method.region) && [["overlap", "margin", "weighting"], "there is only one subdomain"],
    isUnrefined &&
      !("coarseMesh" in method) && [["boundaryValues"], "with mesh.refine: 1 the coarse mesh is the fine one"],
  ];
  if (method.name === "schwarz" && layout && !layout.unity)
    findings.push([
      ["overlap", ...(method.subdomains === "vertices" ? ["subdomains"] : [])],
      "algebraic multigrid solved this problem, on blocks that do not overlap",
    ]);
  if (method.name === "schwarz" && !layout)
    findings.push([
      ["subdomains", "overlap", ...(problem.friction.integrands.length > 0 ? [] : limits)],
      "with mesh.refine: 1 this problem is solved directly, without sweeps. Refine a coarser mesh",
    ]);
  if (!("solver" in method)) return findings;
  const isLocal = method.name === "local-multigrid";
  if (isLocal && method.firstRefine === mesh.refine)
    findings.push([
      Object.keys(method).filter((key) => key !== "name" && key !== "firstRefine"),
      "the first level is the fine one. Raise mesh.refine",
    ]);
  const maySweepBetween = "between" in method && method.between.some(({ refine }) => refine > mesh.refine);
  if (isLocal ? iterations.sweeps > iterations.fine : layout || maySweepBetween) return findings;
  const forSweeps = isLocal ? limits : [...limits, "subdomains", "overlap"];
  return [
    ...findings,
    isUnrefined &&
      method.solver === "parallel" && [
        ["solver", ...forSweeps],
        "an unrefined level is solved directly. Raise mesh.refine",
      ],
    [forSweeps, "the linear problems were solved directly; sweeps need solver: parallel, and a mesh.refine above 1"],
  ];
}

/** The stabilisations that vanish on the config's elements. */
function inStabilisation(config: ResolvedConfig): Finding[] {
  const { elements } = equationOf(config);
  const choice = elements[config.element ?? Object.keys(elements)[0]];
  const isLinear = (field: string): boolean => ["P1", "P1nc"].includes(choice.elements[field]);
  const onLinear = "a linear element has no small scales to act on. Choose P1b or P2";
  return [
    !choice.weightKey && [["pressureStabilisation"], "these elements are stable; it is for P1-P1 and P1nc-P1"],
    isLinear("u") && [["subgridViscosity"], onLinear],
    isLinear("T") && [["subgridConductivity"], onLinear],
    !("subgridViscosity" in config.problem || "subgridConductivity" in config.problem) && [
      ["subgridProjection"],
      "there is no subgridViscosity or subgridConductivity",
    ],
  ];
}

/** The other levels of a method, each as a config. */
function levelsOf(config: ResolvedConfig, method: Method): { key: string; own: object; config: ResolvedConfig }[] {
  const levels = [
    ...("coarse" in method ? [{ ...method.coarse, key: "coarse" }] : []),
    ...("between" in method ? method.between.map((level, k) => ({ ...level, key: `between.${k}` })) : []),
  ];
  return levels.map(({ key, element = config.element, problem: own = {}, refine }) => ({
    key,
    own,
    config: { ...config, element, mesh: { ...config.mesh, refine }, problem: { ...config.problem, ...own } },
  })) as ReturnType<typeof levelsOf>;
}

/** A key of `problem` acts if it does so on any level that inherits it. */
function onAllLevels(config: ResolvedConfig, levels: ReturnType<typeof levelsOf>): Finding[] {
  const idle = levels.map((level) => inStabilisation(level.config));
  return inStabilisation(config).map(
    (found, k) => found && levels.every(({ own }, level) => found[0][0] in own || idle[level][k]) && found,
  );
}

function inCustom({ problem, output, method }: ResolvedConfig): Finding[] {
  if (problem.type !== "custom") return [];
  const words = JSON.stringify([problem, output, method], (_, value) =>
    typeof value === "string" ? value.replace(/\s/g, " ") : value,
  ).split(/[^\p{L}\d_]+/u);
  const unread = (["coefficients", "definitions"] as const).flatMap((key) =>
    Object.keys(problem[key] ?? {})
      .filter((name) => words.indexOf(name) === words.lastIndexOf(name))
      .map((name) => `problem.${key}.${name}`),
  );
  return [
    Object.values(problem.fields).every(({ element }) => element) && [["element"], "every field has its own"],
    [unread, "no formula uses the name"],
  ];
}

function isGiven(config: ResolvedConfig, key: string): boolean {
  const value = atPath(config, key);
  const [, section, own] = key.match(/^((?:adapt\.)?method)\.(.*)$/) ?? [];
  if (value === undefined || !section) return value !== undefined;
  // The schema has filled in the defaults, so only another value shows that the user wrote the key.
  const [, iteration] = own.match(/^(?:coarseIteration|coarse\.iteration)\.(.*)$/) ?? [];
  const name = iteration ? "fixed-point" : atPath(config, `${section}.name`);
  return value !== atPath(methodSchema(name).parse({ name }, { jitless: true }), iteration ?? own);
}

/** A warning for the keys that did nothing in a solve that ended with `pass`, on the last of `meshCount` meshes. */
export function idleKeyWarnings(config: ResolvedConfig, { system, solution }: Pass, meshCount: number): string[] {
  const { mesh, method, adapt, output, problem, time } = config;
  const later = meshCount > 1 ? adapt?.method : undefined;
  const methods = Object.entries({ method, ...(later && { "adapt.method": later }) });
  const levels = methods.flatMap(([, one]) => levelsOf(config, one));
  const findings: Finding[] = [
    ...methods.flatMap(([key, one]) =>
      under(key, [
        ...inIteration(one, system),
        ...(one === (later ?? method) ? inSolver(one, config, system.problem, solution) : []),
        ...levelsOf(config, one).flatMap((level) => under(`${level.key}.problem`, inStabilisation(level.config))),
      ]),
    ),
    ...under("problem", onAllLevels(config, levels)),
    ...inCustom(config),
    !time && [["problem.capacity", "output.times"], "the problem is steady. Add time: { end, step }"],
    !time && system.forms.isLinear && [["problem.initial"], "the problem is linear"],
    !output.fields && [["output.times"], "output.fields is false"],
    time?.tolerance === undefined && [["time.maxStep"], "without time.tolerance, the steps are all time.step"],
    problem.type === "elliptic" &&
      problem.supg === true &&
      system.problem.materials.materials.every(({ advection }) => advection.tensor.entries.every(isZero)) && [
        ["problem.supg"],
        "there is no advection",
      ],
    !adapt &&
      [mesh, ...levels.map((level) => level.config.mesh)].every(({ refine }) => refine === 1) && [
        mesh.curves?.length ? ["mesh.curves"] : [],
        "only new vertices are placed on a curve. Raise mesh.refine",
      ],
    adapt?.marking === "uniform" &&
      adapt.fraction !== DEFAULT_FRACTION && [["adapt.fraction"], "uniform marking takes every cell"],
    meshCount === 1 && [["adapt.method"], "the first mesh was the last"],
    output.vorticity === true &&
      !(output.fields || output.probes.length > 0 || output.lines) && [
        ["output.vorticity"],
        "there are no fields, probes or lines to add it to",
      ],
  ];
  const named = new Set<string>();
  return findings.flatMap((found) => {
    if (!found) return [];
    const keys = found[0].filter((key) => !named.has(key) && isGiven(config, key));
    for (const key of keys) named.add(key);
    return keys.map((key) => `${key} has no effect: ${found[1]}.`);
  });
}
