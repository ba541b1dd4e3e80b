import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { isZero } from "../expression/scalar.js";
import { pointInCell } from "../mesh/curves.js";
import { boundingBox, cellOfSide, type Mesh } from "../mesh/mesh.js";
import { connectedParts } from "../mesh/topology.js";
import { range } from "../support/arrays.js";
import { type Condition, EXACT, isWhollyFixed } from "./condition.js";
import type { Domain } from "./domain.js";
import { dependsOnSolution } from "./state-dependence.js";

// The true stress does not resist a rigid rotation, so the boundary must. A rigid motion a + ω × x is the list (a, ω).

/** A motion that breaks the conditions by less than this share of its speed meets them, as far as a mesh can tell. */
const TOLERANCE = 0.01;

const AXES = Matrix.eye(3).to2DArray();

const cross = (a: readonly number[], b: readonly number[]): number[] =>
  range(3).map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, entry, k) => sum + entry * b[k], 0);

const unit = (a: readonly number[]): number[] => a.map((entry) => entry / Math.hypot(...a));

/** Points on a side, one towards each corner, with a unit normal of the curved boundary there. Both have three entries. */
function samplesOf(mesh: Mesh, side: number): { point: number[]; normal: number[] }[] {
  const { dimension } = mesh;
  const corners = range(dimension + 1).toSpliced(side % (dimension + 1), 1);
  return corners.map((near) => {
    const shiftedTo = (other: number): number[] => {
      const weights = range(dimension + 1).map((k) => (corners.includes(k) ? 0.5 / dimension : 0));
      weights[near] += 0.499;
      weights[other] += 0.001;
      return [...pointInCell(mesh, cellOfSide(mesh, side), weights), 0].slice(0, 3);
    };
    const point = shiftedTo(near);
    const [first, second = AXES[2]] = corners
      .filter((other) => other !== near)
      .map((other) => shiftedTo(other).map((value, axis) => value - point[axis]));
    return { point, normal: unit(cross(first, second)) };
  });
}

/** The linear functions of a rigid motion that a condition holds to zero at a point. */
function restraintsOf(
  { values, held, isStress, isInterior }: Condition,
  point: number[],
  normal: number[],
): number[][] {
  const speedAlong = (direction: number[]): number[] => [...direction, ...cross(point, direction)];
  const tractionAlong = (direction: number[]): number[] => [0, 0, 0, ...cross(normal, direction)];
  const fixed = held ? [normal] : AXES.filter((_, axis) => values[axis] !== undefined);
  const loaded = isStress || isInterior ? [] : AXES.filter((axis) => !fixed.includes(axis));
  return [...fixed.map(speedAlong), ...loaded.map(tractionAlong)];
}

function holdsFast({ values, slip, load }: Condition): boolean {
  const isFixed = isWhollyFixed(values);
  const hasFriction = slip?.friction !== undefined && !isZero(slip.friction);
  return isFixed || hasFriction || (load !== undefined && load !== EXACT && dependsOnSolution(load.entries));
}

function admitsRotation(mesh: Mesh, conditions: readonly Condition[], periods: readonly number[][]): boolean {
  if (conditions.length === 0 || conditions.some(holdsFast)) return false;
  const samples = conditions.flatMap((condition) =>
    [...condition.sides].flatMap((side) => samplesOf(mesh, side).map((sample) => ({ ...sample, condition }))),
  );
  const box = boundingBox(Float64Array.from(samples.flatMap(({ point }) => point)), 3);
  const size = Math.max(...box.map(([low, high]) => high - low));
  const points = samples.map(({ point }) => point.map((value, k) => (value - (box[k][0] + box[k][1]) / 2) / size));
  const outOfPlane = mesh.dimension === 2 ? Matrix.eye(6).to2DArray().slice(2, 5) : [];
  const restraints = [
    new Array<number>(6).fill(0),
    ...outOfPlane,
    // A periodic motion turns about the direction of the period, if at all.
    ...periods.flatMap((period) => AXES.map((axis) => [0, 0, 0, ...cross(axis, unit([...period, 0].slice(0, 3)))])),
    ...samples.flatMap(({ condition, normal }, k) => restraintsOf(condition, points[k], normal)),
  ];
  const rows = new Matrix(restraints);
  const { eigenvectorMatrix } = new EigenvalueDecomposition(rows.transpose().mmul(rows), { assumeSymmetric: true });
  return range(6).some((k) => {
    const motion = eigenvectorMatrix.getColumn(k);
    const spin = motion.slice(3);
    const speedAt = (point: number[]): number =>
      Math.hypot(...cross(spin, point).map((entry, axis) => entry + motion[axis]));
    const speed = points.reduce((most, point) => Math.max(most, speedAt(point)), 0);
    // The motion is a unit vector, so one with little spin is a translation.
    return Math.hypot(...spin) > 0.1 && restraints.every((row) => Math.abs(dot(row, motion)) < TOLERANCE * speed);
  });
}

/** Whether the conditions on a velocity let some connected part of the fluid turn as a rigid body. */
export function leavesRotationFree({ mesh, periods }: Domain, conditions: readonly Condition[]): boolean {
  if (!conditions.some(({ isStress }) => isStress)) return false;
  if (conditions.some((one) => (one.cells || one.spots) && holdsFast(one))) return false;
  const { partOfCell, partCount } = connectedParts(mesh.topology);
  return range(partCount).some((part) => {
    const own = conditions.map((condition) => ({
      ...condition,
      sides: condition.sides.filter((side) => partOfCell[cellOfSide(mesh, side)] === part),
    }));
    return admitsRotation(
      mesh,
      own.filter(({ sides }) => sides.length > 0),
      periods,
    );
  });
}
