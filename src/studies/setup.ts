import { scalar } from "../expression/tensor.js";
import type { SpaceSpec } from "../fem/macro-element.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import { readData } from "../io/data/data.js";
import { readArrays } from "../io/mesh/arrays.js";
import { readMeshFile } from "../io/mesh/read.js";
import { bendSides, checkNoFolds } from "../mesh/bend.js";
import { makeBox } from "../mesh/box.js";
import { importMesh } from "../mesh/import.js";
import type { Box, Mesh } from "../mesh/mesh.js";
import { custom } from "../physics/custom.js";
import { Domain } from "../physics/domain.js";
import { elliptic } from "../physics/elliptic.js";
import type { Equation } from "../physics/equation.js";
import { navierStokes, stokes } from "../physics/flow.js";
import { mhd } from "../physics/mhd.js";
import { naturalConvection } from "../physics/natural-convection.js";
import { elementChoice, fieldsOf, Problem } from "../physics/problem.js";
import { timeUpTo } from "../physics/time.js";
import { userScope } from "../physics/values.js";
import { atKey, blamedOn, InputError } from "../support/errors.js";
import { alone, type Work } from "../support/loops.js";

export function* makeMesh({ mesh: { file, arrays, box, cells, split } }: ResolvedConfig): Work<Mesh> {
  if (box) return yield* makeBox({ ranges: box, cells } as Box, split);
  try {
    return yield* arrays ? importMesh(readArrays(arrays, "mesh.arrays")) : readMeshFile(file as string);
  } catch (error) {
    throw blamedOn(arrays ? "mesh.arrays" : "mesh.file", error);
  }
}

export function meshOf(config: ResolvedConfig): Mesh {
  return alone(makeMesh(config));
}

/** The mesh with the curves that the config names. */
function withCurves(straight: Domain, { mesh: { curves = [], refine } }: ResolvedConfig): Mesh {
  const { dimension } = straight.mesh;
  const mesh = curves.reduce((bent, { on, circle, sphere, cylinder }, index) => {
    const key = `mesh.curves.${index}`;
    const axis = cylinder?.axis.map((value) => value / Math.hypot(...cylinder.axis));
    const shape = dimension === 2 ? circle : (sphere ?? (cylinder && { ...cylinder, axis }));
    if (shape?.center.length !== dimension)
      throw new InputError(
        `a ${dimension}D mesh takes a ${dimension === 2 ? "circle" : "sphere or a cylinder"}, with ${dimension} coordinates for its center`,
        key,
      );
    return atKey(key, () => bendSides(bent, straight.sides(on, `${key}.on`), shape));
  }, straight.mesh);
  atKey("mesh", () => checkNoFolds(mesh, refine));
  return mesh;
}

/** The names that a config gives a meaning. A built-in one gives way to them. */
function namesDefinedBy({ problem, parameters = {}, data = {} }: ResolvedConfig): string[] {
  const { fields = {}, coefficients = {}, definitions = {} } = problem.type === "custom" ? problem : {};
  const tests = Object.values(fields).map(({ test }) => test);
  return [...[parameters, data, fields, coefficients, definitions].flatMap(Object.keys), ...tests];
}

export function equationOf(config: ResolvedConfig): Equation {
  const { problem, time, parameters = {}, data = {} } = config;
  const isUnsteady = time !== undefined;
  switch (problem.type) {
    case "elliptic": {
      const capacity = namesDefinedBy(config).includes("capacity") ? "problem_capacity" : "capacity";
      return elliptic({ supg: problem.supg, capacity: time && capacity });
    }
    case "stokes":
      return stokes({ ...problem, isUnsteady });
    case "navier-stokes":
      return navierStokes({ ...problem, isUnsteady });
    case "natural-convection":
      return naturalConvection({ ...problem, isUnsteady });
    case "mhd":
      return mhd({ ...problem, isUnsteady });
    case "custom":
      return custom(problem, [
        ...Object.keys(parameters).map((name) => `parameters.${name}`),
        ...Object.keys(data).map((name) => `data.${name}`),
      ]);
  }
}

/** The config's space on the mesh that it gives. */
export function spaceOf(config: ResolvedConfig, dimension: number): SpaceSpec {
  const equation = equationOf(config);
  return {
    dimension,
    refine: config.mesh.refine,
    fields: fieldsOf(equation, elementChoice(equation, config.element), dimension),
  };
}

/**
 * The config's problem, on its mesh refined by `coarseRefine`. `mesh` is bent as the config says, unless it `isReady`
 * because another level has built it.
 */
export function problemOf(
  config: ResolvedConfig,
  warn: (message: string) => void,
  {
    mesh = meshOf(config),
    isReady = false,
    coarseRefine = 1,
  }: { mesh?: Mesh; isReady?: boolean; coarseRefine?: number },
): Problem {
  const isAxisymmetric = "axisymmetric" in config.problem && config.problem.axisymmetric === true;
  const data = config.data ? readData(config.data, mesh) : { names: new Map() };
  const { time, parameters, quadrature } = config;
  const clock = time && !namesDefinedBy(config).includes("t") ? [["t", scalar(timeUpTo(time.end))] as const] : [];
  const names = new Map([...clock, ...data.names]);
  const scope = userScope(mesh.dimension, parameters, { ...data, names, isAxisymmetric });
  const bent = isReady ? mesh : withCurves(new Domain(mesh, 1, scope, warn), config);
  const equation = equationOf(config);
  const domain = new Domain(bent, coarseRefine, scope, warn, config.problem.boundary);
  return new Problem(
    equation,
    config.problem,
    elementChoice(equation, config.element),
    domain,
    quadrature,
    time !== undefined,
  );
}
