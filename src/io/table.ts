import { latexText } from "./latex.js";

/** An absent value is an empty cell. */
export type Cell = string | number | boolean | undefined;

export interface Column<Row> {
  /** The heading in CSV, on which scripts rely. */
  readonly key: string;
  /** The heading for people, if it is not the key. */
  readonly title?: string;
  /** The heading as LaTeX source, if it is not the title. */
  readonly latex?: string;
  readonly value: (row: Row) => Cell;
  /** How people see a number. CSV keeps every digit. */
  readonly format?: (value: number) => string;
}

export interface Table<Row> {
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
}

export const fixed =
  (digits: number) =>
  (value: number): string =>
    value.toFixed(digits);
export const scientific = (value: number): string => value.toExponential(4);
export const percent = (value: number): string => `${(100 * value).toFixed(1)} %`;
export const significant = (value: number, digits = 4): string => `${Number(value.toPrecision(digits))}`;

export function titleOf<Row>({ key, title }: Column<Row>): string {
  return title ?? key;
}

/** A cell as people see it, on one line. */
export function shown<Row>({ value, format = String }: Column<Row>, row: Row): string {
  const cell = value(row);
  if (typeof cell === "number") return format(cell);
  if (typeof cell === "boolean") return cell ? "yes" : "no";
  return (cell ?? "").replace(/\p{Cc}+/gu, " ");
}

/** Which columns hold numbers, and so are set flush right. */
export function numericColumns<Row>({ columns, rows }: Table<Row>): boolean[] {
  return columns.map(({ value }) => rows.some((row) => typeof value(row) === "number"));
}

/** The headings and the rows, each cell padded to the width of its column. */
function aligned<Row>(table: Table<Row>, escaped: (text: string) => string = String): string[][] {
  const { columns, rows } = table;
  const lines = [columns.map(titleOf), ...rows.map((row) => columns.map((column) => shown(column, row)))].map((line) =>
    line.map(escaped),
  );
  const widths = columns.map((_, k) => lines.reduce((width, line) => Math.max(width, line[k].length), 3));
  const isNumeric = numericColumns(table);
  return lines.map((line) => line.map((text, k) => (isNumeric[k] ? text.padStart(widths[k]) : text.padEnd(widths[k]))));
}

export function toText<Row>(table: Table<Row>): string {
  return aligned(table)
    .map((line) => `${line.join("  ").trimEnd()}\n`)
    .join("");
}

export function toMarkdown<Row>(table: Table<Row>): string {
  const [titles, ...lines] = aligned(table, (text) => text.replace(/[\\|*_`<[]/g, "\\$&"));
  const rule = numericColumns(table).map((isNumeric, k) => (isNumeric ? ":" : "-").padStart(titles[k].length, "-"));
  return [titles, rule, ...lines].map((line) => `| ${line.join(" | ")} |\n`).join("");
}

function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return `${cell ?? ""}`;
  // A spreadsheet would evaluate text that starts like a formula. The apostrophe keeps it text.
  const text = /^(\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv<Row>({ columns, rows }: Table<Row>): string {
  return [columns.map(({ key }) => key), ...rows.map((row) => columns.map(({ value }) => value(row)))]
    .map((cells) => `${cells.map(csvCell).join(",")}\n`)
    .join("");
}

function latexCell(text: string): string {
  const [, mantissa, exponent] = text.match(/^(-?[\d.]+)e([+-]\d+)$/) ?? [];
  if (mantissa) return `$${mantissa} \\times 10^{${Number(exponent)}}$`;
  return latexText(text);
}

/** A `tabular` that needs no package. */
export function toLatex<Row>(table: Table<Row>): string {
  const { columns, rows } = table;
  const line = (cells: string[]): string => `  ${cells.join(" & ")} \\\\`;
  const alignment = numericColumns(table).map((isNumeric) => (isNumeric ? "r" : "l"));
  return [
    `\\begin{tabular}{${alignment.join("")}}`,
    "  \\hline",
    line(columns.map((column) => column.latex ?? latexCell(titleOf(column)))),
    "  \\hline",
    ...rows.map((row) => line(columns.map((column) => latexCell(shown(column, row))))),
    "  \\hline",
    "\\end{tabular}\n",
  ].join("\n");
}
