import { join } from "node:path";
import { writeWhole } from "../files.js";
import type { Result } from "../result.js";
import { numericColumns, shown, type Table, titleOf } from "../table.js";
import { type Content, clipped, html, Markup } from "./markup.js";

export const REPORT_FILE = "report.html";

// Every part of a report has a limit, so that the whole stays below 5 MB however large the run.
const MAX_TABLE_BYTES = 1_000_000;
const MAX_CELL_LENGTH = 400;
const MAX_LISTING_LENGTH = 30_000;
const MAX_NOTES = 20;

const STYLE = new Markup(`
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1080px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.5em; overflow-wrap: anywhere }
h2 { font-size: 1.15em; margin-top: 1.8em; border-bottom: 1px solid #ddd }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15em 1.5em }
dt, figcaption, footer { color: #555 }
dd { margin: 0; overflow-wrap: anywhere }
figure { display: inline-table; margin: .6em 1.2em .6em 0; vertical-align: top }
figcaption { display: table-caption; caption-side: bottom; font-size: .87em }
svg { max-width: 100%; height: auto }
.table { overflow-x: auto; margin: .8em 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: .93em }
th, td { padding: .2em .7em; text-align: left; vertical-align: top; border-bottom: 1px solid #e4e4e4 }
th { border-bottom-color: #888; vertical-align: bottom }
.number { text-align: right }
td.number { white-space: nowrap }
.warning { background: #fff4e0; border-left: 4px solid #d55e00; padding: .4em .8em; overflow-wrap: anywhere }
pre { background: #f6f6f6; padding: .8em; overflow-x: auto; font-size: .85em }
details, footer { margin-top: 1.5em }
`);

/** A headed part of the page; nothing if it has no content. */
export function section(title: string, ...contents: Content[]): Content {
  return html`${contents}`.source !== "" && html`<h2>${title}</h2>\n${contents}\n`;
}

/** As many drawings as fit in so many bytes, and a note if there are more. The others are never made. */
export function asManyAsFit<Item>(
  items: readonly Item[],
  bytes: number,
  draw: (item: Item) => Content,
  rest: string,
): Content {
  const drawn: Markup[] = [];
  for (let left = bytes; drawn.length < items.length && left > 0; left -= (drawn.at(-1) as Markup).source.length)
    drawn.push(html`${draw(items[drawn.length])}`);
  return [
    drawn,
    drawn.length < items.length && html`<p>There is no room for ${items.length - drawn.length} more. ${rest}</p>`,
  ];
}

export function paragraphs(texts: readonly string[]): Content {
  return texts.map((text) => html`<p>${text}</p>`);
}

export function facts(rows: readonly (readonly [label: string, text: string])[]): Markup {
  return html`<dl>${rows.map(([label, text]) => html`<dt>${label}</dt><dd>${clipped(text, MAX_CELL_LENGTH)}</dd>`)}</dl>`;
}

export function warnings(messages: readonly (string | undefined)[]): Content {
  return messages
    .slice(0, MAX_NOTES)
    .map((message) => message && html`<p class="warning">${clipped(message, 5 * MAX_CELL_LENGTH)}</p>`);
}

/** As many rows as fit. `linkOf` gives the address that a row's first cell leads to. */
export function htmlTable<Row>(table: Table<Row>, linkOf?: (row: Row) => string | undefined): Content {
  const { columns, rows } = table;
  if (rows.length === 0) return false;
  const classes = numericColumns(table).map((isNumeric) => isNumeric && html` class="number"`);
  const lines: Markup[] = [];
  for (let bytes = 0; lines.length < rows.length && bytes < MAX_TABLE_BYTES; ) {
    const row = rows[lines.length];
    const link = linkOf?.(row);
    const cells = columns.map((column, k) => {
      const text = clipped(shown(column, row), MAX_CELL_LENGTH);
      return html`<td${classes[k]}>${k === 0 && link ? html`<a href="${link}">${text}</a>` : text}</td>`;
    });
    const line = html`<tr>${cells}</tr>\n`;
    lines.push(line);
    bytes += Buffer.byteLength(line.source);
  }
  const titles = columns.map((column, k) => html`<th${classes[k]}>${clipped(titleOf(column), MAX_CELL_LENGTH)}</th>`);
  return [
    html`<div class="table"><table><thead><tr>${titles}</tr></thead><tbody>\n${lines}</tbody></table></div>`,
    lines.length < rows.length && html`<p>These are the first ${lines.length} of ${rows.length} rows.</p>`,
  ];
}

/** Data as JSON, folded away. */
export function listing(title: string, data: unknown): Markup {
  const text = clipped(JSON.stringify(data, null, 2), MAX_LISTING_LENGTH);
  return html`<details><summary>${title}</summary><pre>${text}</pre></details>`;
}

/** Writes the page, and returns the file's name. It has no script, and its policy forbids the browser to fetch anything. */
export function writeReport(
  folder: string,
  title: string,
  { versions, machine }: Pick<Result, "versions" | "machine">,
  ...body: Content[]
): string {
  const heading = clipped(title, MAX_CELL_LENGTH);
  const page = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>${heading}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${heading}</h1>
${body}
<footer>patchfem ${versions.patchfem} on Node ${versions.node}, ${machine.platform}, ${machine.processor}. Usable cores: ${machine.cores}.</footer>
</body>
</html>
`;
  writeWhole(join(folder, REPORT_FILE), page.source);
  return REPORT_FILE;
}
