import { baseScope, readFormula, type Scope } from "../expression/formula.js";
import { number } from "../expression/scalar.js";
import { describeShape, ShapeError, sameShape, scalar, stack, type Tensor } from "../expression/tensor.js";
import { atKey, InputError } from "../support/errors.js";

/** A number, a formula, or a list or a list of lists of them. */
export type Value = number | string | readonly Value[];

export type ShapeName = "scalar" | "vector" | "matrix";

const MAX_PARAMETERS = 10_000;
export const TAKEN_NAMES = ["x", "y", "z", "pi", "exact"];

function shapeOf(name: ShapeName, dimension: number): number[] {
  return { scalar: [], vector: [dimension], matrix: [dimension, dimension] }[name];
}

export function filled(name: ShapeName, dimension: number, value: number): Tensor {
  const shape = shapeOf(name, dimension);
  return { shape, entries: new Array(dimension ** shape.length).fill(number(value)) };
}

function readAnyShape(value: Value, scope: Scope, key: string): Tensor {
  if (typeof value === "number") return scalar(number(value));
  if (typeof value === "string") return atKey(key, () => readFormula(value, scope));
  try {
    return stack(value.map((item, k) => readAnyShape(item, scope, `${key}.${k}`)));
  } catch (error) {
    throw error instanceof ShapeError ? new InputError(error.message, key) : error;
  }
}

/** Reads the value of a config key, which must have one of the given shapes if any are given. */
export function readValue(value: Value, scope: Scope, key: string, shapes?: readonly ShapeName[]): Tensor {
  if (value === 0 && shapes) return filled(shapes[0], scope.dimension, 0);
  const tensor = readAnyShape(value, scope, key);
  const wanted = shapes?.map((name) => shapeOf(name, scope.dimension));
  if (wanted && !wanted.some((shape) => sameShape(shape, tensor.shape))) {
    throw new InputError(
      `expected ${wanted.map(describeShape).join(" or ")} on this ${scope.dimension}D mesh, but found ${describeShape(tensor.shape)}`,
      key,
    );
  }
  for (const entry of tensor.entries) {
    if (entry.op === "number" && !Number.isFinite(entry.value))
      throw new InputError(`${JSON.stringify(value)} gives ${entry.value}`, key);
  }
  return tensor;
}

/** What a config's `data` gives: fields by their values, and tables of one argument. */
export type Data = Pick<Scope, "names" | "tables" | "isAxisymmetric">;

/** The coordinates, the user's data and the parameters, each of which may use those before it. */
export function userScope(
  dimension: number,
  parameters: Readonly<Record<string, Value>> = {},
  data: Data = { names: new Map() },
): Scope {
  const entries = Object.entries(parameters);
  if (entries.length > MAX_PARAMETERS)
    throw new InputError(`there are ${entries.length} parameters; the limit is ${MAX_PARAMETERS}`, "parameters");
  const names = new Map([...baseScope(dimension).names, ...data.names]);
  const scope = { ...data, dimension, names };
  for (const [name, value] of entries) {
    const key = `parameters.${name}`;
    if (TAKEN_NAMES.includes(name) || data.names.has(name) || data.tables?.has(name))
      throw new InputError(`the name "${name}" is taken; choose another`, key);
    if (name.normalize("NFKC").includes("π")) throw new InputError("π is the number, and cannot be in a name", key);
    names.set(name, readValue(value, scope, key));
  }
  return scope;
}

/** Adds names that the place of a formula provides, unless the user's parameters have taken them. */
export function withLocalNames(scope: Scope, names: Readonly<Record<string, Tensor>>): Scope {
  return { ...scope, names: new Map([...Object.entries(names), ...scope.names]) };
}
