import { bodyCellCount, boundingBox, type Mesh, vertexOf } from "../../mesh/mesh.js";
import { Simplex } from "../../mesh/simplex.js";
import { range } from "../../support/arrays.js";

/** An affine function of the position: its three slopes, and its value at the origin. */
export type Affine = readonly number[];

/** A rectangle of pixels, which run by rows from the top. */
export interface View {
  readonly width: number;
  readonly height: number;
  /** The column, the row, and the distance from the viewer. The centres of pixels lie at whole numbers. */
  readonly projection: readonly [Affine, Affine, Affine];
  /** In 3D: what lies where this is positive is taken away, and the cut is shown. */
  readonly cut?: Affine;
  /** Set if the boundary of a solid is shown. */
  readonly isSolid?: boolean;
}

/** A plane mesh, or a slice through a solid one. */
export interface FlatView extends View {
  /** The coordinates that run to the right and upwards, and their ranges. */
  readonly axes: readonly [number, number];
  readonly ranges: readonly (readonly [number, number])[];
  /** In 3D, the coordinate that is fixed. */
  readonly slice?: { readonly axis: number; readonly at: number };
}

interface Views {
  readonly flat: FlatView;
  /** Between them, the first two show every side. */
  readonly solid?: { readonly front: View; readonly back: View; readonly opened: View };
}

type Box = readonly (readonly [number, number])[];

const MAX_PIXELS = 380 ** 2;
const [MIN_SIDE, MAX_WIDTH, MAX_HEIGHT] = [48, 840, 520];
const [SOLID_WIDTH, SOLID_HEIGHT, SOLID_MARGIN] = [380, 320, 3];
/** Towards the viewer. It is not the diagonal, along which the corners of a cube would hide each other. */
const USUAL_EYE = [0.52, -0.72, 0.46];
/** From the viewer's side. It is off the middle, where a symmetric problem's fields often vanish. */
const SLICE_SHARE = 0.4;
/** A part whose centre of mass is off its box's by this share has a hollow on the other side. */
const LOPSIDED = 0.01;
/** So many cells tell the shape well enough. */
const TRIED_CELLS = 20_000;

const dot = (a: Affine, b: Affine): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

const alongAxis = (axis: number, slope: number, zeroAt: number): Affine => [
  ...range(3).map((k) => (k === axis ? slope : 0)),
  -slope * zeroAt,
];

function sampleOf(mesh: Mesh): { centre: number[]; volume: number }[] {
  const [count, simplex] = [bodyCellCount(mesh), new Simplex(3)];
  const stride = Math.ceil(count / TRIED_CELLS);
  return range(Math.ceil(count / stride)).map((k) => {
    const centre = [0, 0, 0];
    for (let corner = 0; corner < 4; corner++)
      for (let axis = 0; axis < 3; axis++)
        centre[axis] += mesh.coordinates[3 * vertexOf(mesh, k * stride, corner) + axis] / 4;
    return { centre, volume: Math.abs(simplex.setCell(mesh, k * stride).determinant) };
  });
}

/** From where to look, so that a notch faces the viewer; and where to cut: across the thinnest direction, and among equals across y. */
function aspectOf(mesh: Mesh, box: Box): { eye: Affine; slice: NonNullable<FlatView["slice"]> } {
  const cells = mesh.box ? [] : sampleOf(mesh);
  const extents = box.map(([low, high]) => high - low);
  const whole = cells.reduce((sum, { volume }) => sum + volume, 0);
  const eye = USUAL_EYE.map((usual, k) => {
    const middle = box[k][0] + extents[k] / 2;
    const moment = cells.reduce((sum, { centre, volume }) => sum + volume * (centre[k] - middle), 0);
    return moment * Math.sign(usual) > LOPSIDED * extents[k] * whole ? -usual : usual;
  });
  const axis = [1, 2, 0].reduce((best, other) => (extents[other] < 0.99 * extents[best] ? other : best));
  const wanted = box[axis][0] + (eye[axis] < 0 ? SLICE_SHARE : 1 - SLICE_SHARE) * extents[axis];
  // Through a cell's centre, so that it cannot fall between the parts of a mesh.
  const at = cells.reduce(
    (best, { centre }) => (Math.abs(centre[axis] - wanted) < Math.abs(best - wanted) ? centre[axis] : best),
    mesh.box ? wanted : Infinity,
  );
  return { eye, slice: { axis, at } };
}

function flatView(box: Box, scale: number, slice?: FlatView["slice"]): FlatView {
  const axes = [0, 1, 2].filter((axis) => axis !== (slice?.axis ?? 2)) as [number, number];
  const ranges = axes.map((axis) => box[axis]);
  const [across, up] = ranges.map(([low, high]) => high - low);
  const density = scale * Math.min(Math.sqrt(MAX_PIXELS / (across * up)), MAX_WIDTH / across, MAX_HEIGHT / up);
  const [width, height] = [across, up].map((extent) => Math.max(MIN_SIDE, Math.round(extent * density)));
  const projection = [
    alongAxis(axes[0], width / across, ranges[0][0] + (0.5 * across) / width),
    alongAxis(axes[1], -height / up, ranges[1][1] - (0.5 * up) / height),
    [0, 0, 0, 0],
  ] as const;
  return { width, height, projection, cut: slice && alongAxis(slice.axis, 1, slice.at), axes, ranges, slice };
}

/** A parallel projection in which z points up. */
function solidView(box: Box, scale: number, eye: Affine): View {
  const unit = (direction: Affine): Affine => direction.map((entry) => entry / Math.hypot(...direction));
  const [x, y, z] = eye;
  const directions = [
    [-y, x, 0],
    [x * z, y * z, -x * x - y * y],
    [-x, -y, -z],
  ].map(unit);
  const centre = box.map(([low, high]) => (low + high) / 2);
  const extents = box.map(([low, high]) => high - low);
  const [across, down] = directions.map((direction) => dot(direction.map(Math.abs), extents));
  const density = scale * Math.min(SOLID_WIDTH / across, SOLID_HEIGHT / down);
  const sizes = [across, down].map((extent) => Math.max(MIN_SIDE, Math.ceil(density * extent) + 2 * SOLID_MARGIN));
  const [column, row, depth] = directions.map((direction, k) => [
    ...direction.map((entry) => density * entry),
    (sizes[k] ?? 0) / 2 - density * dot(direction, centre),
  ]);
  return { width: sizes[0], height: sizes[1], projection: [column, row, depth], isSolid: true };
}

/** `scale` is the share of the full width and height that they get. */
export function viewsOf(mesh: Mesh, scale = 1): Views {
  const box = boundingBox(mesh.coordinates, mesh.dimension);
  if (mesh.dimension === 2) return { flat: flatView(box, scale) };
  const { eye, slice } = aspectOf(mesh, box);
  const [front, back] = [eye, eye.map((entry) => -entry)].map((direction) => solidView(box, scale, direction));
  const opened = { ...front, cut: alongAxis(slice.axis, Math.sign(eye[slice.axis]), slice.at) };
  return { flat: flatView(box, scale, slice), solid: { front, back, opened } };
}
