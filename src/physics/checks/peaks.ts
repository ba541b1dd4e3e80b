import type { Interval } from "../../expression/bounds.js";
import { compilePointFunction } from "../../expression/emit.js";
import { boundsOn } from "../../expression/interval.js";
import { apply, type Scalar, traversal } from "../../expression/scalar.js";
import { pointInCell } from "../../mesh/curves.js";
import { boundingBox, type Mesh } from "../../mesh/mesh.js";
import { range } from "../../support/arrays.js";
import type { PlacedData } from "./data.js";
import { type Part, PartCutter } from "./parts.js";
import { PointProbe } from "./sampling.js";

/** A peak stands this many times above the usual size of its formula. A lower one that is narrow holds little. */
const MIN_HEIGHT = 3;
/** The search follows this many of the parts with the highest bounds. */
const BEAM_WIDTH = 8;
/** And more of those that vie with the highest, for the boxes around many simplices may hold one peak. */
const MAX_RIVALS = 64;
/** It halves the width of a fine cell this often at most. */
const MAX_HALVINGS = 24;
/** Widths are measured up to this many fine edges. */
const REACH = 8;

/** A polynomial of this degree has no peak that quadrature would lose. */
const MAX_GENTLE_DEGREE = 32;

export interface Peak {
  readonly point: readonly number[];
  /** At half its height, in fine edges, along the edge of its cell on which that is least. */
  readonly width: number;
  /** That edge of a fine cell. */
  readonly edge: readonly number[];
}

const moved = (point: readonly number[], edge: readonly number[], by: number): number[] =>
  point.map((value, axis) => value + by * edge[axis]);

/** About the degree of a polynomial that follows a formula over a box. It is infinite if the formula may jump or have a pole. */
function degreeOver(formula: Scalar, box: readonly Interval[]): number {
  return traversal<number>((node, visit) => {
    if (!("operands" in node)) return Number(node.op === "variable");
    const [first, second] = node.operands;
    if (node.op === "add" || node.op === "subtract") return Math.max(visit(first), visit(second));
    if (node.op === "multiply") return visit(first) + visit(second);
    if (node.op === "pow" && second.op === "number" && Number.isInteger(second.value) && second.value > 0)
      return second.value * visit(first);
    if (!["sin", "cos", "exp", "sinh", "cosh"].includes(node.op)) return Infinity;
    const [low, high] = boundsOn(first, box);
    return visit(first) * Math.max(1, high - low);
  })(formula);
}

class PeakSearch {
  private readonly cutter: PartCutter;
  private readonly evaluate: ReturnType<typeof compilePointFunction>;
  private readonly at = new Float64Array(3);
  private readonly value = new Float64Array(1);

  constructor(
    private readonly mesh: Mesh,
    private readonly refine: number,
    private readonly data: PlacedData,
    private readonly size: Scalar,
    private readonly box: readonly Interval[],
  ) {
    this.cutter = new PartCutter(mesh, data.onSides);
    this.evaluate = compilePointFunction([size]);
  }

  /** Follows the highest interval bounds until a point reaches half of them. No sample need hit the peak. */
  highest(floor: number): Peak | undefined {
    const { mesh, cutter, size } = this;
    const { places, onSides } = this.data;
    const dimension = mesh.dimension - Number(onSides);
    const fineLevel = Math.log2(places.length) + dimension * Math.log2(this.refine);
    let parts: Part[] = [{ places }];
    for (let level = 0; level <= fineLevel + dimension * MAX_HALVINGS; level++) {
      const suspects = parts
        .map((part) => ({ part, most: boundsOn(size, cutter.boxOf(part))[1] }))
        // A singularity has no height, and no mesh resolves it.
        .filter(({ most }) => most > floor && (most < Infinity || level < fineLevel + 4 * dimension))
        .sort((a, b) => b.most - a.most || 0)
        .filter(({ most }, rank, [best]) => rank < (most > best.most / 2 ? MAX_RIVALS : BEAM_WIDTH));
      if (suspects.length === 0) break;
      const top = suspects[0].most;
      for (const { part } of top < Infinity ? suspects : []) {
        const { place, barycentric } = cutter.pointIn(part);
        const point = pointInCell(mesh, cutter.cellOf(place), barycentric);
        if (this.sizeAt(point) >= top / 2) return this.measured(point, place, 2 * top);
      }
      // Where bounds tie, each part keeps one heir. Else the beam would narrow to one spot, which may be a near miss.
      const halves = suspects.map(({ part }) => cutter.halves(part));
      parts = [0, 1].flatMap((k) => halves.map((pair) => pair[k]));
    }
    return undefined;
  }

  private sizeAt(point: readonly number[]): number {
    this.at.set(point);
    this.evaluate(this.at, 0, this.value);
    return this.value[0];
  }

  /** Outside the mesh a formula may go on rising. Whatever is above `ceiling` lies there. */
  private measured(start: number[], place: number, ceiling: number): Peak | undefined {
    const { mesh, cutter, box } = this;
    const corners = cutter.cornersOf(place).map((corner) => pointInCell(mesh, cutter.cellOf(place), corner));
    const edges = corners.flatMap((a, k) =>
      corners.slice(0, k).map((b) => a.map((value, axis) => (value - b[axis]) / this.refine)),
    );
    const inMesh = (point: readonly number[]): number => {
      const isInBox = box.every(([low, high], k) => Math.abs(2 * point[k] - low - high) <= (high - low) * (1 + 1e-12));
      const size = this.sizeAt(point);
      return isInBox && size <= ceiling ? size : Number.NaN;
    };
    let point = start;
    let height = this.sizeAt(start);
    const distanceToFoot = (edge: readonly number[], sign: number): number => {
      const isHigh = (by: number): boolean => inMesh(moved(point, edge, sign * by)) >= height / 2;
      let by = 2 ** -MAX_HALVINGS;
      while (isHigh(2 * by) && by < REACH) by *= 2;
      for (let step = by / 2, k = 0; k < 8; k++, step /= 2) if (isHigh(by + step)) by += step;
      return by;
    };
    // The first rounds move the point to the middle: a chord near the rim is short however wide the peak is.
    let chords: Peak[] = [];
    for (let round = 0; round < 3; round++) {
      chords = edges.flatMap((edge) => {
        const [ahead, behind] = [distanceToFoot(edge, 1), distanceToFoot(edge, -1)];
        const falls = [1.02 * ahead, -1.02 * behind].some((by) => inMesh(moved(point, edge, by)) < height / 2);
        point = moved(point, edge, (ahead - behind) / 2);
        height = Math.max(height, inMesh(point) || 0);
        return falls ? { point, edge, width: ahead + behind } : [];
      });
    }
    const [peak] = chords.sort((a, b) => a.width - b.width);
    if (!peak) return undefined;
    // The tip of a rounded singularity holds less than its flanks, which the quadrature sees.
    const [near, far] = [1, 2].map((by) =>
      Math.max(...[by, -by].map((to) => inMesh(moved(point, peak.edge, to)) || 0)),
    );
    const isTip = near > 1.2 * far && near > height * peak.width ** Math.min(2, corners.length - 1);
    return isTip ? undefined : peak;
  }
}

/** The highest peak of a formula of the position, if it has one that stands out. */
export function highestPeak(mesh: Mesh, refine: number, data: PlacedData, formula: Scalar): Peak | undefined {
  const size = apply("abs", formula);
  const box = boundingBox(mesh.coordinates, mesh.dimension);
  if (degreeOver(formula, box) <= MAX_GENTLE_DEGREE) return undefined;
  const [least, most] = boundsOn(size, box);
  if (most <= MIN_HEIGHT * least) return undefined;
  const samples: number[] = [];
  new PointProbe(mesh, refine, [size]).sample(data.places, data.onSides, ([value]) => samples.push(value) === 0);
  // A high quantile stands for the usual size: unlike the largest sample, a narrow peak does not raise it.
  const floor = MIN_HEIGHT * Float64Array.from(samples).sort()[Math.floor(0.9 * samples.length)];
  return most > floor ? new PeakSearch(mesh, refine, data, size, box).highest(floor) : undefined;
}

/** The cells or sides that come within the measured reach of a peak. */
export function placesNear(mesh: Mesh, { places, onSides }: PlacedData, { point, edge }: Peak): number[] {
  const cutter = new PartCutter(mesh, onSides);
  const reach = REACH * Math.hypot(...edge);
  const within = (part: Part): number[] => {
    const box = cutter.boxOf(part);
    if (range(mesh.dimension).some((k) => box[k][0] > point[k] + reach || box[k][1] < point[k] - reach)) return [];
    return part.places.length === 1 ? [part.places[0]] : cutter.halves(part).flatMap(within);
  };
  return within({ places });
}
