import { buildLayout, type Layout } from "../../domain/layout.js";
import type { Level } from "../../domain/level.js";
import { subdomainTask } from "../../domain/subdomain.js";
import { assembleMatrix } from "../../fem/assembly.js";
import { macroElement } from "../../fem/macro-element.js";
import { groupCount, LANES } from "../../kernels/lane-layout.js";
import { spelledOut } from "../../linalg/cellwise.js";
import { norm } from "../../linalg/vector.js";
import { indices, range } from "../../support/arrays.js";
import { type LocalOperator, localPart, matrixOn, type Operator } from "../operator.js";
import { NotFiniteError } from "../solver.js";

/** Writes the matrices of consecutive cells, which start a group, to their place in the lane array of all cells. Returns their norm. */
export const cellMatricesTask = subdomainTask(
  "cell matrices",
  (patch, { form, spec, out }: LocalOperator & { readonly out: Float64Array }) => {
    const integration = { patch, spec, inputs: patch.fields() };
    const { values, pattern } = spelledOut((spec.refine === 1 ? assembleMatrix : matrixOn)(form, integration));
    out.set(values, patch.cells[0] * pattern.columns.length);
    return norm(values);
  },
  { staysHome: true },
);

export function checkFinite(values: Float64Array): void {
  if (!Number.isFinite(norm(values))) throw new NotFiniteError();
}

/** A task assembles about so many entries. */
const ENTRIES_PER_TASK = 1 << 19;

/** Assembles the matrices of all cells of a level in the pool. */
export class CellMatrices {
  private readonly layout: Layout;
  private readonly length: number;

  constructor(private readonly level: Level) {
    const { mesh, spec } = level;
    const { cellCount } = mesh.topology;
    const entries = macroElement(spec).structure.pattern.columns.length;
    const step = LANES * Math.ceil(ENTRIES_PER_TASK / LANES / entries);
    const cells = indices(cellCount);
    this.layout = buildLayout(
      mesh,
      range(Math.ceil(cellCount / step)).map((k) => cells.subarray(k * step, (k + 1) * step)),
    );
    this.length = LANES * groupCount(cellCount) * entries;
  }

  /** A lane array in shared memory, to be given back to the team. */
  async of(operator: Operator): Promise<Float64Array> {
    const { level, layout } = this;
    const out = level.team.take(this.length);
    const { cellMatrices, fields } = operator;
    if (cellMatrices) out.set(cellMatrices);
    const parameters = { ...localPart(operator), out };
    checkFinite(
      cellMatrices ?? Float64Array.from(await level.map(cellMatricesTask, parameters, { on: layout, fields })),
    );
    return out;
  }
}
