import { Block, compile, Emitter, type Placement } from "../expression/emit.js";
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
import { BARYCENTRIC } from "./element.js";
import type { Rule } from "./quadrature.js";

/** What a kernel reads and writes. The assembler fills one such record and reuses it for every call. */
export interface KernelData {
  /** The `Simplex.data` that all cells of the call share. */
  readonly geometry: Float64Array;
  /** For each quadrature point its weight and four barycentric coordinates. */
  rule: Float64Array;
  readonly origin: Float64Array;
  readonly offsets: Float64Array;
  readonly corners: Int32Array;
  readonly inputValues: readonly Float64Array[];
  readonly inputUnknowns: readonly Int32Array[];
  readonly targets: Int32Array;
  readonly out: Float64Array;
}

/** Adds the integrals over the fine cells from `first` up to `last`, which are translates of each other, to `out`. */
export type Kernel = (first: number, last: number, data: KernelData) => void;

/** What a value changes with. A value with neither bit is computed once for the whole call. */
export const WITH_CELL = 1;
export const WITH_POINT = 2;
/** The value needs a finished quadrature sum. */
const AFTER_SUMS = 4;

export const WEIGHT: Variable = variable("weight");
export const RULE_STRIDE = 5;

/** A stretch of code with one quadrature loop in it. */
interface Stage {
  readonly before: Block;
  readonly loop: Block;
  readonly after: Block;
}

const newStage = (): Stage => ({ before: new Block(), loop: new Block(), after: new Block() });

/** Builds a kernel from formulas, and lifts every value out of the loops that it does not depend on. */
export class KernelBuilder {
  private readonly bindings = new Map<string, { changes: number; code?: string; summand?: Scalar }>();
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
  constructor(
    private readonly inputCount: number,
    unrolled?: Rule,
  ) {
    const pointVariables = [WEIGHT, ...BARYCENTRIC];
    for (const [k, { name }] of pointVariables.entries()) this.bind(name, `rule[point + ${k}]`, WITH_POINT);
    this.atPoints = unrolled?.map(({ weight, barycentric }) => {
      const values = new Map([weight, ...barycentric].map((value, k) => [pointVariables[k].name, number(value)]));
      return substitution(({ name }) => values.get(name));
    });
  }

  /** A variable that is read by `code`, which may use `cell` and the members of `KernelData`. */
  bind(name: string, code: string, changes: number): Variable {
    this.bindings.set(name, { code, changes });
    return variable(name);
  }

  sumOverPoints(summand: Scalar): Scalar {
    if (isZero(summand)) return ZERO;
    if (this.atPoints) return sum(this.atPoints.map((atPoint) => atPoint(summand)));
    const name = `sum${this.bindings.size}`;
    this.bindings.set(name, { summand, changes: (this.changesOf(summand) & WITH_CELL) | AFTER_SUMS });
    return variable(name);
  }

  /** Compiles a kernel that, for each cell, adds each value to `out` at the position that its code gives. */
  build(outputs: readonly { position: string; value: Scalar }[]): Kernel {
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
        const { code, summand, changes } = this.bindings.get(name) ?? { changes: 0 };
        return summand ? accumulate(summand, stageOf(changes)) : (code as string);
      },
    });
    const totals = new Map<string, string>();
    const accumulate = (summand: Scalar, { before, loop }: Stage): string => {
      const term = emitter.emit(rewrite(summand), placementIn(loop));
      if (!totals.has(term)) {
        totals.set(term, emitter.freshName());
        before.lines.push(`let ${totals.get(term)} = 0;`);
        loop.lines.push(`${totals.get(term)} += ${term};`);
      }
      return totals.get(term) as string;
    };
    const placement = placementIn(perCell.loop);
    const stores = outputs
      .filter(({ value }) => !isZero(value))
      .map(({ position, value }) => `out[${position}] += ${emitter.emit(rewrite(value), placement)};`);

    const spell = ({ before, loop, after }: Stage): string =>
      `${before}\n${loop.lines.length > 0 ? `for (let point = 0; point < rule.length; point += ${RULE_STRIDE}) {\n${loop}\n}\n` : ""}${after}`;
    const inputs = Array.from(
      { length: this.inputCount },
      (_, k) => `const values${k} = data.inputValues[${k}], unknowns${k} = data.inputUnknowns[${k}];`,
    );
    const kernel = compile<(constants: Float64Array, ...rest: Parameters<Kernel>) => void>(
      ["constants", "first", "last", "data"],
      [
        "const { geometry, rule, origin, offsets, corners, targets, out } = data;",
        ...inputs,
        spell(once),
        "for (let cell = first; cell < last; cell++) {",
        spell(perCell),
        ...stores,
        "}",
      ].join("\n"),
    );
    return kernel.bind(undefined, Float64Array.from(emitter.constants));
  }
}
