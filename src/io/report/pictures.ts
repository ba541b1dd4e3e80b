import type { Layout } from "../../domain/layout.js";
import type { Vector } from "../../domain/level.js";
import { sampleAt } from "../../domain/sampling.js";
import type { FieldSpec } from "../../fem/macro-element.js";
import { qualityOf } from "../../mesh/adaptive/quality.js";
import type { Mesh } from "../../mesh/mesh.js";
import { Simplex } from "../../mesh/simplex.js";
import type { Solution } from "../../methods/solution.js";
import { range } from "../../support/arrays.js";
import { alone } from "../../support/loops.js";
import { tickLabel } from "./axes.js";
import type { Raster } from "./canvas.js";
import { areaColour, colourBands } from "./colours.js";
import { AXIS_NAMES, framed, INK } from "./frame.js";
import { type Content, figure, html, type Markup, px } from "./markup.js";
import { asManyAsFit } from "./page.js";
import { rastersOf } from "./raster.js";
import { type Place, streamlines } from "./streamlines.js";
import { type FlatView, type View, viewsOf } from "./view.js";

const BANDS = colourBands(24);
/** The share of the pixels at either end that a singularity may fill. */
const OUTLIERS = 0.005;
const MAX_LINE_POINTS = 12_000;
const MIN_OUTLINED_PIXELS = 3;
const MAX_BYTES = 2_000_000;

/** One view of a mesh. `titleOf` names the picture of a quantity. */
interface Scene<Kind extends View = View> {
  readonly view: Kind;
  readonly raster: Raster;
  titleOf(quantity: string): string;
}

interface ColourRange {
  readonly low: number;
  readonly high: number;
  readonly isClipped: boolean;
}

/** The range of the colours: that of the values, unless a few extreme ones would leave the rest one colour. */
function colourRange(pictures: readonly Float64Array[]): ColourRange {
  let [least, most] = [Infinity, -Infinity];
  const sample: number[] = [];
  for (const values of pictures) {
    for (let pixel = 0; pixel < values.length; pixel++) {
      if (!Number.isFinite(values[pixel])) continue;
      least = Math.min(least, values[pixel]);
      most = Math.max(most, values[pixel]);
      if (pixel % 53 === 0) sample.push(values[pixel]);
    }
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

function scalarFigure(
  { view, raster, titleOf }: Scene,
  name: string,
  values: Float64Array,
  { low, high, isClipped }: ColourRange,
  lines?: Markup,
): Markup {
  // A constant must not show its rounding errors as a pattern.
  const perUnit = high - low > 1e-12 * Math.abs(high) ? BANDS.length / (high - low) : 0;
  const pixels = new Uint8Array(values.length);
  for (let pixel = 0; pixel < values.length; pixel++) {
    if (Number.isFinite(values[pixel]))
      pixels[pixel] = 1 + Math.max(0, Math.min(BANDS.length - 1, Math.floor((values[pixel] - low) * perUnit)));
  }
  return figure(framed(view, raster, titleOf(name), { pixels, palette: BANDS }, [lines, colourBar(view, low, high)]), [
    lines && `With streamlines${view.cut ? " within the slice" : ""}.`,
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
  for (let pixel = 0; pixel < lengths.length; pixel++) lengths[pixel] = Math.sqrt(lengths[pixel]);
  return lengths;
}

/** A scalar in colour, or a vector's length. The flat picture comes last, and has a vector's streamlines. */
async function fieldFigures(solids: readonly Scene[], flat: Scene<FlatView>, field: Vector): Promise<Content> {
  const { fields, dimension } = field.level.spec;
  const [scenes, { axes }] = [[...solids, flat], flat.view];
  const samples: Float64Array[][] = [];
  for (const { raster } of scenes) samples.push(await sampleAt(field, raster));
  const draw = ({ name, components }: FieldSpec): Content => {
    const planes = samples.map((all) => all.splice(0, components));
    const shown = planes.map((own) => (components === 1 ? own[0] : lengthsOf(own)));
    const [colours, inSlice] = [colourRange(shown), planes[solids.length]];
    const lines =
      components === dimension ? drawLines(streamlines(flat.view, inSlice[axes[0]], inSlice[axes[1]])) : undefined;
    return scenes.map((scene, k) =>
      scalarFigure(scene, components === 1 ? name : `|${name}|`, shown[k], colours, scene === flat ? lines : undefined),
    );
  };
  return asManyAsFit(fields, MAX_BYTES, draw, "The VTU file has every field.");
}

const HUES = 55;
const SHADES = [1, 0.78, 0.62, 0.48];

/** Each cell has the hue of the first subdomain that holds it, and is darker the more of them do. */
function layoutFigure({ view, raster, titleOf }: Scene, { mesh, cells, count }: Layout): Markup {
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
  return figure(
    framed(view, raster, titleOf("Subdomains"), { pixels, palette }),
    `${count} in all. Darker cells lie in several of them.`,
  );
}

/** The size of each cell in colour, and the outlines of those that are large enough to show. */
function meshFigure({ view, raster, titleOf }: Scene, mesh: Mesh): Markup {
  const [{ width, projection }, { cells }] = [view, raster];
  const simplex = new Simplex(mesh.dimension);
  const [low, high] = alone(qualityOf(mesh)).sizes.map(Math.log10);
  const outlined = MIN_OUTLINED_PIXELS / Math.hypot(...projection[0].slice(0, 3));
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
    framed(view, raster, titleOf("Adapted mesh"), { pixels, palette: [...BANDS, INK] }, colourBar(view, low, high)),
    `${mesh.topology.cellCount} cells. The colour is log₁₀ of their size.`,
  );
}

/** Pictures of every field of a solution on `mesh`, of its subdomains, and of the adapted mesh if there is one. */
export async function picturesOf(
  mesh: Mesh,
  { field, layout }: Solution,
  adapted?: Mesh,
  scale?: number,
): Promise<Markup> {
  const { flat, solid } = viewsOf(mesh, scale);
  const place = flat.slice ? ` at ${AXIS_NAMES[flat.slice.axis]} = ${tickLabel(flat.slice.at, 3)}` : "";
  const { mesh: own, team } = field.level;
  const wanted = [
    ...(solid ? [solid.opened, flat, solid.front, solid.back] : [flat]).map((view) => ({ mesh: own, view })),
    ...(adapted ? [{ mesh: adapted, view: solid?.front ?? flat }] : []),
    ...(layout ? [{ mesh: layout.mesh, view: flat }] : []),
  ];
  const firstOf = (shown: Mesh, view: View, among = wanted): number =>
    among.findIndex((shot) => shot.mesh === shown && shot.view === view);
  const shots = wanted.filter((shot, k) => firstOf(shot.mesh, shot.view) === k);
  const rasters = await team.share(rastersOf(shots));
  const sceneOf = <Kind extends View>(shown: Mesh, view: Kind, suffix: string): Scene<Kind> => ({
    view,
    raster: rasters[firstOf(shown, view, shots)],
    titleOf: (quantity) => quantity + suffix,
  });
  const solids = solid
    ? [
        sceneOf(own, solid.front, " from outside"),
        sceneOf(own, solid.back, " from behind"),
        sceneOf(own, solid.opened, `, cut open${place}`),
      ]
    : [];
  return html`${[
    await fieldFigures(solids, sceneOf(own, flat, place), field),
    adapted && meshFigure(sceneOf(adapted, solid?.front ?? flat, ""), adapted),
    layout && layoutFigure(sceneOf(layout.mesh, flat, place), layout),
  ]}`;
}
