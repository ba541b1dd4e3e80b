import type { LineTable } from "../../expression/tables/line.js";
import { range, toSharedFloat64 } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { didYouMean, plainSpelling } from "../../support/suggest.js";
import { type DecimalMark, isComment, isNumeral, parseNumbers, type Row, readRows } from "./delimited.js";

interface LineOptions {
  /** That of the argument and that of the value: each by its heading, or counted from one. */
  readonly columns?: readonly (string | number)[];
  readonly decimal?: DecimalMark;
}

function columnOf(wanted: string | number, headings: readonly Row[]): number {
  if (typeof wanted === "number") return wanted - 1;
  const spellings = [
    (text: string): string => text,
    plainSpelling,
    (text: string): string => plainSpelling(text.replace(/^#|\s*[[(].*/g, "")),
  ];
  for (const spelt of spellings) {
    for (const { cells, line } of headings.toReversed()) {
      const found = range(cells.length).filter((k) => spelt(cells[k]) === spelt(wanted));
      if (found.length > 1)
        throw new InputError(`line ${line}: several columns have the heading "${wanted}"; give the number of one`);
      if (found.length === 1 && cells.length > 1) return found[0];
    }
  }
  const known = headings.findLast(({ cells }) => cells.length > 1)?.cells ?? [];
  throw new InputError(
    `no column has the heading "${wanted}".${didYouMean(wanted, known) || (known.length > 0 ? ` The headings are ${known.join(", ")}.` : "")}`,
  );
}

/** Reads a function of one argument from two columns. Titles above the numbers, and notes below them, are passed over. */
export function readLineTable(bytes: Buffer, { columns, decimal }: LineOptions): LineTable {
  const { rows, delimiter } = readRows(bytes);
  const first = rows.findIndex((row) => !isComment(row) && row.cells.filter(isNumeral).length > 1);
  if (first < 0)
    throw new InputError("no line has two numbers, with a comma, a semicolon, a tab or blanks between them");
  const [headings, opening] = [rows.slice(0, first), rows[first]];
  const numeric = range(opening.cells.length).filter((k) => isNumeral(opening.cells[k]));
  if (!columns && numeric.length > 2)
    throw new InputError(
      `line ${opening.line} has ${numeric.length} numbers. Name the columns of the argument and of the value: columns: [1, 2]`,
    );
  const chosen = columns?.map((wanted) => columnOf(wanted, headings)) ?? numeric;

  // A row with one of its two numbers is data, unless the headings come after it.
  const hasNumber = (row: Row): boolean => !isComment(row) && chosen.some((k) => isNumeral(row.cells[k]));
  const start = headings.findLastIndex((row) => !hasNumber(row)) + 1;
  const isRepeated = ({ cells }: Row): boolean => headings.some((heading) => `${heading.cells}` === `${cells}`);
  const body = rows
    .slice(start, Math.max(first, rows.findLastIndex(hasNumber)) + 1)
    .filter((row, k) => !isComment(row) && (start + k < first || !isRepeated(row)));
  const width = headings.findLast(({ cells }) => cells.length > 1)?.cells.length ?? opening.cells.length;
  const long = delimiter === "," && body.find(({ cells }) => cells.slice(width).some(isNumeral));
  if (long)
    throw new InputError(
      `line ${long.line} has more than ${width} columns. With decimal commas, part the columns by semicolons`,
    );
  const numbers = parseNumbers(
    body.map(({ line, cells }) => ({ line, cells: chosen.map((k) => cells[k] ?? "") })),
    delimiter,
    decimal,
  );

  const direction = Math.sign(numbers[numbers.length - 2] - numbers[0]) || 1;
  const kept = range(body.length).filter(
    (k) => k === 0 || numbers[2 * k] !== numbers[2 * k - 2] || numbers[2 * k + 1] !== numbers[2 * k - 1],
  );
  const stray = kept.find((k) => k > 0 && Math.sign(numbers[2 * k] - numbers[2 * k - 2]) !== direction);
  if (stray !== undefined)
    throw new InputError(
      `line ${body[stray].line}: the arguments must rise or fall all the way, and ${numbers[2 * stray]} follows ${numbers[2 * stray - 2]}. Sort the rows`,
    );
  if (direction < 0) kept.reverse();
  const [points, values] = [0, 1].map((column) => toSharedFloat64(kept.map((k) => numbers[2 * k + column])));
  return { kind: "line", points, values };
}
