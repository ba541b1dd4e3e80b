import type { Vector } from "../../domain/level.js";
import type { ResolvedConfig } from "../../io/config/schema.js";
import type { Result } from "../../io/result.js";
import type { Readings } from "../../methods/readings.js";
import type { Problem } from "../../physics/problem.js";
import type { Selector } from "../../physics/selection.js";
import { InputError } from "../../support/errors.js";
import { mapValues } from "../../support/records.js";
import { fieldsAt, locatePoints } from "../probes.js";
import { raiseCautions } from "./cautions.js";
import { streamFunction, vorticity } from "./derived-fields.js";
import { nodalExtremes } from "./extremes.js";
import { formulaIntegrals, integralOf, type Measured, type Measurement } from "./integrals.js";
import { locateLine, sampleLine } from "./lines.js";
import { nusseltNumber } from "./nusselt.js";
import { outflowThrough } from "./outflow.js";

/** What the config's `output` asks for, beyond errors and norms. */
interface Quantities {
  readonly values: Watched & Pick<Result, "lines" | "streamFunction">;
  /** Fields to write beside the solution. */
  readonly derived: readonly Vector[];
  /** The CSV text of each line, in parts. */
  readonly tables: Readonly<Record<string, Iterable<string>>>;
}

/** The quantities that an unsteady problem takes at every step. */
export type Watched = Pick<Result, "probes" | "forces" | "fluxes" | "nusselt" | "integrals">;

/** Takes the measurements one after the other; undefined if there are none. */
async function takeAll<T>(
  measurements: Readonly<Record<string, Measurement<T>>>,
  measured: Measured,
): Promise<Record<string, T> | undefined> {
  const values: [string, T][] = [];
  for (const [name, measure] of Object.entries(measurements)) values.push([name, await measure(measured)]);
  return values.length > 0 ? Object.fromEntries(values) : undefined;
}

/** A request that may be a bare boundary, in its long form. */
function withOptions<Request extends { on: Selector }>(request: Selector | Request): Request {
  return typeof request === "object" && "on" in request ? request : ({ on: request } as Request);
}

const plain = (values: number[]): number | number[] => (values.length === 1 ? values[0] : values);

function integral(...request: Parameters<typeof formulaIntegrals>): Measurement<number | number[]> {
  const measure = integralOf(formulaIntegrals(...request));
  return async (measured) => plain(await measure(measured));
}

/** A flux, and the field whose equation or velocity gives it its unit. */
type Flux = Measurement<number | number[]> & { readonly unit: string };

interface Outflows {
  readonly forces: Readonly<Record<string, Measurement<number[]>>>;
  readonly fluxes: Readonly<Record<string, Flux>>;
  readonly nusselt: Readonly<Record<string, ReturnType<typeof nusseltNumber>>>;
}

function planOutflows(problem: Problem, output: ResolvedConfig["output"]): Outflows {
  const { domain, equation } = problem;
  const { velocity } = equation;
  const outflow = (name: string, on: Selector, key: string): Measurement<number[]> => {
    const selection = domain.select(on, key);
    return outflowThrough(problem, name, domain.withRims(selection), selection);
  };
  const forces = mapValues(output.forces, (on, name) => {
    const vector = problem.fields.find(({ components }) => components > 1);
    if (!vector)
      throw new InputError("this problem has no vector field, and so no force; use fluxes", `output.forces.${name}`);
    return outflow(vector.name, on, `output.forces.${name}`);
  });
  const fluxes = mapValues(output.fluxes, (request, name): Flux => {
    const key = `output.fluxes.${name}`;
    const { on, field } = withOptions<{ on: Selector; field?: string }>(request);
    if (velocity && field === undefined)
      return Object.assign(integral(problem, `dot(${velocity}, n)`, key, domain.sides(on, key)), { unit: "" });
    const names = problem.fields
      .filter(({ multiplier, auxiliary }) => !multiplier && !auxiliary)
      .map((one) => one.name);
    if (field === undefined ? names.length > 1 : !names.includes(field))
      throw new InputError(`give { on, field }, where the field is one of ${names.join(", ")}`, key);
    const measure = outflow(field ?? names[0], on, key);
    return Object.assign(async (measured: Measured) => plain(await measure(measured)), { unit: field ?? names[0] });
  });
  const nusselt = mapValues(output.nusselt, (request, name) =>
    nusseltNumber(problem, withOptions(request), `output.nusselt.${name}`),
  );
  return { forces, fluxes, nusselt };
}

/** The outflows that a config asks for, for the solver of a system to watch. Undefined if there are none. */
export function planReadings(
  problem: Problem,
  output: ResolvedConfig["output"],
): ((system: Measured["system"]) => Readings) | undefined {
  const { forces, fluxes, nusselt } = planOutflows(problem, output);
  const units = new Set(Object.values(fluxes).map(({ unit }) => unit));
  const groups: Measurement<number | number[]>[][] = [
    Object.values(forces),
    Object.values(nusselt),
    ...[...units].map((unit) => Object.values(fluxes).filter((flux) => flux.unit === unit)),
  ];
  if (groups.flat().length === 0) return undefined;
  return (system) => async (field) => {
    const readings = groups.map((): number[] => []);
    for (const [k, group] of groups.entries())
      for (const measure of group) readings[k].push(...[await measure({ system, field })].flat());
    return readings;
  };
}

/** The probes also read any `derived` fields. */
export function planWatched(
  problem: Problem,
  output: ResolvedConfig["output"],
): (measured: Measured, derived?: readonly Vector[]) => Promise<Watched> {
  const { mesh, domain } = problem;
  const { forces, fluxes, nusselt } = planOutflows(problem, output);
  const integrals = mapValues(output.integrals, (request, name) => {
    const key = `output.integrals.${name}`;
    if (typeof request !== "object" || !("formula" in request)) return integral(problem, request, key);
    return integral(
      problem,
      request.formula,
      key,
      request.on === undefined ? undefined : domain.sides(request.on, `${key}.on`),
      request.in,
    );
  });
  const probes = locatePoints(mesh, output.probes, (index) => `output.probes.${index}`);
  return async (measured, derived = []) => ({
    probes: (await fieldsAt(probes, [measured.field, ...derived])).map((values, k) => ({
      at: output.probes[k],
      ...values,
    })),
    forces: await takeAll(forces, measured),
    fluxes: await takeAll(fluxes, measured),
    nusselt: await takeAll(nusselt, measured),
    integrals: await takeAll(integrals, measured),
  });
}

/** The vorticity and the stream function, as far as a config asks for them. The stream function comes last. */
export async function derivedFields(measured: Measured, output: ResolvedConfig["output"]): Promise<Vector[]> {
  const psi = output.streamFunction ? [await streamFunction(measured)] : [];
  return [...(output.vorticity ? [await vorticity(measured)] : []), ...psi];
}

/** Checks the requests against the problem, so that a mistake costs no solve, and returns the function that serves them. */
export function planQuantities(problem: Problem, output: ResolvedConfig["output"]): Measurement<Quantities> {
  const {
    mesh,
    domain,
    equation: { velocity },
  } = problem;
  for (const key of ["vorticity", "streamFunction"] as const)
    if (output[key] && !velocity) throw new InputError("this problem has no velocity", `output.${key}`);
  if (output.streamFunction && mesh.dimension !== 2)
    throw new InputError("a stream function exists in 2D only", "output.streamFunction");
  if (output.streamFunction && domain.periods.length > 1)
    throw new InputError(
      "the stream function of a flow that is periodic in two directions is not periodic",
      "output.streamFunction",
    );

  const watch = planWatched(problem, output);
  const lines = mapValues(output.lines, (line, name) => locateLine(mesh, line, `output.lines.${name}`));

  return async (measured) => {
    await raiseCautions(measured);
    const derived = await derivedFields(measured, output);
    const psi = output.streamFunction ? derived.at(-1) : undefined;
    const fields = [measured.field, ...derived];
    const sampled = await takeAll(
      mapValues(lines, (line) => () => sampleLine(line, fields)),
      measured,
    );
    return {
      derived,
      tables: mapValues(sampled, ({ csv }) => csv),
      values: {
        ...(await watch(measured, derived)),
        lines: output.lines && mapValues(sampled, ({ extremes }) => extremes),
        streamFunction: psi && nodalExtremes(await psi.level.gather(psi)),
      },
    };
  };
}
