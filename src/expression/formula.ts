import { remember } from "../support/arrays.js";
import { didYouMean } from "../support/suggest.js";
import { interp } from "./interp.js";
import { MATH_FUNCTIONS } from "./operations.js";
import { parse, type Syntax } from "./parse.js";
import {
  apply,
  COORDINATES,
  divide,
  jetChange,
  multiply,
  negate,
  number,
  ONE,
  power,
  type Scalar,
  select,
  subtract,
  sum,
  tabulated,
  ZERO,
} from "./scalar.js";
import type { Table } from "./tables/table.js";
import * as tensors from "./tensor.js";
import { asScalar, entrywise, mapEntries, ShapeError, scalar, type Tensor } from "./tensor.js";
import { formulaError } from "./tokens.js";

/** What the names in a formula mean. */
export interface Scope {
  readonly dimension: number;
  readonly names: ReadonlyMap<string, Tensor>;
  /** The user's tables of one argument. */
  readonly tables?: ReadonlyMap<string, Table>;
  readonly isAxisymmetric?: boolean;
  /** What `dt` makes of a formula. Only the weak forms of an unsteady problem have it. */
  readonly rate?: (value: Scalar) => Scalar;
}

/** The coordinates and the mathematical constants. */
export function baseScope(dimension: number): Scope {
  const coordinates = COORDINATES.slice(0, dimension).map((axis): [string, Tensor] => [axis.name, scalar(axis)]);
  return {
    dimension,
    names: new Map([...coordinates, ["pi", scalar(number(Math.PI))], ["e", scalar(number(Math.E))]]),
  };
}

export function extendScope(scope: Scope, more: Readonly<Record<string, Tensor>>): Scope {
  return { ...scope, names: new Map([...scope.names, ...Object.entries(more)]) };
}

interface Builtin {
  readonly arity: number;
  readonly build: (operands: Tensor[], scope: Scope) => Tensor;
}

const onScalars = (arity: number, build: (...operands: Scalar[]) => Scalar): Builtin => ({
  arity,
  build: (operands) => scalar(build(...operands.map(asScalar))),
});
const unary = (build: (a: Tensor, dimension: number) => Tensor): Builtin => ({
  arity: 1,
  build: ([a], { dimension }) => build(a, dimension),
});
const binary = (build: (a: Tensor, b: Tensor, dimension: number) => Tensor): Builtin => ({
  arity: 2,
  build: ([a, b], { dimension }) => build(a, b, dimension),
});
const not = (a: Scalar): Scalar => apply("equal", a, ZERO);

const FUNCTIONS = new Map<string, Builtin>([
  ...MATH_FUNCTIONS.map((name): [string, Builtin] => [
    name,
    onScalars(Math[name].length, (...operands) => apply(name, ...operands)),
  ]),
  ...Object.entries<Builtin>({
    ln: onScalars(1, (a) => apply("log", a)),
    if: {
      arity: 3,
      build: ([test, ...branches]) =>
        entrywise("choose between", branches, ([yes, no]) => select(asScalar(test), yes, no)),
    },
    grad: unary(tensors.grad),
    div: { arity: 1, build: ([a], { dimension, isAxisymmetric }) => tensors.div(a, dimension, isAxisymmetric) },
    curl: unary(tensors.curl),
    transpose: unary(tensors.transpose),
    trace: unary(tensors.trace),
    det: unary(tensors.det),
    inv: unary(tensors.inv),
    interp: { arity: 3, build: ([s, points, values]) => interp(s, points, values) },
    sym: unary((a) => entrywise("symmetrise", [a, tensors.transpose(a)], (pair) => multiply(number(0.5), sum(pair)))),
    norm: unary((a) => scalar(apply("sqrt", asScalar(tensors.inner(a, a))))),
    dot: binary(tensors.dot),
    inner: binary(tensors.inner),
    outer: binary(tensors.outer),
    cross: binary(tensors.cross),
    lag: unary((a) =>
      mapEntries(
        a,
        jetChange(({ role }) => (role === "value" ? { role: "lagged" } : undefined)),
      ),
    ),
    dt: {
      arity: 1,
      build: ([a], { rate }) => {
        if (!rate) throw new ShapeError("dt needs time: { end, step }, and belongs in a weak form or an integral");
        return mapEntries(a, rate);
      },
    },
    centroid: unary((a) =>
      mapEntries(
        a,
        jetChange(() => ({ atCentroid: true })),
      ),
    ),
  }),
]);

export function isFunction(name: string): boolean {
  return FUNCTIONS.has(name);
}

const OPERATORS: Readonly<Record<string, Builtin["build"]>> = {
  "-": ([a]) => mapEntries(a, negate),
  "*": ([a, b]) => tensors.product(a, b),
  "/": ([a, b]) => mapEntries(a, (entry) => divide(entry, asScalar(b))),
  "[]": ([a, ...indices]) => indices.reduce(tensors.component, a),
  "^": onScalars(2, power).build,
  "<": onScalars(2, (a, b) => apply("less", a, b)).build,
  ">": onScalars(2, (a, b) => apply("less", b, a)).build,
  "<=": onScalars(2, (a, b) => apply("atMost", a, b)).build,
  ">=": onScalars(2, (a, b) => apply("atMost", b, a)).build,
  "==": onScalars(2, (a, b) => apply("equal", a, b)).build,
  "!=": onScalars(2, (a, b) => subtract(ONE, apply("equal", a, b))).build,
  "!": onScalars(1, not).build,
  "&&": onScalars(2, (a, b) => select(a, not(not(b)), ZERO)).build,
  "||": onScalars(2, (a, b) => select(a, ONE, not(not(b)))).build,
};

/** Parameters and derivatives can make a short formula huge. These limits hold once they are written out. */
const MAX_EXPANDED_DEPTH = 600;
const MAX_EXPANDED_OPERATIONS = 100_000;
const MAX_ENTRIES = 100;

const heights = new WeakMap<Scalar, number>();

/** A function that is shown every value that one formula builds, and refuses it once it has grown past the limits. */
function growthGuard(): (value: Tensor) => Tensor {
  let operations = 0;
  const heightOf = (node: Scalar): number => {
    if (node.op === "number" || node.op === "variable") return 0;
    return remember(heights, node, () => {
      if (++operations > MAX_EXPANDED_OPERATIONS)
        throw new ShapeError(`written out, the formula has more than ${MAX_EXPANDED_OPERATIONS} operations`);
      return 1 + Math.max(...node.operands.map(heightOf));
    });
  };
  return (value) => {
    if (value.entries.length > MAX_ENTRIES) throw new ShapeError(`a value may have at most ${MAX_ENTRIES} entries`);
    if (value.entries.some((entry) => heightOf(entry) > MAX_EXPANDED_DEPTH))
      throw new ShapeError(`written out, the formula nests deeper than ${MAX_EXPANDED_DEPTH} levels`);
    return value;
  };
}

/** Parses a formula, checks its names and shapes, and expands it into scalar components. */
export function readFormula(text: string, scope: Scope): Tensor {
  const { names, tables = new Map<string, Table>() } = scope;
  const own = [...tables].map(([name, table]): [string, Builtin] => [name, onScalars(1, (s) => tabulated(table, [s]))]);
  const functions = own.length > 0 ? new Map([...FUNCTIONS, ...own]) : FUNCTIONS;
  const lookUp = <T>(known: ReadonlyMap<string, T>, what: string, name: string, at: number): T => {
    const found = known.get(name) ?? known.get(name.normalize("NFKC"));
    if (found) return found;
    const hint =
      didYouMean(name, name.length > 1 ? known.keys() : []) || ` Known here: ${[...known.keys()].join(", ")}.`;
    throw formulaError(text, at, `unknown ${what} "${name}".${hint}`);
  };
  const build = (node: Syntax): Tensor => {
    switch (node.kind) {
      case "number":
        return scalar(number(node.value));
      case "name":
        if (tables.has(node.name) && !names.has(node.name))
          throw new ShapeError(`${node.name} is a table; write ${node.name}(…)`);
        return lookUp(names, "name", node.name, node.at);
      case "sum":
        return entrywise("add", node.terms.map(expand), sum);
      case "list":
        return tensors.stack(node.items.map(expand));
      case "operator":
        return OPERATORS[node.operator](node.operands.map(expand), scope);
      case "call": {
        const { arity, build } = lookUp(functions, "function", node.name, node.at);
        if (node.operands.length === arity) return build(node.operands.map(expand), scope);
        throw new ShapeError(
          `${node.name} takes ${arity} argument${arity > 1 ? "s" : ""}, not ${node.operands.length}`,
        );
      }
    }
  };
  const guard = growthGuard();
  const expand = (node: Syntax): Tensor => {
    try {
      return guard(build(node));
    } catch (error) {
      throw error instanceof ShapeError ? formulaError(text, node.at, error.message) : error;
    }
  };
  return expand(parse(text));
}
