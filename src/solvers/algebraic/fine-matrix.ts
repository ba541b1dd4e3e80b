import type { Subdomain } from "../../domain/subdomain.js";
import { subdomainTask } from "../../domain/subdomain.js";
import type { PatchMatrix } from "../../fem/assembly.js";
import { assembleMatrix } from "../../fem/assembly.js";
import { dirichletUnknowns } from "../../fem/constraints.js";
import { elementOf } from "../../fem/element.js";
import { compileCouplings } from "../../fem/form-compiler.js";
import type { SpaceSpec } from "../../fem/macro-element.js";
import { kindOf, NO_ROOM } from "../../kernels/algebraic/codes.js";
import { operandsOf } from "../../linalg/cellwise.js";
import { runInPlace, runKernel, scratchIntegers, unclearedIntegers } from "../../linalg/run-kernel.js";
import { scratch, uncleared } from "../../linalg/scratch.js";
import { total } from "../../linalg/vector.js";
import type { LocalOperator, Operator } from "../operator.js";
import { localPart, matrixOn } from "../operator.js";
import type { Store } from "../store.js";
import type { Nodes } from "./nodes.js";
import type { Parts, Rows } from "./rows.js";
import { writeRows } from "./rows.js";

// An operator's matrix by rows, numbered as the values of a vector are. Dirichlet rows and columns are empty.

interface Assembly {
  readonly operator: LocalOperator;
  readonly parts: Parts;
  /** If absent, the rows are those of the couplings, and not of the matrix. */
  readonly nodes?: Nodes;
  readonly out: Rows;
  readonly room: Parts;
}

/** Writes the rows of the unknowns that a part has `owned`. `columnOf` is negative for one that is left out. */
function writePart(
  matrix: PatchMatrix,
  owned: Int32Array,
  columnOf: Int32Array,
  { out, room, parts }: Assembly,
  part: number,
): number {
  const { copies, size } = matrix.map;
  const [rowStart, neighbours, valueStart, cellValues, valueCount, perCell] = operandsOf(matrix);
  const [uses, useStart] = [unclearedIntegers(copies.length), scratchIntegers(size + 2)];
  runKernel("sortByKey", uses, useStart, copies, copies.length, size);
  const [start, limit] = [room[part], room[part + 1]];
  const rows = [
    unclearedIntegers(2 * owned.length),
    unclearedIntegers(limit - start),
    uncleared(limit - start),
  ] as const;
  const listed = [owned, owned.length, columnOf, scratchIntegers(size), useStart, uses, copies] as const;
  const count = runInPlace(
    "listRows",
    ...rows,
    start,
    limit,
    ...listed,
    perCell,
    rowStart,
    neighbours,
    valueStart,
    cellValues,
    valueCount,
  );
  if (count === NO_ROOM) return NO_ROOM;
  out[0].set(rows[0], 2 * parts[part]);
  out[1].set(rows[1].subarray(0, count), start);
  out[2].set(rows[2].subarray(0, count), start);
  return start + count;
}

/** For each component of a vector field, that coordinate of its nodes. */
function placesOn(patch: Subdomain, spec: SpaceSpec): Float64Array {
  const { macro, unknowns, size } = patch.space(spec);
  const [places, point] = [scratch(size), scratch(spec.dimension)];
  for (const { field, index, refined, offset } of macro.components) {
    for (let cell = 0; index === 0 && field.components === spec.dimension && cell < patch.cells.length; cell++) {
      for (let node = 0; node < refined.size; node++) {
        refined.position(patch.mesh, patch.cells[cell], node, point, 0);
        for (let axis = 0; axis < spec.dimension; axis++)
          places[unknowns[cell * macro.size + offset + axis * refined.size + node]] = point[axis];
      }
    }
  }
  return places;
}

function describeNodes(patch: Subdomain, spec: SpaceSpec, owned: Int32Array, nodes: Nodes, first: number): void {
  const { macro, componentStart } = patch.space(spec);
  const places = placesOn(patch, spec);
  let own = 0;
  macro.components.forEach(({ field, index }, c) => {
    const start = own;
    for (; own < owned.length && owned[own] < componentStart[c + 1]; own++)
      nodes.places[first + own] = places[owned[own]];
    nodes.kinds.fill(kindOf(macro.spec.fields.indexOf(field), index), first + start, first + own);
    nodes.strides.fill(own - start, first + start, first + own);
  });
}

/** Runs on all cells around a block's unknowns, so its rows are whole. The input `numbering` only lends its routes. */
export const fineMatrixTask = subdomainTask(
  "matrix by rows",
  (patch, assembly: Assembly) => {
    const { operator, parts, nodes } = assembly;
    const { form, spec, constraints } = operator;
    const columnOf = patch.positionsOf("numbering");
    const [first, last] = [parts[patch.index], parts[patch.index + 1]];
    const owned = unclearedIntegers(last - first);
    for (let i = 0; i < columnOf.length; i++)
      if (columnOf[i] >= first && columnOf[i] < last) owned[columnOf[i] - first] = i;
    for (const unknown of dirichletUnknowns(patch, spec, constraints)) columnOf[unknown] = -1;
    if (nodes?.isSystem) describeNodes(patch, spec, owned, nodes, first);
    const integration = { patch, spec, inputs: patch.fields() };
    const matrix = nodes ? matrixOn(form, integration) : assembleMatrix(form, integration, compileCouplings);
    return writePart(matrix, owned, columnOf, assembly, patch.index);
  },
  { staysHome: true },
);

/** By dimension and order, a generous guess at the entries of a row for each component. */
const ROW_LENGTH: Readonly<Record<number, readonly number[]>> = { 2: [7.5, 12.5], 3: [17, 32] };

async function listed(operator: Operator, store: Store, name: string, rowLength: number, nodes?: Nodes): Promise<Rows> {
  const { level, fields } = operator;
  const { parts } = level;
  const exchange = { on: await level.surroundings(), inputs: { numbering: level.vector() }, fields };
  return writeRows(store, name, parts, rowLength, (out, room) =>
    level.map(fineMatrixTask, { operator: localPart(operator), parts, nodes, out, room }, exchange),
  );
}

export function fineMatrix(operator: Operator, nodes: Nodes, store: Store): Promise<Rows> {
  const { dimension, fields } = operator.level.spec;
  const lengths = fields.map(
    ({ components, element }) => components * ROW_LENGTH[dimension][elementOf(element, dimension).order - 1],
  );
  return listed(operator, store, "fine", total(lengths), nodes);
}

/** A matrix that guides the aggregates in the place of the operator's own, if that has an element of higher order. */
export async function fineCouplings(operator: Operator, store: Store): Promise<Rows | undefined> {
  const { dimension, fields } = operator.level.spec;
  if (fields.every(({ element }) => element === "P1")) return undefined;
  return listed(operator, store, "fine couplings", ROW_LENGTH[dimension][0]);
}
