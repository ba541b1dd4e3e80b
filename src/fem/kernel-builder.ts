import { Block, Emitter, type Placement, type Source } from "../expression/emit.js";
import { hornerRewrite } from "../expression/polynomial.js";
import {
  isZero,
  number,
  type Scalar,
  substitution,
  sum,
  traversal,
  type Variable,
  variable,
  ZERO,
} from "../expression/scalar.js";
import { remember } from "../support/arrays.js";
import { BARYCENTRIC } from "./element.js";
import type { Rule } from "./quadrature.js";

/** What a value changes with. A value with neither bit is computed once for the whole call. */
export const WITH_CELL = 1;
export const WITH_POINT = 2;
/** The value needs a finished quadrature sum. */
const AFTER_SUMS = 4;

export const WEIGHT: Variable = variable("weight");
export const RULE_STRIDE = 5;

/** A stretch of code with one quadrature loop in it. */
export interface Stage {
  readonly before: Block;
  readonly loop: Block;
  readonly after: Block;
}

/**
 * The code for a run of fine cells that are translates of each other, ready for JavaScript or WebAssembly. It reads the
 * arrays of a `KernelCall` by their names, and the cell's values of input k from the array `k`.
 */
export interface Program {
  readonly once: Stage;
  readonly perCell: Stage;
  /** For each cell, the register `value` is added to the cell's result number `result`. */
  readonly stores: readonly { readonly result: number; readonly value: number }[];
  readonly constants: Float64Array;
  readonly registers: number;
}

const newStage = (): Stage => ({ before: new Block(), loop: new Block(), after: new Block() });

/** Builds a kernel from formulas, and lifts every value out of the loops that it does not depend on. */
export class KernelBuilder {
  private readonly bindings = new Map<string, { changes: number; source?: Source; summand?: Scalar }>();
  private readonly atPoints?: ((node: Scalar) => Scalar)[];

  /** The bits of what a formula changes with. */
  readonly changesOf = traversal<number>((node, visit) => {
    if (node.op === "number") return 0;
    if (node.op !== "variable") return node.operands.reduce((bits, operand) => bits | visit(operand), 0);
    const binding = this.bindings.get(node.name);
    if (!binding) throw new Error(`The variable ${node.name} has no value in a kernel.`);
    return binding.changes;
  });

  /** With `unrolled`, that rule's points are written into the code in place of a loop. */
  constructor(unrolled?: Rule) {
    const pointVariables = [WEIGHT, ...BARYCENTRIC];
    for (const [k, { name }] of pointVariables.entries()) this.bind({ array: "rule", index: k }, WITH_POINT, name);
    this.atPoints = unrolled?.map(({ weight, barycentric }) => {
      const values = new Map([weight, ...barycentric].map((value, k) => [pointVariables[k].name, number(value)]));
      return substitution(({ name }) => values.get(name));
    });
  }

  /** A variable that is read from an array. */
  bind(source: Source, changes: number, name = `${source.array}.${source.index}`): Variable {
    this.bindings.set(name, { source, changes });
    return variable(name);
  }

  sumOverPoints(summand: Scalar): Scalar {
    if (isZero(summand)) return ZERO;
    if (this.atPoints) return sum(this.atPoints.map((atPoint) => atPoint(summand)));
    const name = `sum${this.bindings.size}`;
    this.bindings.set(name, { summand, changes: (this.changesOf(summand) & WITH_CELL) | AFTER_SUMS });
    return variable(name);
  }

  build(outputs: readonly { result: number; value: Scalar }[]): Program {
    const [once, perCell] = [newStage(), newStage()];
    const emitter = new Emitter(once.before);
    const stageOf = (changes: number): Stage => (changes & WITH_CELL ? perCell : once);
    const rewrite = hornerRewrite();
    const placementIn = (loop: Block): Placement => ({
      blockOf: (node) => {
        const changes = this.changesOf(node);
        if (changes & WITH_POINT) return loop;
        return changes & AFTER_SUMS ? stageOf(changes).after : stageOf(changes).before;
      },
      read: ({ name }) => {
        const { source, summand, changes } = this.bindings.get(name) ?? { changes: 0 };
        return summand ? accumulate(summand, stageOf(changes)) : (source as Source);
      },
    });
    const totals = new Map<number, number>();
    const accumulate = (summand: Scalar, { before, loop }: Stage): number => {
      const term = emitter.emit(rewrite(summand), placementIn(loop));
      return remember(totals, term, () => {
        const to = emitter.registers++;
        before.instructions.push({ to, op: "startSum" });
        loop.instructions.push({ to, op: "addToSum", term });
        return to;
      });
    };
    const placement = placementIn(perCell.loop);
    const stores = outputs
      .filter(({ value }) => !isZero(value))
      .map(({ result, value }) => ({ result, value: emitter.emit(rewrite(value), placement) }));
    return { once, perCell, stores, constants: Float64Array.from(emitter.constants), registers: emitter.registers };
  }
}
