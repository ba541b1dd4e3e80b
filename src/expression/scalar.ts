import { OPERATIONS, type OperationName } from "./operations.js";
import { type Table, useTables, VALUE } from "./tables/table.js";

/** One component of a field, or a derivative of it. */
export interface Jet {
  readonly field: string;
  readonly component: number;
  /** `lagged` is a value that an Oseen step freezes; `trial` is the direction of a linearisation. */
  readonly role: "value" | "lagged" | "test" | "trial";
  /** The axes of differentiation, ascending. */
  readonly derivative: readonly number[];
  /** Taken at the centroid of the cell or facet, not at the quadrature point. */
  readonly atCentroid: boolean;
}

export interface Variable {
  readonly op: "variable";
  readonly name: string;
  readonly jet?: Jet;
  /** For the time, the values that it will take. Checks look at all of them. */
  readonly span?: readonly [number, number];
}

/** A scalar formula: a graph of plain data, so it crosses threads. The constructors below simplify as they build. */
export type Scalar =
  /** With a table, the number is its key. */
  { readonly op: "number"; readonly value: number; readonly table?: Table } | Variable | Operation;

interface Operation {
  readonly op: OperationName;
  readonly operands: readonly Scalar[];
}

export function number(value: number): Scalar {
  return { op: "number", value };
}

export function variable(name: string): Variable {
  return { op: "variable", name };
}

export function jetVariable(jet: Jet): Variable {
  const name = `${jet.role}:${jet.field}:${jet.component}:${jet.derivative.join("")}${jet.atCentroid ? ":centroid" : ""}`;
  return { op: "variable", name, jet };
}

export const ZERO: Scalar = number(0);
export const ONE: Scalar = number(1);
export const COORDINATES: readonly Variable[] = ["x", "y", "z"].map(variable);
/** What weights every integral of an axisymmetric problem, whose x is the radius. */
export const CIRCUMFERENCE: Scalar = { op: "multiply", operands: [number(2 * Math.PI), COORDINATES[0]] };
export const NORMAL: readonly Variable[] = ["nx", "ny", "nz"].map(variable);
/** The edge of the cube that d! copies of the cell would fill: 1/n on a box of n cells a side. */
export const CELL_SIZE: Variable = variable("h");

export function isCoordinate({ name }: Pick<Variable, "name">): boolean {
  return COORDINATES.some((axis) => axis.name === name);
}

function isNumber(node: Scalar, value: number): boolean {
  return node.op === "number" && node.value === value;
}

export function isZero(node: Scalar): boolean {
  return isNumber(node, 0);
}

function fold(op: OperationName, operands: readonly Scalar[]): Scalar {
  const values: number[] = [];
  for (let k = 0; k < operands.length; k++) {
    const operand = operands[k];
    if (operand.op !== "number") return { op, operands };
    values.push(operand.value);
  }
  if (op === "lookup") useTables(tablesOf(operands));
  const evaluate: (...values: number[]) => number = OPERATIONS[op].evaluate;
  return number(evaluate(...values));
}

/** The `a` of −a. */
function negated(node: Scalar): Scalar | undefined {
  return node.op === "multiply" && isNumber(node.operands[0], -1) ? node.operands[1] : undefined;
}

export function add(a: Scalar, b: Scalar): Scalar {
  if (isZero(a)) return b;
  if (isZero(b)) return a;
  const minusB = negated(b);
  if (minusB) return subtract(a, minusB);
  const minusA = negated(a);
  return minusA ? subtract(b, minusA) : fold("add", [a, b]);
}

export function subtract(a: Scalar, b: Scalar): Scalar {
  if (isZero(b)) return a;
  return isZero(a) ? negate(b) : fold("subtract", [a, b]);
}

/** Numbers move to the front, where they meet and fold. */
export function multiply(a: Scalar, b: Scalar): Scalar {
  if (b.op === "number" && a.op !== "number") return multiply(b, a);
  if (a.op === "number" && b.op !== "number") {
    if (a.value === 0) return ZERO;
    if (a.value === 1) return b;
    if (b.op === "multiply" && b.operands[0].op === "number")
      return multiply(multiply(a, b.operands[0]), b.operands[1]);
  }
  return fold("multiply", [a, b]);
}

export function negate(a: Scalar): Scalar {
  return multiply(number(-1), a);
}

export function divide(a: Scalar, b: Scalar): Scalar {
  if (b.op === "number") return a.op === "number" ? number(a.value / b.value) : multiply(number(1 / b.value), a);
  return isZero(a) ? ZERO : fold("divide", [a, b]);
}

export function power(base: Scalar, exponent: Scalar): Scalar {
  if (isZero(exponent)) return ONE;
  if (isNumber(exponent, 1)) return base;
  if (isNumber(base, Math.E)) return fold("exp", [exponent]);
  return isNumber(exponent, 0.5) ? fold("sqrt", [base]) : fold("pow", [base, exponent]);
}

export function select(test: Scalar, yes: Scalar, no: Scalar): Scalar {
  if (test.op === "number") return test.value !== 0 ? yes : no;
  return isZero(yes) && isZero(no) ? ZERO : fold("select", [test, yes, no]);
}

const SIMPLIFIERS: Partial<Record<OperationName, (...operands: Scalar[]) => Scalar>> = {
  add,
  subtract,
  multiply,
  divide,
  pow: power,
  select,
};

export function apply(op: OperationName, ...operands: Scalar[]): Scalar {
  return SIMPLIFIERS[op]?.(...operands) ?? fold(op, operands);
}

/** A table's value at up to three arguments. */
export function tabulated(table: Table, [x, y = ZERO, z = ZERO]: readonly Scalar[]): Scalar {
  return fold("lookup", [{ op: "number", value: table.key, table }, number(VALUE), x, y, z]);
}

/** Adds pairwise, which keeps the graph shallow. */
export function sum(terms: readonly Scalar[]): Scalar {
  if (terms.length <= 1) return terms[0] ?? ZERO;
  const half = Math.ceil(terms.length / 2);
  return add(sum(terms.slice(0, half)), sum(terms.slice(half)));
}

/** Turns a rule for one node into a function on graphs that visits each shared node once. */
export function traversal<T>(rule: (node: Scalar, visit: (operand: Scalar) => T) => T): (node: Scalar) => T {
  const seen = new Map<Scalar, T>();
  const visit = (node: Scalar): T => {
    const known = seen.get(node);
    if (known !== undefined || seen.has(node)) return known as T;
    const value = rule(node, visit);
    seen.set(node, value);
    return value;
  };
  return visit;
}

/** A function that replaces each variable for which `replace` gives a formula. */
export function substitution(replace: (variable: Variable) => Scalar | undefined): (node: Scalar) => Scalar {
  return traversal<Scalar>((node, visit) => {
    if (node.op === "number") return node;
    if (node.op === "variable") return replace(node) ?? node;
    return withOperands(node, visit);
  });
}

/** An operation with each operand changed; the very node if none is. */
export function withOperands(node: Operation, change: (operand: Scalar) => Scalar): Scalar {
  const { operands } = node;
  let changed: Scalar[] | undefined;
  for (let k = 0; k < operands.length; k++) {
    const operand = change(operands[k]);
    if (operand !== operands[k]) changed ??= operands.slice();
    if (changed) changed[k] = operand;
  }
  return changed ? apply(node.op, ...changed) : node;
}

/** A function that gives some variables their values. */
export function withValues(values: Readonly<Record<string, number>> = {}): (node: Scalar) => Scalar {
  return substitution(({ name }) => (Object.hasOwn(values, name) ? number(values[name]) : undefined));
}

/** A function that stops the time, at a share of its span. */
export function frozenAt(share: number): (node: Scalar) => Scalar {
  return substitution(({ span }) => span && number(span[0] + share * (span[1] - span[0])));
}

/** A function that alters every jet as `change` says. */
export function jetChange(change: (jet: Jet) => Partial<Jet> | undefined): (node: Scalar) => Scalar {
  return substitution(({ jet }) => {
    const changed = jet && change(jet);
    return changed && jetVariable({ ...jet, ...changed });
  });
}

interface Leaves {
  readonly variables: Variable[];
  readonly tables: Table[];
}

/** Formulas never change, and the same ones are asked about again and again. */
const knownLeaves = new WeakMap<Scalar, Leaves>();

function leavesOf(root: Scalar): Leaves {
  let leaves = knownLeaves.get(root);
  if (leaves) return leaves;
  leaves = { variables: [], tables: [] };
  const seen = new Set<Scalar>();
  for (const pending = [root]; pending.length > 0; ) {
    const node = pending.pop() as Scalar;
    if (seen.size === seen.add(node).size) continue;
    if (node.op === "variable") leaves.variables.push(node);
    else if (node.op !== "number") for (let k = node.operands.length - 1; k >= 0; k--) pending.push(node.operands[k]);
    else if (node.table) leaves.tables.push(node.table);
  }
  knownLeaves.set(root, leaves);
  return leaves;
}

/** The distinct variables of the formulas, sorted by name. */
export function variablesOf(nodes: readonly Scalar[]): Variable[] {
  const found = new Map<string, Variable>();
  for (const node of nodes) for (const variable of leavesOf(node).variables) found.set(variable.name, variable);
  return [...found.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The distinct tables that the formulas read. */
export function tablesOf(nodes: readonly Scalar[]): Table[] {
  const found = new Map<number, Table>();
  for (const node of nodes) for (const table of leavesOf(node).tables) found.set(table.key, table);
  return [...found.values()];
}

/** The variables of `node` that are jets in the given role. */
export function jetsOf(node: Scalar, role: Jet["role"]): Required<Variable>[] {
  return variablesOf([node]).filter((found): found is Required<Variable> => found.jet?.role === role);
}
