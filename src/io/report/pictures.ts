import type { Layout } from "../../domain/layout.js";
import { sampleAt } from "../../domain/sampling.js";
import type { Vector } from "../../domain/vector.js";
import { qualityOf } from "../../mesh/adaptive/quality.js";
import type { Mesh } from "../../mesh/mesh.js";
import { Simplex } from "../../mesh/simplex.js";
import type { Solution } from "../../methods/solution.js";
import { range, remember } from "../../support/arrays.js";
import { alone } from "../../support/loops.js";
import { tickLabel } from "./axes.js";
import { areaColour, colourBands, type Rgb } from "./colours.js";
import { type Content, figure, html, type Markup, px, svg } from "./markup.js";
import { encodePng } from "./png.js";
import { type Raster, rasterOf, type View, viewOf } from "./raster.js";
import { type Place, streamlines } from "./streamlines.js";

const AXIS_NAMES = "xyz";
const [LEFT, TOP, RIGHT_MARGIN, BOTTOM_MARGIN] = [42, 26, 82, 22];
const BANDS = colourBands(24);
/** The share of the pixels at either end that a singularity may fill. */
const OUTLIERS = 0.005;
const MAX_LINE_POINTS = 12_000;
const MIN_OUTLINED_PIXELS = 3;

/** An image of the view with a title and the ends of its axes. `overlay` is drawn in pixels of the image. */
function framed(view: View, title: string, pixels: Uint8Array, palette: readonly Rgb[], overlay?: Content): Markup {
  const { width, height, axes, ranges, slice } = view;
  const image = encodePng(width, pixels, palette).toString("base64");
  const [[left, right], [bottom, top]] = ranges.map((ends) => ends.map((end) => tickLabel(end)));
  const heading = slice ? `${title} at ${AXIS_NAMES[slice.axis]} = ${tickLabel(slice.at)}` : title;
  return svg(
    LEFT + Math.max(width, 160) + RIGHT_MARGIN,
    TOP + height + BOTTOM_MARGIN,
    heading,
    html`<g transform="translate(${LEFT} ${TOP})"><text y="-10" font-size="14" font-weight="600">${heading}</text>
<image width="${width}" height="${height}" href="data:image/png;base64,${image}"/>
<g transform="translate(0 ${height + 15})"><text>${left}</text><text x="${width / 2}" text-anchor="middle" font-style="italic">${AXIS_NAMES[axes[0]]}</text><text x="${width}" text-anchor="end">${right}</text></g>
<g transform="translate(-5 0)" text-anchor="end"><text y="10">${top}</text><text y="${height / 2 + 4}" font-style="italic">${AXIS_NAMES[axes[1]]}</text><text y="${height}">${bottom}</text></g>
${overlay}</g>`,
  );
}

/** The range of the colours: that of the values, unless a few extreme ones would leave the rest one colour. */
function colourRange(values: Float64Array): { low: number; high: number; isClipped: boolean } {
  let [least, most] = [Infinity, -Infinity];
  const sample: number[] = [];
  for (let pixel = 0; pixel < values.length; pixel++) {
    if (!Number.isFinite(values[pixel])) continue;
    least = Math.min(least, values[pixel]);
    most = Math.max(most, values[pixel]);
    if (pixel % 13 === 0) sample.push(values[pixel]);
  }
  const sorted = Float64Array.from(sample).sort();
  const skipped = Math.floor(OUTLIERS * sorted.length);
  const [low, high] = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  if (high > low && high - low < (most - least) / 4) return { low, high, isClipped: true };
  return least <= most ? { low: least, high: most, isClipped: false } : { low: 0, high: 0, isClipped: false };
}

function colourBar({ width, height }: View, low: number, high: number): Content {
  const step = height / BANDS.length;
  // Labels resolve a hundredth of the range: no noise about zero, and enough digits should the field vary little.
  const unit = 10 ** Math.floor(Math.log10(Math.max((high - low) / 100, 1e-6 * Math.abs(high), 1e-300)));
  const label = (value: number): string => tickLabel(Math.round(value / unit) * unit, 7);
  return [
    BANDS.map(
      (rgb, band) =>
        html`<rect x="${width + 8}" y="${px(height - (band + 1) * step)}" width="12" height="${px(step + 0.5)}" fill="rgb(${rgb.join()})"/>`,
    ),
    [0, 0.5, 1].map(
      (share) =>
        html`<text x="${width + 24}" y="${px(height - share * (height - 10))}">${label(low + share * (high - low))}</text>`,
    ),
  ];
}

function scalarFigure(view: View, title: string, values: Float64Array, overlay?: Content, caption?: string): Markup {
  const { low, high, isClipped } = colourRange(values);
  // A constant must not show its rounding errors as a pattern.
  const perUnit = high - low > 1e-12 * Math.abs(high) ? BANDS.length / (high - low) : 0;
  const pixels = new Uint8Array(values.length);
  for (let pixel = 0; pixel < values.length; pixel++) {
    if (Number.isFinite(values[pixel]))
      pixels[pixel] = 1 + Math.max(0, Math.min(BANDS.length - 1, Math.floor((values[pixel] - low) * perUnit)));
  }
  return figure(framed(view, title, pixels, BANDS, [overlay, colourBar(view, low, high)]), [
    caption,
    isClipped && ` The colours leave out the lowest and the highest ${100 * OUTLIERS} % of the values.`,
  ]);
}

function drawLines(lines: readonly (readonly Place[])[]): Markup {
  const stride = Math.max(2, Math.ceil(lines.reduce((count, line) => count + line.length, 0) / MAX_LINE_POINTS));
  const paths = lines.map((line) => {
    const middle = line.length >> 1;
    const [[x, y], [nextX, nextY]] = [line[middle], line[middle + 1]];
    const angle = Math.atan2(nextY - y, nextX - x);
    const barb = (turn: number): Place => [x - 5 * Math.cos(angle + turn), y - 5 * Math.sin(angle + turn)];
    return [line.filter((_, k) => k % stride === 0 || k === line.length - 1), [barb(0.5), line[middle], barb(-0.5)]];
  });
  const path = paths
    .flat()
    .map((places) => `M${places.map((place) => place.map((value) => px(value + 0.5))).join(" ")}`);
  return html`<path class="streamlines" d="${path}" fill="none" stroke="#fff" stroke-opacity=".85" stroke-width=".9"/>`;
}

function lengthsOf(planes: readonly Float64Array[]): Float64Array {
  const lengths = new Float64Array(planes[0].length);
  for (const plane of planes) for (let pixel = 0; pixel < plane.length; pixel++) lengths[pixel] += plane[pixel] ** 2;
  return lengths.map(Math.sqrt);
}

/** A scalar in colour; a vector's length in colour, under its streamlines. */
async function fieldFigures(view: View, raster: Raster, field: Vector): Promise<Markup[]> {
  const planes = await sampleAt(field, raster);
  return field.level.spec.fields.map(({ name, components }) => {
    const own = planes.splice(0, components);
    if (components === 1) return scalarFigure(view, name, own[0]);
    const lengths = lengthsOf(own);
    if (components !== field.level.spec.dimension) return scalarFigure(view, `|${name}|`, lengths);
    const lines = drawLines(streamlines(view, own[view.axes[0]], own[view.axes[1]]));
    return scalarFigure(
      view,
      `|${name}|`,
      lengths,
      lines,
      `Streamlines of ${name}${view.slice ? " within the slice" : ""}.`,
    );
  });
}

const HUES = 55;
const SHADES = [1, 0.78, 0.62, 0.48];

/** Each cell has the hue of the first subdomain that holds it, and is darker the more of them do. */
function layoutFigure(view: View, raster: Raster, { mesh, cells, count }: Layout): Markup {
  const [owner, holders] = [new Int32Array(mesh.topology.cellCount), new Int32Array(mesh.topology.cellCount)];
  for (let subdomain = 0; subdomain < count; subdomain++)
    for (let k = cells.start[subdomain]; k < cells.start[subdomain + 1]; k++)
      if (holders[cells.items[k]]++ === 0) owner[cells.items[k]] = subdomain;
  const pixels = new Uint8Array(view.width * view.height);
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const cell = raster.cells[pixel];
    if (cell >= 0 && holders[cell] > 0)
      pixels[pixel] = 1 + (owner[cell] % HUES) + HUES * (Math.min(holders[cell], SHADES.length) - 1);
  }
  const palette = SHADES.flatMap((shade) =>
    range(HUES).map((hue) => areaColour(hue).map((channel) => shade * channel)),
  );
  return figure(framed(view, "Subdomains", pixels, palette), `${count} in all. Darker cells lie in several of them.`);
}

/** The size of each cell in colour, and the outlines of those that are large enough to show. */
function meshFigure(view: View, { cells }: Raster, mesh: Mesh): Markup {
  const { width, ranges } = view;
  const simplex = new Simplex(mesh.dimension);
  const [low, high] = alone(qualityOf(mesh)).sizes.map(Math.log10);
  const outlined = (MIN_OUTLINED_PIXELS * (ranges[0][1] - ranges[0][0])) / width;
  const pixels = new Uint8Array(cells.length);
  for (let pixel = 0, size = 0; pixel < cells.length; pixel++) {
    const cell = cells[pixel];
    if (cell < 0) continue;
    if (cell !== cells[pixel - 1]) size = simplex.setCell(mesh, cell).data[Simplex.LAYOUT.size];
    const isEdge =
      (pixel % width > 0 && cells[pixel - 1] !== cell) || (pixel >= width && cells[pixel - width] !== cell);
    const band = Math.floor((BANDS.length * (Math.log10(size) - low)) / Math.max(high - low, 1e-6));
    pixels[pixel] = 1 + (isEdge && size >= outlined ? BANDS.length : Math.max(0, Math.min(BANDS.length - 1, band)));
  }
  return figure(
    framed(view, "Adapted mesh", pixels, [...BANDS, [40, 40, 40]], colourBar(view, low, high)),
    `${mesh.topology.cellCount} cells. The colour is log₁₀ of their size.`,
  );
}

/** Pictures of every field of a solution on `mesh`, of its subdomains, and of the adapted mesh if there is one. */
export async function picturesOf(mesh: Mesh, { field, layout }: Solution, adapted?: Mesh): Promise<Markup> {
  const view = viewOf(mesh);
  const rasters = new Map<Mesh, Raster>();
  const on = (shown: Mesh): Raster => remember(rasters, shown, () => rasterOf(shown, view));
  const fields = await fieldFigures(view, on(field.level.mesh), field);
  return html`${fields}${adapted && meshFigure(view, on(adapted), adapted)}${layout && layoutFigure(view, on(layout.mesh), layout)}`;
}
