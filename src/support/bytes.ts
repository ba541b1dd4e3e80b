import { InputError } from "./errors.js";

export const MiB = 2 ** 20;

const PREFIXES = "kmgt";

/** Reads a size such as 4GiB or 500MB. As with Slurm and Docker, a bare 4G is binary. */
export function parseBytes(text: string): number {
  const [, amount, prefix, suffix] = /^\s*(\d+\.?\d*|\.\d+)\s*([kmgt])(ib|i|b|)\s*$/.exec(text.toLowerCase()) ?? [];
  if (!(Number(amount) > 0))
    throw new InputError(`"${text}" is no amount of memory; give a number and a unit, such as 4GiB or 500MB`);
  return Math.round(Number(amount) * (suffix === "b" ? 1000 : 1024) ** (PREFIXES.indexOf(prefix) + 1));
}

export function formatBytes(bytes: number): string {
  const power = Math.min(PREFIXES.length, Math.max(1, Math.floor(Math.log2(bytes) / 10)));
  return `${Number((bytes / 1024 ** power).toPrecision(3))} ${PREFIXES[power - 1].toUpperCase()}iB`;
}
