import type { Vector } from "../../domain/level.js";
import type { Mode } from "../../domain/sources.js";
import { imposeOn } from "../../domain/transfer.js";
import { ONE, subtract } from "../../expression/scalar.js";
import { fieldTensor } from "../../expression/tensor.js";
import type { Constraints } from "../../fem/constraints.js";
import { Discretisation } from "../../fem/discretisation.js";
import { overCells } from "../../fem/form.js";
import { interpolantOn } from "../../fem/other-mesh.js";
import type { MeshField } from "../../fem/sample.js";
import { renamed } from "../../fem/space.js";
import { locatorBetween } from "../../mesh/relocate.js";
import { modeOf } from "../../solvers/levels.js";
import type { System } from "../../solvers/system.js";
import { indices } from "../../support/arrays.js";
import type { LostMeans } from "./local-corrections.js";

/** No rule is exact for the kinks of the coarse function. This one leaves about a hundredth of what is lost. */
const DEGREE_FOR_KINKS = 9;

function lostMeansOf({ problem, level }: System, source: MeshField, components: readonly number[]): LostMeans {
  const foreign = renamed(source, "coarse");
  const [own, coarse] = [level.spec, foreign.spec].map(({ fields }) =>
    fields.flatMap(({ name, components }) => fieldTensor(name, components, "value").entries),
  );
  const forms = new Discretisation({ ...problem, foreign: [foreign] }, level.spec.refine);
  return {
    components,
    form: forms.form(overCells([ONE, ...components.map((c) => subtract(coarse[c], own[c]))]), DEGREE_FOR_KINKS),
  };
}

/**
 * The interpolant of a solution on a mesh that is not nested, with the floating modes on the system's own. The coarse
 * function itself would not do: it has kinks inside the fine cells, which no correction removes.
 */
export function startFromOtherMesh(
  system: System,
  coarse: Vector,
  coarseModes: readonly Mode[],
  constraints?: Constraints,
): Promise<{ u: Vector; modes: Mode[]; lostMeans: LostMeans }> {
  const { level } = system;
  const { mesh, spec, team } = level;
  return team.phase("residual", async () => {
    const source = await coarse.level.gather(coarse);
    const u = level.scatter(interpolantOn(mesh, spec, source));
    if (constraints) await imposeOn(u, constraints);
    const locate = locatorBetween({ mesh, refine: 1 }, { mesh: source.mesh, refine: 1 });
    const centre = new Float64Array(mesh.dimension + 1).fill(1 / (mesh.dimension + 1));
    const placeOf = ({ component, cells }: Mode): Pick<Mode, "component" | "cells"> => {
      const isEverywhere = cells.every((place) => place === 0);
      const own = indices(mesh.topology.cellCount).map((cell) => (isEverywhere ? 0 : cells[locate(cell, centre).cell]));
      return { component, cells: own };
    };
    const modes = coarseModes.map((mode) => modeOf(placeOf(mode), system.linearise(u)));
    const components = [...new Set(modes.map(({ component }) => component))];
    return { u, modes, lostMeans: lostMeansOf(system, source, components) };
  });
}
