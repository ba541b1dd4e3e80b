import type { SpaceSpec } from "../fem/macro-element.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import { readMeshFile } from "../io/mesh/read.js";
import { bendSides, checkNoFolds } from "../mesh/bend.js";
import { boxMesh } from "../mesh/box.js";
import type { Box, Mesh } from "../mesh/mesh.js";
import { coarseningGap } from "../methods/planning.js";
import { custom } from "../physics/custom.js";
import { Domain } from "../physics/domain.js";
import { elliptic, ellipticWithSupg } from "../physics/elliptic.js";
import type { Equation } from "../physics/equation.js";
import { navierStokes, stokes } from "../physics/flow.js";
import { mhd } from "../physics/mhd.js";
import { naturalConvection } from "../physics/natural-convection.js";
import { elementChoice, fieldsOf, Problem } from "../physics/problem.js";
import { userScope } from "../physics/values.js";
import { atKey, InputError } from "../support/errors.js";

/** A config turned into a problem on the coarse mesh that its method will use. */
export interface Setup {
  readonly problem: Problem;
  /** The config's `mesh.refine` is `coarseRefine` · `refine`. */
  readonly coarseRefine: number;
  readonly refine: number;
}

export function meshOf({ mesh: { file, box, cells } }: ResolvedConfig): Mesh {
  return file === undefined ? boxMesh({ ranges: box, cells } as Box) : atKey("mesh.file", () => readMeshFile(file));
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

export function equationOf({ problem, parameters = {} }: ResolvedConfig): Equation {
  switch (problem.type) {
    case "elliptic":
      return problem.supg ? ellipticWithSupg : elliptic;
    case "stokes":
      return stokes(problem);
    case "navier-stokes":
      return navierStokes(problem);
    case "natural-convection":
      return naturalConvection(problem);
    case "mhd":
      return mhd(problem);
    case "custom":
      return custom(problem, Object.keys(parameters));
  }
}

/** Whether the method's result depends on the fine mesh alone, and the user has left its layout open. */
export function mayChooseCoarseMesh({ method }: ResolvedConfig): boolean {
  return (
    method.name === "galerkin" ||
    (method.name === "schwarz" && method.subdomains === undefined && method.overlap === undefined)
  );
}

/** `ready` is the mesh of the config, if another level has already built it; `given` is that mesh before it is bent. */
export function setUp(
  config: ResolvedConfig,
  warn: (message: string) => void,
  ready?: Mesh,
  given: Mesh = ready ?? meshOf(config),
): Setup {
  const scope = userScope(given.dimension, config.parameters);
  const mesh = ready ?? withCurves(new Domain(given, 1, scope, warn), config);
  const equation = equationOf(config);
  const choice = elementChoice(equation, config.element);
  const spec: SpaceSpec = {
    dimension: mesh.dimension,
    refine: config.mesh.refine,
    fields: fieldsOf(equation, choice, mesh.dimension),
  };
  const coarseRefine = mayChooseCoarseMesh(config) ? coarseningGap(mesh, spec) : 1;
  const domain = new Domain(mesh, coarseRefine, scope, warn);
  return {
    problem: new Problem(equation, config.problem, choice, domain, config.quadrature),
    coarseRefine,
    refine: spec.refine / coarseRefine,
  };
}
