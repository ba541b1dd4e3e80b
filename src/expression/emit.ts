import { remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { OPERATIONS } from "./operations.js";
import { hornerRewrite } from "./polynomial.js";
import { COORDINATES, type Scalar, type Variable } from "./scalar.js";

/** Straight-line code in which each distinct expression is computed once. */
export class Block {
  readonly lines: string[] = [];
  readonly nameOfNode = new Map<Scalar, string>();
  readonly nameOfCode = new Map<string, string>();

  toString(): string {
    return this.lines.join("\n");
  }
}

/** Where the nodes of a graph are computed, and how its variables are read. */
export interface Placement {
  blockOf(node: Scalar): Block;
  read(variable: Variable): string;
}

const MAX_UNROLLED_POWER = 16;

/**
 * Turns formulas into JavaScript. The code holds only this file's tokens and its caller's: no text of the user's.
 * Numbers are read from the array `constants`, so formulas that differ only in them share one optimised function.
 */
export class Emitter {
  readonly constants: number[] = [];
  private readonly nameOfConstant = new Map<number, string>();
  private names = 0;

  constructor(private readonly preamble: Block) {}

  freshName(): string {
    return `t${this.names++}`;
  }

  /** Appends the code that `node` needs, and returns the name that then holds its value. */
  emit(node: Scalar, placement: Placement): string {
    if (node.op === "number") return this.constant(node.value);
    const block = placement.blockOf(node);
    return remember(block.nameOfNode, node, () => {
      if (node.op === "variable") return this.define(block, placement.read(node));
      const [first, second] = node.operands;
      if (
        node.op === "pow" &&
        second.op === "number" &&
        Number.isInteger(second.value) &&
        Math.abs(second.value) <= MAX_UNROLLED_POWER
      ) {
        return this.power(block, this.emit(first, placement), second.value);
      }
      const operands = node.operands.map((operand) => this.emit(operand, placement));
      if (node.op === "add" || node.op === "multiply") operands.sort();
      const code: (...operands: string[]) => string = OPERATIONS[node.op].code;
      return this.define(block, code(...operands));
    });
  }

  private define(block: Block, code: string): string {
    return remember(block.nameOfCode, code, () => {
      const name = this.freshName();
      block.lines.push(`const ${name} = ${code};`);
      return name;
    });
  }

  private constant(value: number): string {
    if (value === 0 || Math.abs(value) === 1) return `(${value})`;
    return remember(this.nameOfConstant, value, () =>
      this.define(this.preamble, `constants[${this.constants.push(value) - 1}]`),
    );
  }

  private power(block: Block, base: string, exponent: number): string {
    if (exponent < 0) return this.define(block, `1 / ${this.power(block, base, -exponent)}`);
    if (exponent <= 1) return exponent === 1 ? base : "(1)";
    const half = exponent >> 1;
    return this.define(block, `${this.power(block, base, half)} * ${this.power(block, base, exponent - half)}`);
  }
}

/** Compiles emitted code. */
export function compile<F>(parameters: readonly string[], body: string): F {
  return new Function(...parameters, `"use strict";\n${body}`) as F;
}

/** Equal code gives the same function, which keeps what the JIT has learnt about it. */
const pointFunctions = new RecentMap<(constants: Float64Array, ...rest: Parameters<PointFunction>) => void>(64);

/** Writes the value of each formula to `out`, for the variables' values that start at `values[offset]`. */
export type PointFunction = (values: Float64Array, offset: number, out: Float64Array) => void;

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
      return `values[offset + ${index}]`;
    },
  };
  const rewrite = hornerRewrite();
  const stores = formulas.map((formula, k) => `out[${k}] = ${emitter.emit(rewrite(formula), placement)};`);
  const body = `${block}\n${stores.join("\n")}`;
  const evaluate = remember(pointFunctions, body, () => compile(["constants", "values", "offset", "out"], body));
  const constants = Float64Array.from(emitter.constants);
  return (values, offset, out) => evaluate(constants, values, offset, out);
}
