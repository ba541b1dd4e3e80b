import { availableParallelism, cpus } from "node:os";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Prints the head of a Markdown table, and gives the function that prints a row. Its argument has the cells by title. */
export function startTable(titles, pairs) {
  const print = (cells) => console.log(`| ${cells.map((cell) => `${cell}`.replaceAll("|", "\\|")).join(" | ")} |`);
  console.log(
    `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}; medians of ${pairs}\n`,
  );
  print(titles);
  print(titles.map(() => "---"));
  return (row) => print(titles.map((title) => row[title] ?? "–"));
}
