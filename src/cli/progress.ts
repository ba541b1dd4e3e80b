import { significant } from "../io/table.js";
import type { Progress } from "../runtime/timeline.js";
import { printable } from "./printable.js";

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = "\r\x1b[K";

export function progressLine({ phase, done, total, simulated }: Progress, seconds: number, note: string): string {
  const [part, whole] = simulated ?? [done, total];
  const filled = whole === 0 ? 0 : Math.round((BAR_WIDTH * part) / whole);
  const bar = `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)}`;
  const clock = `${seconds.toFixed(1)} s`;
  if (simulated) return `${bar} ${`t = ${significant(part)} of ${significant(whole)}`.padEnd(24)}${clock}`;
  const tasks = total === 0 ? "" : `${done}/${total}`;
  return `${phase.padEnd(9)}${bar} ${tasks.padEnd(10)}${clock}  ${printable(note).replaceAll("\n", " ")}`;
}

/** Shows a progress bar on stderr while `work` runs, if that is a terminal. */
export async function withProgressBar<T>(read: () => Progress & { note?: string }, work: () => Promise<T>): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY) return work();
  const start = performance.now();
  const draw = (): void => {
    const { note = "", ...progress } = read();
    stderr.write(
      CLEAR_LINE +
        progressLine(progress, (performance.now() - start) / 1000, note).slice(0, (stderr.columns || 80) - 1),
    );
  };
  draw();
  const timer = setInterval(draw, REDRAW_MILLISECONDS);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    stderr.write(CLEAR_LINE);
  }
}
