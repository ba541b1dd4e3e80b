import { categoryScale, type ScaleKind, scaleFor, tickLabel } from "./axes.js";
import { type Content, clipped, html, type Markup, px, svg } from "./markup.js";

export interface Point {
  readonly x: number;
  readonly y: number;
  /** The ends of an error bar. */
  readonly spread?: readonly [number, number];
}

export interface Series {
  readonly name: string;
  readonly colour: string;
  /** A curve has no markers, and a guide is dashed besides; `hollow` is a dotted line with open markers. */
  readonly style: "solid" | "hollow" | "guide" | "curve";
  readonly points: readonly Point[];
}

export interface Axis {
  readonly title: string;
  readonly kind: ScaleKind;
  readonly label?: (tick: number) => string;
  /** If given, the axis has these at 0, 1, 2 and so on. */
  readonly categories?: readonly string[];
}

export const powersOfTen = (title: string): Axis => ({
  title,
  kind: "log10",
  label: (tick) => tick.toExponential(0).replace("e+", "e"),
});

/** For a quantity that the chart's title names. */
export const VALUE_AXIS: Axis = { title: "", kind: "fitted", label: (tick) => tickLabel(tick, 6) };

const [WIDTH, LEFT, RIGHT, TOP, BOTTOM] = [490, 62, 468, 30, 300];
const LEGEND_TOP = BOTTOM + 58;
const LEGEND_LINE = 18;
/** The characters that fit along the axis, and in half of the legend. */
const [LABEL_LENGTHS, HALF_LINE] = [56, 22];
const DASHES = { solid: "none", hollow: "2 4", guide: "6 4", curve: "none" };

function polyline({ colour, style }: Series, places: readonly (readonly number[])[]): Markup {
  return html`<polyline points="${places.join(" ")}" fill="none" stroke="${colour}" stroke-width="${style === "guide" ? 1.2 : 2}" stroke-dasharray="${DASHES[style]}"/>`;
}

function marker({ colour, style }: Series, [x, y]: readonly number[], hint?: string): Content {
  if (style === "guide" || style === "curve") return false;
  return html`<circle cx="${x}" cy="${y}" r="3.5" fill="${style === "solid" ? colour : "#fff"}" stroke="${colour}" stroke-width="1.5">${hint && html`<title>${hint}</title>`}</circle>`;
}

function legendEntry(series: Series, index: number, columns: number): Content {
  const [x, y] = [LEFT + (index % columns) * 205, LEGEND_TOP + Math.floor(index / columns) * LEGEND_LINE];
  const sample = [0, 26].map((step) => [x + step, y]);
  return [
    polyline(series, sample),
    marker(series, [x + 13, y]),
    html`<text x="${x + 33}" y="${y + 4}">${clipped(series.name, LABEL_LENGTHS)}</text>`,
  ];
}

const hasPlaceFor = ({ kind }: Axis, value: number): boolean =>
  Number.isFinite(value) && (value > 0 || kind === "fitted" || (value === 0 && kind === "linear"));

/** Values for which an axis has no place are left out. A series without a name has no entry in the legend. */
export function lineChart(title: string, xAxis: Axis, yAxis: Axis, given: readonly Series[]): Markup {
  const all = given
    .map((series) => ({
      ...series,
      points: series.points.filter(({ x, y }) => hasPlaceFor(xAxis, x) && hasPlaceFor(yAxis, y)),
    }))
    .filter(({ points }) => points.length > 0);
  const points = all.flatMap((series) => series.points);
  const heading = html`<text x="${LEFT}" y="16" font-size="14" font-weight="600">${title}</text>`;
  if (points.length === 0)
    return svg(WIDTH, 50, title, [heading, html`<text x="${LEFT}" y="38">No value is above zero.</text>`]);

  const { categories } = xAxis;
  const xScale = categories
    ? categoryScale(categories.length)
    : scaleFor(
        xAxis.kind,
        points.map(({ x }) => x),
      );
  const xLabel = categories
    ? (tick: number): string => clipped(categories[tick], Math.ceil(LABEL_LENGTHS / xScale.ticks.length))
    : (xAxis.label ?? tickLabel);
  const yScale = scaleFor(
    yAxis.kind,
    points.flatMap(({ y, spread = [] }) => [y, ...spread]),
  );
  const toX = (x: number): number => px(LEFT + xScale.share(x) * (RIGHT - LEFT));
  const toY = (y: number): number => px(BOTTOM - yScale.share(y) * (BOTTOM - TOP));
  const placeOf = ({ x, y }: Point): number[] => [toX(x), toY(y)];
  const draw = (series: Series): Content => [
    polyline(series, series.points.map(placeOf)),
    series.points.map((point) => [
      point.spread &&
        html`<path d="M${toX(point.x) - 4} ${toY(point.spread[0])}h8h-4V${toY(point.spread[1])}h-4h8" fill="none" stroke="${series.colour}"/>`,
      marker(
        series,
        placeOf(point),
        `${tickLabel(point.y, 6)} at ${categories ? xLabel(point.x) : tickLabel(point.x)}`,
      ),
    ]),
  ];
  const named = all.filter(({ name }) => name);
  const columns = named.some(({ name }) => name.length > HALF_LINE) ? 1 : 2;
  return svg(WIDTH, LEGEND_TOP + Math.ceil(named.length / columns) * LEGEND_LINE, title, [
    heading,
    xScale.ticks.map(
      (tick) =>
        html`<path d="M${toX(tick)} ${TOP}V${BOTTOM}" stroke="#e6e6e6"/><text x="${toX(tick)}" y="${BOTTOM + 16}" text-anchor="middle">${xLabel(tick)}</text>`,
    ),
    yScale.ticks.map(
      (tick) =>
        html`<path d="M${LEFT} ${toY(tick)}H${RIGHT}" stroke="#e6e6e6"/><text x="${LEFT - 6}" y="${toY(tick) + 4}" text-anchor="end">${(yAxis.label ?? tickLabel)(tick)}</text>`,
    ),
    html`<path d="M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}" fill="none" stroke="#555"/>`,
    html`<text x="${(LEFT + RIGHT) / 2}" y="${BOTTOM + 35}" text-anchor="middle">${xAxis.title}</text>`,
    html`<text transform="translate(13 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${yAxis.title}</text>`,
    all.map(draw),
    named.map((series, index) => legendEntry(series, index, columns)),
  ]);
}
