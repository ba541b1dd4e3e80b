import type { SpaceSpec } from "../fem/macro-element.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import { readMeshFile } from "../io/mesh/read.js";
import { boxMesh } from "../mesh/box.js";
import type { Box, Mesh } from "../mesh/mesh.js";
import { expandable } from "../methods/expandable.js";
import { galerkin } from "../methods/galerkin.js";
import { coarseningGap } from "../methods/planning.js";
import type { Run, Solution } from "../methods/run.js";
import { schwarz } from "../methods/schwarz.js";
import { Domain } from "../physics/domain.js";
import { elliptic } from "../physics/elliptic.js";
import type { Equation } from "../physics/equation.js";
import { elementChoice, fieldsOf, Problem } from "../physics/problem.js";
import { userScope } from "../physics/values.js";
import { atKey } from "../support/errors.js";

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

function equationOf({ problem }: ResolvedConfig): Equation {
  switch (problem.type) {
    case "elliptic":
      return elliptic;
  }
}

/** Whether the method's result depends on the fine mesh alone, and the user has left its layout open. */
function mayChooseCoarseMesh({ method }: ResolvedConfig): boolean {
  return (
    method.name === "galerkin" ||
    (method.name === "schwarz" && method.subdomains === undefined && method.overlap === undefined)
  );
}

export function setUp(config: ResolvedConfig, warn: (message: string) => void): Setup {
  const mesh = meshOf(config);
  const equation = equationOf(config);
  const choice = elementChoice(equation, config.element);
  const spec: SpaceSpec = {
    dimension: mesh.dimension,
    refine: config.mesh.refine,
    fields: fieldsOf(equation, choice, mesh.dimension),
  };
  const coarseRefine = mayChooseCoarseMesh(config) ? coarseningGap(mesh, spec) : 1;
  const domain = new Domain(mesh, coarseRefine, userScope(mesh.dimension, config.parameters), warn);
  return {
    problem: new Problem(equation, config.problem, choice, domain, config.quadrature),
    coarseRefine,
    refine: spec.refine / coarseRefine,
  };
}

export function runMethod(run: Run, { method }: ResolvedConfig): Promise<Solution> {
  switch (method.name) {
    case "schwarz":
      return schwarz(run, method);
    case "galerkin":
      return galerkin(run);
    case "expandable":
      return expandable(run, method);
  }
}
