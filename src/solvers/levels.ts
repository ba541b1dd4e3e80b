import { Matrix, solve } from "ml-matrix";
import { integrate } from "../domain/integrals.js";
import type { Vector } from "../domain/level.js";
import type { Mode } from "../domain/sources.js";
import { shift } from "../domain/transfer.js";
import { isZero, ONE, type Scalar, substitution, ZERO } from "../expression/scalar.js";
import { fieldTensor } from "../expression/tensor.js";
import { partsOfComponent } from "../fem/constraints.js";
import { elementOf } from "../fem/element.js";
import { type ModePlace, mayDrift, onPlace, unitLoad } from "../fem/floating-modes.js";
import { allIntegrands, mapIntegrands, overCells } from "../fem/form.js";
import { macroElement } from "../fem/macro-element.js";
import { quadratureRule } from "../fem/quadrature.js";
import { gluedVertexOf } from "../mesh/mesh.js";
import { wholeMesh } from "../mesh/submesh.js";
import { toSharedInt32 } from "../support/arrays.js";
import type { Operator } from "./operator.js";

// A small reaction or heat transfer can fix the level of a field, and yet be lost to rounding in the matrix. The solvers
// take that level for a floating mode. It follows from the balance of the equation, in which the large terms have no part.

export function modeOf({ component, cells }: ModePlace, { level, form }: Operator): Mode {
  const shared = toSharedInt32(cells);
  const { cellRule, facetRule, nodalRule } = form;
  const integrals = unitLoad([macroElement(level.spec).components[component]], shared);
  const load = { ...integrals, cellRule, facetRule, nodalRule, id: `${form.id} load ${component}` };
  return { component, cells: shared, key: `${component} ${cells.indexOf(0)}`, load };
}

/** For each pair of modes, how the net residual on the first changes with the level of the second. */
async function responsesOf({ level, form, fields }: Operator, modes: readonly Mode[]): Promise<number[][]> {
  const { components } = macroElement(level.spec);
  const between = (tested: Mode, raised: Mode): ((integrand: Scalar) => Scalar) =>
    substitution(({ jet }) => {
      // A field that floats has next to no slope, and what convection makes of that is rounding.
      if (jet?.role !== "test" && jet?.role !== "trial") return jet?.derivative.length ? ZERO : undefined;
      const { field, index } = components[(jet.role === "test" ? tested : raised).component];
      const isSamePlace = tested.cells.indexOf(0) === raised.cells.indexOf(0);
      const isOwn = !field.multiplier && jet.field === field.name && jet.component === index;
      return isSamePlace && isOwn && jet.derivative.length === 0 ? ONE : ZERO;
    });
  const responses: number[][] = [];
  for (const mode of modes) {
    const integrals = mapIntegrands(form, (integrand) => modes.map((other) => between(mode, other)(integrand)));
    const id = `${form.id} response ${mode.key} to ${modes.map(({ key }) => key)}`;
    const functional = {
      ...form,
      nodal: undefined,
      spot: undefined,
      ...onPlace(integrals, mode, level.spec.dimension + 1),
      id,
    };
    const isNone = allIntegrands(integrals).flat().every(isZero);
    responses.push(isNone ? modes.map(() => 0) : await integrate(level, functional, fields));
  }
  return responses;
}

/** Those of the modes that no term of the operator holds. */
export async function openModes(operator: Operator, modes: readonly Mode[]): Promise<Mode[]> {
  const responses = await responsesOf(operator, modes);
  return modes.filter((_, k) => responses[k][k] === 0);
}

/** For the modes that are held after all, the constants that make up for uniform sources of the given strengths. */
export async function levelsFor(
  operator: Operator,
  modes: readonly Mode[],
  strengths: readonly number[],
): Promise<{ held: Mode[]; levels: number[] }> {
  const responses = await responsesOf(operator, modes);
  const held = [...modes.keys()].filter((k) => responses[k][k] !== 0);
  if (held.length === 0) return { held: [], levels: [] };
  const nets: number[] = [];
  for (const k of held) {
    const measure = {
      ...modes[k].load,
      nodal: undefined,
      spot: undefined,
      ...overCells([ONE], modes[k].cells),
      id: `${operator.form.id} measure`,
    };
    nets.push((strengths[k] * (await integrate(operator.level, measure, []))[0]) / responses[k][k]);
  }
  const matrix = new Matrix(held.map((k) => held.map((l) => responses[k][l] / responses[k][k])));
  return { held: held.map((k) => modes[k]), levels: solve(matrix, Matrix.columnVector(nets), true).to1DArray() };
}

/** The components that on some connected part have no Dirichlet value, and whose other terms add up to no more than `faint`. */
export async function looseLevels(operator: Operator, faint: number): Promise<Mode[]> {
  const found: Mode[] = [];
  const { mesh } = operator.level;
  for (const [component, conditions] of operator.constraints.conditionOfEntity.entries()) {
    if (macroElement(operator.level.spec).components[component].field.multiplier) continue;
    const { partOfCell, partCount } = partsOfComponent(wholeMesh(mesh), conditions);
    const isAnchored = new Array<boolean>(partCount).fill(false);
    for (let cell = 0, left = partCount; cell < partOfCell.length && left > 0; cell++) {
      for (let corner = 0; corner <= mesh.dimension && isAnchored[partOfCell[cell]] === false; corner++) {
        isAnchored[partOfCell[cell]] = conditions[gluedVertexOf(mesh, cell, corner)] >= 0;
        if (isAnchored[partOfCell[cell]]) left--;
      }
    }
    for (const part of [...isAnchored.keys()].filter((one) => !isAnchored[one])) {
      const cells = partOfCell.map((other) => (other === part ? 0 : -1));
      const mode = modeOf({ component, cells }, operator);
      const [[response]] = await responsesOf(operator, [mode]);
      if (!(Math.abs(response) > faint)) found.push(mode);
    }
  }
  return found;
}

/** Those of the modes whose constant changes the solution besides. It keeps the mean that it starts with. */
export function driftingModes({ form, level: { spec } }: Operator, modes: readonly Mode[]): Mode[] {
  return modes.filter(({ component }) => mayDrift(form, spec, macroElement(spec).components[component]));
}

export async function removeMeans(u: Vector, modes: readonly Mode[]): Promise<void> {
  const { level } = u;
  const means: number[] = [];
  for (const { component, cells, load } of modes) {
    const { field, index } = macroElement(level.spec).components[component];
    const value = fieldTensor(field.name, field.components, "value").entries[index];
    const cellRule = quadratureRule(level.spec.dimension, elementOf(field.element, level.spec.dimension).degree + 1);
    const functional = {
      ...load,
      nodal: undefined,
      spot: undefined,
      ...overCells([value, ONE], cells),
      cellRule,
      id: `${load.id} mean`,
    };
    const [integral, measure] = await integrate(level, functional, [u]);
    means.push(-integral / measure);
  }
  if (modes.length > 0) await shift(u, modes, means);
}
