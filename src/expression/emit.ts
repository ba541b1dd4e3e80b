import { remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { OPERATIONS, type OperationName } from "./operations.js";
import { hornerRewrite } from "./polynomial.js";
import { COORDINATES, type Scalar, tablesOf, type Variable } from "./scalar.js";
import { lookup, useTables } from "./tables/table.js";

/** Entry `index` of one of the arrays that generated code is given. */
export interface Source {
  readonly array: string;
  readonly index: number;
}

/** One step of straight-line code. It writes the register `to`; operands are registers too. */
export type Instruction = { readonly to: number } & (
  | { readonly op: OperationName; readonly operands: readonly number[] }
  | { readonly op: "read"; readonly source: Source }
  | { readonly op: "literal"; readonly value: -1 | 0 | 1 }
  /** A sum starts as zero, and grows by one term at a time. */
  | { readonly op: "startSum" }
  | { readonly op: "addToSum"; readonly term: number }
);

/** Straight-line code in which each distinct expression is computed once. */
export class Block {
  readonly instructions: Instruction[] = [];
  readonly registerOfNode = new Map<Scalar, number>();
  readonly registerOfKey = new Map<string, number>();
}

/** Where the nodes of a graph are computed, and where its variables come from: an array, or a register. */
export interface Placement {
  blockOf(node: Scalar): Block;
  read(variable: Variable): Source | number;
}

/** Up to this exponent, a few multiplications are quicker than a logarithm and an exponential. */
const MAX_UNROLLED_POWER = 16;

/**
 * Turns formulas into instructions, which hold no text of the user's.
 * Numbers are read from the array `constants`, so formulas that differ only in them share one compiled function.
 */
export class Emitter {
  readonly constants: number[] = [];
  registers = 0;

  constructor(private readonly preamble: Block) {}

  /** Appends the instructions that `node` needs, and returns the register that then holds its value. */
  emit(node: Scalar, placement: Placement): number {
    if (node.op === "number") return this.constant(node.value);
    const block = placement.blockOf(node);
    const known = block.registerOfNode.get(node);
    if (known !== undefined) return known;
    const register = this.compute(node, block, placement);
    block.registerOfNode.set(node, register);
    return register;
  }

  private compute(node: Exclude<Scalar, { op: "number" }>, block: Block, placement: Placement): number {
    if (node.op === "variable") {
      const source = placement.read(node);
      return typeof source === "number"
        ? source
        : this.define(block, `${source.array} ${source.index}`, (to) => ({ to, op: "read", source }));
    }
    const { op, operands } = node;
    const exponent = op === "pow" && operands[1].op === "number" ? operands[1].value : Infinity;
    if (Number.isInteger(exponent) && Math.abs(exponent) <= MAX_UNROLLED_POWER)
      return this.power(block, this.emit(operands[0], placement), exponent);
    return this.operation(
      block,
      op,
      operands.map((operand) => this.emit(operand, placement)),
    );
  }

  private define(block: Block, key: string, instruction: (to: number) => Instruction): number {
    return remember(block.registerOfKey, key, () => {
      block.instructions.push(instruction(this.registers));
      return this.registers++;
    });
  }

  private operation(block: Block, op: OperationName, operands: number[]): number {
    if (!Object.hasOwn(OPERATIONS, op)) throw new Error("A formula holds an unknown operation.");
    if ((op === "add" || op === "multiply") && operands[0] > operands[1]) operands.reverse();
    return this.define(block, `${op} ${operands}`, (to) => ({ to, op, operands }));
  }

  private constant(value: number): number {
    return this.define(this.preamble, `= ${value}`, (to) =>
      value === 0 || value === 1 || value === -1
        ? { to, op: "literal", value }
        : { to, op: "read", source: { array: "constants", index: this.constants.push(value) - 1 } },
    );
  }

  private power(block: Block, base: number, exponent: number): number {
    if (exponent < 0) return this.operation(block, "divide", [this.constant(1), this.power(block, base, -exponent)]);
    if (exponent <= 1) return exponent === 1 ? base : this.constant(1);
    const half = exponent >> 1;
    return this.operation(block, "multiply", [this.power(block, base, half), this.power(block, base, exponent - half)]);
  }
}

export const register = (index: number): string => `t${index}`;

/** A block as JavaScript. `read` spells the entries of arrays other than `constants`. */
export function spell({ instructions }: Block, read: (source: Source) => string): string {
  const line = (instruction: Instruction): string => {
    const to = register(instruction.to);
    switch (instruction.op) {
      case "literal":
        return `const ${to} = ${instruction.value};`;
      case "read":
        return `const ${to} = ${instruction.source.array === "constants" ? `constants[${instruction.source.index}]` : read(instruction.source)};`;
      case "startSum":
        return `let ${to} = 0;`;
      case "addToSum":
        return `${to} += ${register(instruction.term)};`;
      default: {
        const code: (...operands: string[]) => string = OPERATIONS[instruction.op].code;
        return `const ${to} = ${code(...instruction.operands.map(register))};`;
      }
    }
  };
  return instructions.map(line).join("\n");
}

/** Compiles spelt code. */
export function compile<F>(parameters: readonly string[], body: string): F {
  return new Function("lookup", `"use strict";\nreturn (${parameters}) => {\n${body}\n};`)(lookup) as F;
}

/** Writes the value of each formula to `out`, for the variables' values that start at `values[offset]`. */
export type PointFunction = (values: Float64Array, offset: number, out: Float64Array) => void;

/** Equal code gives the same function, which keeps what the JIT has learnt about it. */
const pointFunctions = new RecentMap<(constants: Float64Array, ...rest: Parameters<PointFunction>) => void>(64);

export function compilePointFunction(
  formulas: readonly Scalar[],
  variables: readonly Variable[] = COORDINATES,
): PointFunction {
  const block = new Block();
  const emitter = new Emitter(block);
  const placement: Placement = {
    blockOf: () => block,
    read: ({ name }) => {
      const index = variables.findIndex((known) => known.name === name);
      if (index < 0) throw new Error(`The variable ${name} has no value at a point.`);
      return { array: "values", index };
    },
  };
  const rewrite = hornerRewrite();
  const stores = formulas.map((formula, k) => `out[${k}] = ${register(emitter.emit(rewrite(formula), placement))};`);
  const body = `${spell(block, ({ index }) => `values[offset + ${index}]`)}\n${stores.join("\n")}`;
  const evaluate = remember(pointFunctions, body, () => compile(["constants", "values", "offset", "out"], body));
  const [constants, tables] = [Float64Array.from(emitter.constants), tablesOf(formulas)];
  return (values, offset, out) => {
    useTables(tables);
    evaluate(constants, values, offset, out);
  };
}
