import { join } from "node:path";
import type { Norms } from "../fem/norms.js";
import type { Result } from "../io/result.js";
import { formatPoint } from "../mesh/mesh.js";
import type { Traffic } from "../runtime/queue/traffic.js";
import { formatBytes } from "../support/bytes.js";
import { printable } from "./printable.js";

/** Lines of a label and a text, aligned. */
export function labelled(rows: readonly (readonly [label: string, text: string])[]): string {
  const width = Math.max(...rows.map(([label]) => label.length)) + 2;
  return printable(rows.map(([label, text]) => `${label.padEnd(width)}${text}\n`).join(""));
}

/** A whole number with commas. `toLocaleString` would spend 25 ms on loading its tables. */
export function grouped(count: number): string {
  return `${count}`.replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

function formatValue(value: number | readonly number[]): string {
  return typeof value === "number" ? `${Number(value.toPrecision(6))}` : formatPoint(value);
}

function normRows(label: string, norms: Readonly<Record<string, Norms>> = {}): [string, string][] {
  return Object.entries(norms).map(([field, { l2, h1 }]) => [
    `${label} ${field}`,
    `L² ${l2.toExponential(4)}   H¹ ${h1.toExponential(4)}`,
  ]);
}

function queueRows({ queue }: Result): [string, string][] {
  if (!queue) return [];
  const spelt = ({ bytesSent, bytesReceived }: Traffic): string =>
    `${formatBytes(bytesSent)} sent and ${formatBytes(bytesReceived)} received`;
  const between = queue.bytesBetweenWorkers ? `; ${formatBytes(queue.bytesBetweenWorkers)} between workers` : "";
  const rows: [string, string][] = [["queue", spelt(queue) + between]];
  return queue.resumedPasses ? [...rows, ["resumed", `after ${queue.resumedPasses} passes, from a checkpoint`]] : rows;
}

function quantityRows({ forces, fluxes, nusselt, integrals, streamFunction }: Result): [string, string][] {
  const rows = Object.entries({ force: forces, flux: fluxes, Nusselt: nusselt, integral: integrals }).flatMap(
    ([label, values = {}]) =>
      Object.entries(values).map(([name, value]): [string, string] => [label, `${name}: ${formatValue(value)}`]),
  );
  if (!streamFunction) return rows;
  const { min, minAt, max, maxAt } = streamFunction;
  return [
    ...rows,
    ["ψ", `from ${formatValue(min)} at ${formatPoint(minAt)} to ${formatValue(max)} at ${formatPoint(maxAt)}`],
  ];
}

function timeRows({ time, config }: Result): [string, string][] {
  if (!time) return [];
  const { reached, steps, repeatedSteps, shortestStep, longestStep, resumedAt } = time;
  const lengths = [...new Set([shortestStep, longestStep].map(formatValue))].join(" to ");
  const parts = [
    `${counted(steps, "step")} of ${lengths} to t = ${formatValue(reached)}, by ${config.time?.scheme}`,
    repeatedSteps > 0 && `${grouped(repeatedSteps)} taken again`,
    resumedAt !== undefined && `resumed at t = ${formatValue(resumedAt)}`,
  ];
  return [["steps", parts.filter(Boolean).join("; ")]];
}

function estimateRows({ estimate, adapt }: Result): [string, string][] {
  const rows: [string, string][] = [];
  if (estimate) {
    const { total, estimator, linearisation } = estimate;
    const change = linearisation === undefined ? "" : `; last change ${linearisation.toExponential(1)}`;
    rows.push(["estimate", `H¹ ${total.toExponential(4)} (${estimator})${change}`]);
  }
  if (adapt) {
    const { steps, stoppedBy } = adapt;
    const { cells, smallestAngle } = steps[steps.length - 1];
    const mesh = `from ${grouped(steps[0].cells)} to ${counted(cells, "cell")}, smallest angle ${smallestAngle.toFixed(1)}°`;
    rows.push(["adapt", `${counted(steps.length - 1, "step")}, ${mesh}; stopped by ${stoppedBy}`]);
  }
  return rows;
}

/** A result as a few lines for people. */
export function summarise(result: Result, out: string): string {
  const {
    config,
    unknowns,
    iterations,
    residual,
    seconds: { total, ...phases },
  } = result;
  const work = [
    counted(result.subdomains, "subdomain"),
    iterations.fine > 1 && counted(iterations.fine, result.time ? "linear solve" : "step"),
    iterations.sweeps > 0 && counted(iterations.sweeps, "sweep"),
    residual !== undefined && `relative residual ${residual.toExponential(1)}`,
    !result.converged && "NOT CONVERGED",
  ];
  return labelled([
    ["problem", `${config.problem.type}, ${counted(unknowns.fine, "unknown")} (${grouped(unknowns.coarse)} coarse)`],
    ...timeRows(result),
    ["method", `${config.method.name}: ${work.filter(Boolean).join(", ")}`],
    [
      "solvers",
      Object.entries(result.solvers ?? {})
        .map(([role, names]) => `${role}: ${names.join(" and ")}`)
        .join(", "),
    ],
    ...normRows("error", result.errors),
    ...estimateRows(result),
    ...normRows("norm", result.norms),
    ...result.probes.map(({ at, ...values }): [string, string] => [
      "probe",
      `${formatPoint(at)}: ${Object.entries(values)
        .map(([field, value]) => `${field} = ${formatValue(value)}`)
        .join(", ")}`,
    ]),
    ...quantityRows(result),
    ...queueRows(result),
    ["time", `${total.toFixed(2)} s on ${counted(result.workers, "worker")}, ${result.peakMiB} MiB`],
    [
      "",
      Object.entries(phases)
        .map(([phase, seconds]) => `${phase} ${seconds.toFixed(2)}`)
        .join(", "),
    ],
    ["written", ["result.json", ...result.files].map((file) => join(out, file)).join(", ")],
    ...result.warnings.map((warning): [string, string] => ["warning", warning]),
  ]);
}
