import { range } from "../../support/arrays.js";
import { tickLabel } from "./axes.js";
import type { Raster } from "./canvas.js";
import type { Rgb } from "./colours.js";
import { type Content, html, type Markup, px, svg } from "./markup.js";
import { encodePng } from "./png.js";
import type { FlatView, View } from "./view.js";

export const AXIS_NAMES = "xyz";
const [LEFT, TOP, RIGHT_MARGIN, BOTTOM_MARGIN] = [42, 26, 82, 22];
export const INK: Rgb = [40, 40, 40];
/** The light comes from the upper left. It is a unit vector of columns, rows and depth. */
const LIGHT = [-0.35, -0.55, -0.76];
/** The brightness of a side that faces away from it. */
const DARKEST = 0.66;
/** Neighbouring pixels show an edge if the cosine between their normals is less, or one lies so many pixels off the other's plane. */
const [CREASE, STEP] = [0.85, 2];

/** An image in the colours of a palette. A pixel of 0 is empty, and one of k has `palette[k − 1]`. */
interface Image {
  readonly pixels: Uint8Array;
  readonly palette: readonly Rgb[];
}

/** Shades the image of a solid, in as many steps as the palette has room for, and draws its edges. */
function lit({ width }: View, { depths, normals }: NonNullable<Raster["relief"]>, { pixels, palette }: Image): Image {
  const shades = Math.floor(254 / palette.length);
  const isEdge = (pixel: number, other: number, axis: number): boolean => {
    if (!pixels[other]) return true;
    let cosine = 0;
    for (let k = 0; k < 3; k++) cosine += normals[3 * pixel + k] * normals[3 * other + k];
    const off = normals[3 * pixel + 2] * (depths[other] - depths[pixel]) - normals[3 * pixel + axis];
    return cosine < CREASE || Math.abs(off) > STEP;
  };
  const shaded = new Uint8Array(pixels.length);
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    if (pixels[pixel] === 0) continue;
    let light = 0;
    for (let k = 0; k < 3; k++) light += LIGHT[k] * normals[3 * pixel + k];
    const isInked =
      isEdge(pixel, pixel - 1, 0) || isEdge(pixel, pixel - width, 1) || !pixels[pixel + 1] || !pixels[pixel + width];
    const shade = Math.min(shades - 1, Math.floor(shades * Math.max(0, light)));
    shaded[pixel] = isInked ? palette.length * shades + 1 : palette.length * shade + pixels[pixel];
  }
  const colours = range(shades).flatMap((shade) =>
    palette.map((rgb) => rgb.map((channel) => channel * (DARKEST + ((1 - DARKEST) * (shade + 1)) / shades))),
  );
  return { pixels: shaded, palette: [...colours, INK] };
}

/** The ends of a flat view's axes. */
function rulersOf({ width, height, axes, ranges }: FlatView): Markup {
  const [[left, right], [bottom, top]] = ranges.map((ends) => ends.map((end) => tickLabel(end)));
  return html`<g transform="translate(0 ${height + 15})"><text>${left}</text><text x="${width / 2}" text-anchor="middle" font-style="italic">${AXIS_NAMES[axes[0]]}</text><text x="${width}" text-anchor="end">${right}</text></g>
<g transform="translate(-5 0)" text-anchor="end"><text y="10">${top}</text><text y="${height / 2 + 4}" font-style="italic">${AXIS_NAMES[axes[1]]}</text><text y="${height}">${bottom}</text></g>`;
}

/** The directions of the axes, in the lower left corner. */
function triadOf({ height, projection }: View): Markup {
  const arrows = range(3).map((axis) => {
    const [right, down, away] = projection.map((affine) => affine[axis]);
    const tip = (length: number): number[] =>
      [right, down].map((step) => px((length * step) / Math.hypot(right, down, away)));
    return html`<path d="M0 0L${tip(18).join(" ")}" stroke="#555"/><text x="${tip(26)[0]}" y="${tip(26)[1] + 4}">${AXIS_NAMES[axis]}</text>`;
  });
  return html`<g transform="translate(-14 ${height - 4})" text-anchor="middle" font-style="italic">${arrows}</g>`;
}

/** An image of a view with a title and its axes. `overlay` is drawn in pixels of the image. */
export function framed(
  view: View | FlatView,
  { relief }: Raster,
  title: string,
  image: Image,
  overlay?: Content,
): Markup {
  const { width, height } = view;
  const { pixels, palette } = relief ? lit(view, relief, image) : image;
  return svg(
    LEFT + Math.max(width, 160) + RIGHT_MARGIN,
    TOP + height + BOTTOM_MARGIN,
    title,
    html`<g transform="translate(${LEFT} ${TOP})"><text y="-10" font-size="14" font-weight="600">${title}</text>
<image width="${width}" height="${height}" href="data:image/png;base64,${encodePng(width, pixels, palette).toString("base64")}"/>
${"axes" in view ? rulersOf(view) : triadOf(view)}
${overlay}</g>`,
  );
}
