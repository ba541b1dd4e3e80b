// Text with a row on each line, as spreadsheets, instruments and people write it.

import { isUtf8 } from "node:buffer";
import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../../support/errors.js";
import { asUtf8 } from "../text.js";

export interface Row {
  readonly line: number;
  /** Without the empty ones at its end. */
  readonly cells: readonly string[];
}

export type DecimalMark = "." | ",";

/** A comma is the last guess, for it may be a decimal mark. A blank stands for any run of them. */
const DELIMITERS = ["\t", ";", "|", " ", ","];
const SAMPLED_LINES = 200;

const NUMBER = /^[-+]?(?=[.,]?\d)([\d.,]*)([ed][-+]?\d+)?$/i;

/** Without what only groups its digits, and with a plain minus. */
function plain(cell: string): string {
  return /^[-+\d.,e]*$/i.test(cell)
    ? cell
    : cell
        .replace(/^'/, "")
        .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, "")
        .replace(/[−–]/g, "-");
}

export function isNumeral(cell: string | undefined): boolean {
  return cell !== undefined && NUMBER.test(plain(cell));
}

/** A spreadsheet's errors, such as #N/A, start as comments do. They stand among numbers. */
export function isComment({ cells: [first, ...others] }: Row): boolean {
  const isError = /^#(#+|[A-Z¡][^a-z\s]*)$/.test(first) && others.length > 0 && others.every(isNumeral);
  return /^(#|\/\/|%|!)/.test(first) && !isError;
}

function splitRows(text: string, delimiter: string): Row[] {
  const rows: { line: number; cells: string[] }[] = [];
  if (!text.includes('"')) {
    for (const [k, line] of text.split("\n").entries())
      rows.push({ line: k + 1, cells: delimiter === " " ? line.trim().split(/[ \t]+/) : line.split(delimiter) });
  } else {
    parse(delimiter === " " ? text.replace(/[ \t]+/g, " ").replace(/^ /gm, "") : text, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      on_record: (cells: string[], { lines }) => {
        rows.push({ line: lines, cells });
        return null;
      },
    });
  }
  return rows.flatMap(({ line, cells: given }) => {
    const cells = given.map((cell) => cell.trim().replace(/^="(.*)"$/, "$1"));
    while (cells.at(-1) === "") cells.pop();
    return cells.length > 0 ? { line, cells } : [];
  });
}

/** How their files start. */
const WORKBOOKS = ["504b0304", "d0cf11e0"];

function textOf(given: Buffer): string {
  const bytes = asUtf8(given);
  if (WORKBOOKS.includes(bytes.toString("hex", 0, 4)))
    throw new InputError("this is a workbook or an archive. Save the sheet as CSV");
  if (bytes.includes(0)) throw new InputError("this is no text file");
  return new TextDecoder(isUtf8(bytes) ? "utf-8" : "windows-1252")
    .decode(bytes)
    .replace(/\r\n?/g, "\n")
    .replace(/[\u200b\ufeff]|(?![\t\n])\p{Cc}/gu, "");
}

/** The rows that are not empty. The delimiter is the one that makes the most rows of several numbers. */
export function readRows(bytes: Buffer): { rows: Row[]; delimiter: string } {
  const text = textOf(bytes);
  const sample = text.split("\n", SAMPLED_LINES).join("\n");
  const scores = DELIMITERS.map((delimiter) => {
    try {
      return splitRows(sample, delimiter).filter(
        ({ cells }) =>
          cells.filter(isNumeral).length > 1 && !(delimiter === " " && cells.some((cell) => /\d[;,]$|\d;/.test(cell))),
      ).length;
    } catch {
      return 0;
    }
  });
  const delimiter = /^"?sep=(.)/i.exec(text)?.[1] ?? DELIMITERS[scores.indexOf(Math.max(...scores))];
  try {
    return { rows: splitRows(text, delimiter), delimiter };
  } catch (error) {
    throw error instanceof CsvError ? new InputError(`line ${error.lines}: a quote is not closed`) : error;
  }
}

/** The decimal mark that a numeral proves; "either" if its one mark may as well group thousands. */
function markOf(numeral: string): DecimalMark | "either" | undefined {
  const [point, comma] = [numeral.lastIndexOf("."), numeral.lastIndexOf(",")];
  if (point < 0 && comma < 0) return undefined;
  const last = point > comma ? "." : ",";
  if (point >= 0 && comma >= 0) return last;
  if (numeral.indexOf(last) < Math.max(point, comma)) return last === "." ? "," : ".";
  return /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/.test(numeral) ? "either" : last;
}

/** The one decimal mark of some numerals. Where they leave it open, the user must tell. */
function decimalMarkOf(rows: readonly Row[], delimiter: string): DecimalMark {
  const seen: Partial<Record<DecimalMark | "either", { line: number; cell: string }>> = {};
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      const mark = markOf(plain(cell));
      if (mark && !(mark === "either" && seen.either?.cell.includes(",")))
        seen[mark] = mark === "either" ? { line, cell } : (seen[mark] ?? { line, cell });
    }
  }
  const { ".": point, ",": comma, either } = seen;
  if (point && comma)
    throw new InputError(
      `line ${point.line} has a decimal point in ${point.cell}, and line ${comma.line} a decimal comma in ${comma.cell}`,
    );
  if (point || comma || !either || (delimiter !== ";" && !either.cell.includes(","))) return comma ? "," : ".";
  throw new InputError(
    `line ${either.line}: ${either.cell} may have decimals or thousands. Say which mark is the decimal one: decimal: "." or decimal: ","`,
  );
}

const WELL_GROUPED = { ".": /^[-+]?\d{1,3}(,\d{3})+(\.\d*)?$/, ",": /^[-+]?\d{1,3}(\.\d{3})+(,\d*)?$/ };

/** The numbers in all cells of some rows, one row after the other. */
export function parseNumbers(rows: readonly Row[], delimiter: string, decimal?: DecimalMark): Float64Array {
  for (const { line, cells } of rows) {
    const odd = cells.find((cell) => !isNumeral(cell));
    if (odd !== undefined)
      throw new InputError(
        `line ${line}: ${odd === "" ? "a value is missing" : `expected a number but found ${JSON.stringify(odd.slice(0, 40))}`}`,
      );
  }
  const mark = decimal ?? decimalMarkOf(rows, delimiter);
  const other = mark === "." ? "," : ".";
  const numbers = new Float64Array(rows.reduce((count, { cells }) => count + cells.length, 0));
  let at = 0;
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      const numeral = plain(cell);
      const ungrouped = numeral.includes(other)
        ? WELL_GROUPED[mark].test(numeral)
          ? numeral.replaceAll(other, "")
          : "?"
        : numeral;
      numbers[at] = Number(ungrouped.replace(",", ".").replace(/d/i, "e"));
      if (!Number.isFinite(numbers[at++]))
        throw new InputError(`line ${line}: ${cell.slice(0, 40)} is no number with the decimal mark "${mark}"`);
    }
  }
  return numbers;
}
