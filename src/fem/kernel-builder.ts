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
import { LANES } from "../linalg/lanes.js";

import type { Lattice } from "../mesh/lattice.js";
import { remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { BARYCENTRIC } from "./element.js";
import type { MacroElement } from "./macro-element.js";
import type { Rule } from "./quadrature.js";

/**
 * Adds the integrals over the fine cells from `first` up to `last`, which are translates of each other, to one lane of
 * `out`. For each quadrature point, `rule` holds its weight and four barycentric coordinates.
 * `samples` holds the jets of foreign fields, for each of those cells and points.
 */
export type Kernel = (rule: Float64Array, first: number, last: number, lane: number, samples?: Float64Array) => void;

type KernelOfConstants = (constants: Float64Array, ...rest: Parameters<Kernel>) => void;

let closuresMade = 0;

/** The arrays that kernels read and write. Kernels close over them: the JIT indexes a constant array twice as fast. */
export class KernelBuffers {
  readonly origin: Float64Array;
  readonly offsets: Float64Array;
  readonly inputValues: readonly Float64Array[];
  readonly out: Float64Array;
  private readonly arrays: Record<string, Float64Array | Int32Array>;
  /** Equal code gives the same function, which keeps what the JIT has learnt about it. */
  private readonly functions = new RecentMap<KernelOfConstants>(128);

  constructor(
    geometry: Float64Array,
    lattice: Lattice,
    readonly inputs: readonly MacroElement[],
    targets: Int32Array,
    size: number,
  ) {
    this.origin = new Float64Array(lattice.dimension);
    this.offsets = new Float64Array(lattice.pointCount * lattice.dimension);
    this.inputValues = inputs.map((macro) => new Float64Array(macro.size));
    this.out = new Float64Array(LANES * size);
    this.arrays = {
      geometry,
      origin: this.origin,
      offsets: this.offsets,
      corners: lattice.cells,
      targets,
      out: this.out,
    };
    inputs.forEach(({ cellUnknowns }, k) => {
      this.arrays[`values${k}`] = this.inputValues[k];
      this.arrays[`unknowns${k}`] = cellUnknowns;
    });
  }

  compile(body: string): KernelOfConstants {
    return remember(this.functions, body, () => {
      // V8 specialises a closure only if it is the sole one of its source, hence the number.
      const source = `const { ${Object.keys(this.arrays)} } = arrays;
        return function kernel${closuresMade++}(constants, rule, first, last, lane, samples) {\n${body}\n};`;
      return compile<(arrays: object) => KernelOfConstants>(["arrays"], source)(this.arrays);
    });
  }
}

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
    private readonly buffers: KernelBuffers,
    unrolled?: Rule,
  ) {
    const pointVariables = [WEIGHT, ...BARYCENTRIC];
    for (const [k, { name }] of pointVariables.entries()) this.bind(name, `rule[point + ${k}]`, WITH_POINT);
    this.atPoints = unrolled?.map(({ weight, barycentric }) => {
      const values = new Map([weight, ...barycentric].map((value, k) => [pointVariables[k].name, number(value)]));
      return substitution(({ name }) => values.get(name));
    });
  }

  /** A variable that is read by `code`, which may use `cell` and the arrays of `KernelBuffers`. */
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
      .map(
        ({ position, value }) => `out[${LANES} * ${position} + lane] += ${emitter.emit(rewrite(value), placement)};`,
      );

    const spell = ({ before, loop, after }: Stage): string =>
      `${before}\n${loop.lines.length > 0 ? `for (let point = 0; point < rule.length; point += ${RULE_STRIDE}) {\n${loop}\n}\n` : ""}${after}`;
    const body = [spell(once), "for (let cell = first; cell < last; cell++) {", spell(perCell), ...stores, "}"];
    const kernel = this.buffers.compile(body.join("\n"));
    return kernel.bind(undefined, Float64Array.from(emitter.constants));
  }
}
