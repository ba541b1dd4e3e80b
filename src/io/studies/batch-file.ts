import { basename, extname, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { remember } from "../../support/arrays.js";
import { atKey, InputError } from "../../support/errors.js";
import { section } from "../config/building-blocks.js";
import { type Source, sourceFromFile, withSettings, withValue } from "../config/document.js";
import { validate } from "../config/validate.js";

const MAX_JOBS = 10_000;

/** A job as the batch file lists it. */
export interface JobSpec {
  readonly name: string;
  /** Its values of the matrix, by dotted key. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The config files that the batch reads for it. */
  readonly files: readonly string[];
  /** Its config. This may throw, which is then the failure of this job alone. */
  readonly source: () => Source;
}

type Keys = Readonly<Record<string, unknown>>;

const config = z.union([z.string(), z.record(z.string(), z.unknown())], {
  error: "expected a config, or the path of one",
});

const batchSchema = section({
  base: config.optional(),
  matrix: z.record(z.string(), z.array(z.unknown()).min(1)).optional(),
  jobs: z.array(config).optional(),
});

function isMap(value: unknown): value is Keys {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function valueAt(data: unknown, key: string): unknown {
  return key
    .split(".")
    .reduce((node, step) => (typeof node === "object" ? (node as Keys | null)?.[step] : undefined), data);
}

/** Maps merge key by key, null removes a key, and any other value replaces the old one. */
function merged(base: unknown, changes: unknown): unknown {
  if (!isMap(base) || !isMap(changes)) return changes;
  const keys = [...new Set([...Object.keys(base), ...Object.keys(changes)])].filter((key) => changes[key] !== null);
  return Object.fromEntries(
    keys.map((key) => [key, Object.hasOwn(changes, key) ? merged(base[key], changes[key]) : base[key]]),
  );
}

/** The configs that a batch file holds or names, and its changes to them. */
class Configs {
  private readonly files = new Map<string, Source>();

  constructor(private readonly batch: Source) {}

  /** The config that stands at a key of the batch file. */
  at(key: string, given: string | Keys): Source {
    const { batch } = this;
    if (typeof given === "string")
      return remember(this.files, given, () => sourceFromFile(resolve(batch.folder, given)));
    return { ...batch, data: given, placeOf: (inner) => batch.placeOf(`${key}.${inner}`) };
  }

  /** The file of a config that is given by its path. */
  filesOf(given: string | Keys | undefined): string[] {
    return typeof given === "string" ? [resolve(this.batch.folder, given)] : [];
  }

  /** `base` with a dotted key set, as the batch file asks at `origin`. Of `value`, only `written` comes from there. */
  changed(base: Source, origin: string, key: string, value: unknown, written: unknown = value): Source {
    const isWritten = (asked: string): boolean =>
      `${key}.`.startsWith(`${asked}.`) ||
      (asked.startsWith(`${key}.`) && valueAt(written, asked.slice(key.length + 1)) !== undefined);
    return {
      data: withValue(base.data, key, value),
      folder: base.folder,
      folderOf: (asked) => (isWritten(asked) ? this.batch.folder : (base.folderOf?.(asked) ?? base.folder)),
      placeOf: (asked) => (isWritten(asked) ? this.batch.placeOf(origin) : base.placeOf(asked)),
    };
  }
}

function isWholeConfig(keys: Keys): boolean {
  return (
    valueAt(keys, "problem.type") !== undefined &&
    (valueAt(keys, "mesh.box") ?? valueAt(keys, "mesh.file") ?? valueAt(keys, "mesh.arrays")) !== undefined
  );
}

function listedJob(configs: Configs, base: Source | undefined, entry: string | Keys, index: number): JobSpec {
  const key = `jobs.${index}`;
  if (typeof entry === "string")
    return {
      name: basename(entry, extname(entry)) || `job-${index + 1}`,
      parameters: {},
      files: configs.filesOf(entry),
      source: () => configs.at(key, entry),
    };
  const { name = `job-${index + 1}`, base: ownBase, ...keys } = entry;
  if (!["string", "number"].includes(typeof name) || name === "")
    throw new InputError("expected a name", `${key}.name`);
  const given = ownBase === undefined ? undefined : config.safeParse(ownBase).data;
  if (given === undefined && ownBase !== undefined)
    throw new InputError("expected a config, or the path of one", `${key}.base`);
  const source = (): Source => {
    const start = given ? configs.at(`${key}.base`, given) : isWholeConfig(keys) ? undefined : base;
    if (!start) return configs.at(key, keys);
    return Object.entries(keys).reduce((current, [dotted, value]) => {
      const together = merged(valueAt(current.data, dotted), value) ?? undefined;
      return configs.changed(current, `${key}.${dotted}`, dotted, together, value);
    }, start);
  };
  return { name: `${name}`, parameters: {}, files: configs.filesOf(given), source };
}

/** A value of the matrix as it stands in names and tables. */
export function parameterText(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** Whether a config's value is still the matrix's, if perhaps with further keys. */
function stillHolds(written: unknown, actual: unknown): boolean {
  if (!isMap(written) || !isMap(actual)) return isDeepStrictEqual(written, actual);
  return Object.entries(written).every(([key, value]) => stillHolds(value, actual[key]));
}

/** The values that a job really runs at: `--set`, or a later key of the matrix, can override those written. */
function actualValues(written: [string, unknown][], source: () => Source): [string, unknown][] {
  try {
    const { data } = source();
    return written
      .map(([key, value]): [string, unknown] => [
        key,
        stillHolds(value, valueAt(data, key)) ? value : valueAt(data, key),
      ])
      .filter(([, value]) => value !== undefined);
  } catch (error) {
    // The job fails with this error in its turn.
    if (error instanceof InputError) return written;
    throw error;
  }
}

function matrixName(values: readonly [string, unknown][]): string {
  return values.map(([key, value]) => `${key}=${parameterText(value)}`).join(",") || "base";
}

/** Every combination; the last key changes fastest. Those that an override makes equal are one job. */
function matrixJobs(
  configs: Configs,
  base: Source,
  matrix: Readonly<Record<string, unknown[]>>,
  settings: readonly string[],
): JobSpec[] {
  const combinations = Object.entries(matrix).reduce(
    (partial: [string, unknown][][], [key, values]) =>
      partial.flatMap((earlier) => values.map((value): [string, unknown][] => [...earlier, [key, value]])),
    [[]],
  );
  const jobs = combinations.map((written) => {
    const source = (): Source =>
      written.reduce((current, [key, value]) => configs.changed(current, "matrix", key, value), base);
    const values = actualValues(written, () => withSettings(source(), settings));
    const job = { name: matrixName(values), parameters: Object.fromEntries(values), files: [], source };
    return { job, isOverridden: job.name !== matrixName(written) };
  });
  const taken = new Set(jobs.flatMap(({ job, isOverridden }) => (isOverridden ? [] : job.name)));
  return jobs.flatMap(({ job, isOverridden }) => {
    if (isOverridden && taken.has(job.name)) return [];
    taken.add(job.name);
    return job;
  });
}

/** Later jobs of one name get -2, -3 and so on, since a name is what a rerun knows a job by. */
function withDistinctNames(jobs: readonly JobSpec[]): JobSpec[] {
  const taken = new Set(jobs.map(({ name }) => name));
  const lastNumber = new Map<string, number>();
  return jobs.map((job) => {
    let number = (lastNumber.get(job.name) ?? 0) + 1;
    while (number > 1 && taken.has(`${job.name}-${number}`)) number++;
    lastNumber.set(job.name, number);
    return number === 1 ? job : { ...job, name: `${job.name}-${number}` };
  });
}

/** The jobs of a batch file: those of the matrix, then those of the list. `settings` are those of `--set`. */
export function jobsOf(batch: Source, settings: readonly string[] = []): JobSpec[] {
  const { base: givenBase, matrix = {}, jobs = [] } = validate(batchSchema, batch.data);
  const hasMatrix = Object.keys(matrix).length > 0;
  const count =
    jobs.length + (hasMatrix ? Object.values(matrix).reduce((product, { length }) => product * length, 1) : 0);
  if (count === 0) throw new InputError("there is no job; give base and matrix, or jobs, or both", "jobs");
  if (count > MAX_JOBS)
    throw new InputError(
      `${count} jobs are more than the limit of ${MAX_JOBS}; split the batch`,
      hasMatrix ? "matrix" : "jobs",
    );
  if (hasMatrix && givenBase === undefined)
    throw new InputError("a matrix needs a base, the config that it varies", "matrix");

  const configs = new Configs(batch);
  const base = givenBase === undefined ? undefined : atKey("base", () => configs.at("base", givenBase));
  return withDistinctNames([
    ...(base && hasMatrix ? matrixJobs(configs, base, matrix, settings) : []),
    ...jobs.map((entry, index) => listedJob(configs, base, entry, index)),
  ]).map((job) => ({ ...job, files: [...configs.filesOf(givenBase), ...job.files] }));
}
