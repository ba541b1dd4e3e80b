import type { Level, Vector } from "../domain/level.js";
import { areMultipliers, type Mode } from "../domain/sources.js";
import { subdomainTask } from "../domain/subdomain.js";
import { restrict } from "../domain/transfer.js";
import { CELL_SIZE, variablesOf } from "../expression/scalar.js";
import { assembleMatrix, projectMatrix } from "../fem/assembly.js";
import type { Constraints } from "../fem/constraints.js";
import type { Form } from "../fem/form.js";
import { allIntegrands } from "../fem/form.js";
import type { Integration } from "../fem/integrator.js";
import type { SpaceSpec } from "../fem/macro-element.js";
import { macroElement } from "../fem/macro-element.js";
import type { Patch } from "../fem/patch.js";
import { isNested, multigridLevels, saddleLevels } from "../fem/patch-solver.js";
import type { Field } from "../fem/space.js";
import type { StencilFit } from "../fem/stencil-fit.js";
import { isNearButForTransport, stencilFit } from "../fem/stencil-fit.js";
import { groupCount, LANES, laneIndex } from "../kernels/lane-layout.js";
import { cellByCell } from "../linalg/cellwise.js";
import { addScaled, norm } from "../linalg/vector.js";
import { ONCE } from "./direct/direct.js";
import type { LocalOperator, Operator } from "./operator.js";
import { localPart, matrixOn } from "./operator.js";
import type { Solver, Stop } from "./solver.js";

/** The part of a sweep that carries information across the whole domain. */
export interface CoarseSpace {
  readonly modes: readonly Mode[];
  setUp(operator: Operator): Promise<void>;
  restart(): void;
  /** (Pᵀ A P)⁻¹ Pᵀ r, as a function that subdomains can interpolate. */
  correction(residual: Vector): Promise<Vector>;
}

function ignoresFineCells(form: Form, spec: SpaceSpec): boolean {
  const knowsCells = variablesOf(allIntegrands(form)).some(
    ({ name, jet }) => name === CELL_SIZE.name || jet?.atCentroid,
  );
  return isNested(spec) && !knowsCells;
}

/** How well integrating a form on the coarse mesh stands for its Galerkin projection. */
export function coarseFit(form: Form, patch: Patch, spec: SpaceSpec): StencilFit {
  return ignoresFineCells(form, spec) ? stencilFit(form, patch, spec) : "poor";
}

/** A field's coarse interpolant may stand for it in a convection term, if it misses no more than this share. */
const MAX_DETAIL = 0.15;

function coarseStandIn(field: Field, patch: Patch): Field | undefined {
  const spec = { ...field.spec, refine: 1 };
  const coarse = { spec, values: patch.interpolate(field, spec) };
  const detail = patch.interpolate(coarse, field.spec);
  addScaled(detail, -1, field.values);
  const { componentStart } = patch.space(field.spec);
  let first = 0;
  const isSmooth = spec.fields.every(({ components, multiplier }) => {
    const [from, end] = [componentStart[first], componentStart[first + components]];
    first += components;
    return multiplier || norm(detail.subarray(from, end)) <= MAX_DETAIL * norm(field.values.subarray(from, end));
  });
  return isSmooth ? coarse : undefined;
}

/** The fields with which a form, integrated on the coarse mesh, stands for its projection. Undefined if there are none. */
function coarseInputs(form: Form, { patch, spec, inputs }: Integration, isRough: boolean): Field[] | undefined {
  const fit = coarseFit(form, patch, spec);
  if (fit === "exact" || (fit === "near" && isRough)) return [];
  const mayServe = isRough && inputs.length > 0 && ignoresFineCells(form, spec);
  if (!mayServe || !isNearButForTransport(form, patch, spec)) return undefined;
  const standIns = inputs.flatMap((field) => coarseStandIn(field, patch) ?? []);
  return standIns.length === inputs.length ? standIns : undefined;
}

/** The coarse matrix of each cell of a block, one after the other. */
export const projectTask = subdomainTask(
  "project",
  (patch, { form, spec, isRough }: LocalOperator & { isRough: boolean }) => {
    const [fine, coarse] = [
      { patch, spec, inputs: patch.fields() },
      { ...spec, refine: 1 },
    ];
    const inputs = coarseInputs(form, fine, isRough);
    if (inputs) return cellByCell(assembleMatrix(form, { patch, spec: coarse, inputs }), patch.cells.length);
    const levels = multigridLevels(patch, spec) ?? saddleLevels(patch, spec) ?? [coarse];
    const projections = projectMatrix(patch, matrixOn(form, fine), levels);
    return cellByCell(projections[projections.length - 1], patch.cells.length);
  },
);

/** The Galerkin projection of an operator onto the coarse mesh. It sees what varies within a coarse cell, unless that is little and it `isRough`. */
export async function project(operator: Operator, coarse: Level, isRough = false): Promise<Operator> {
  const { level, fields } = operator;
  const { cells } = level.decomposition.blocks;
  const size = macroElement(coarse.spec).size ** 2;
  const blocks = await level.map(projectTask, { ...localPart(operator), isRough }, { fields });
  const cellMatrices = new Float64Array(LANES * groupCount(level.mesh.topology.cellCount) * size);
  for (const [block, values] of blocks.entries()) {
    for (let cell = cells.start[block], from = 0; cell < cells.start[block + 1]; cell++) {
      for (let to = laneIndex(cells.items[cell], 0, size), end = from + size; from < end; to += LANES)
        cellMatrices[to] = values[from++];
    }
  }
  return { ...operator, level: coarse, fields: [], version: `${operator.version} projected ${isRough}`, cellMatrices };
}

/**
 * Where the solver of a coarse problem has its matrix from: the Galerkin projection, the form on the coarse mesh, which
 * must then read no fields, or an earlier `setUp` that is near enough.
 */
type CoarseMatrix = "projected" | "integrated" | "kept";

/** The functions of the coarse mesh, with any solver for their problem. */
export class CoarseMesh implements CoarseSpace {
  private version?: string;

  constructor(
    private readonly level: Level,
    private readonly constraints: Constraints,
    private readonly solver: Solver,
    private readonly stop: () => Stop = () => ONCE,
    private readonly matrix: CoarseMatrix = "projected",
  ) {}

  get modes(): readonly Mode[] {
    return this.solver.modes;
  }

  async setUp(operator: Operator): Promise<void> {
    const { solver, level, matrix } = this;
    if (matrix === "kept" || operator.version === this.version) return;
    this.version = operator.version;
    if (matrix === "integrated") return solver.setUp({ ...operator, level });
    await solver.setUp(await project(operator, level, true), true);
    if (!areMultipliers(solver.modes, level.spec)) await solver.setUp(await project(operator, level));
  }

  restart(): void {
    if (this.matrix === "kept") return;
    this.version = undefined;
    this.solver.restart();
  }

  correction(fine: Vector): Promise<Vector> {
    return fine.level.team.phase("coarse", async () => {
      const residual = await restrict(this.level, fine, this.constraints);
      const correction = this.level.vector();
      await this.solver.solve(correction, residual, this.stop());
      residual.clear();
      return correction;
    });
  }
}
