import { derivation } from "../expression/calculus.js";
import { hornerRewrite } from "../expression/polynomial.js";
import {
  add,
  apply,
  CELL_SIZE,
  CIRCUMFERENCE,
  COORDINATES,
  type Jet,
  jetVariable,
  multiply,
  NORMAL,
  type Scalar,
  select,
  substitution,
  sum,
  traversal,
  type Variable,
  withOperands,
  ZERO,
} from "../expression/scalar.js";
import { range, remember } from "../support/arrays.js";
import { CellGeometry } from "./cell-geometry.js";
import { BARYCENTRIC, type Element } from "./element.js";
import { KernelBuilder, type Program, WEIGHT, WITH_CELL, WITH_POINT } from "./kernel-builder.js";
import type { MacroElement } from "./macro-element.js";
import type { Rule } from "./quadrature.js";

/** What a kernel is compiled for. `rule` is given for a cell integral, whose calls all use it; that allows unrolling. */
export interface KernelContext {
  readonly macro: MacroElement;
  readonly inputs: readonly MacroElement[];
  readonly rule?: Rule;
  /** The jets that the kernel reads from its samples. */
  readonly sampled: readonly Jet[];
  /** The variables whose values are given anew with each call. */
  readonly parameters: readonly string[];
  readonly isFacet: boolean;
  readonly isAxisymmetric: boolean;
  /** Each of these two adds an input after the fields: the fine vertices, and a mark on the fine cells that count. */
  readonly isBent: boolean;
  readonly isMasked: boolean;
}

/** coefficient · test · trial, where the last two are shape functions or their derivatives. */
interface Product {
  readonly coefficient: Scalar;
  readonly test: Scalar;
  readonly trial: Scalar;
}

/** Σ coefficient · shape. */
interface Expansion {
  readonly shapes: readonly Scalar[];
  readonly coefficients: readonly Scalar[];
  /** Set if it is of several fields. */
  readonly isSum?: boolean;
}

/** Beyond about this many operations, an unrolled kernel costs the JIT more than it saves. */
const MAX_UNROLLED_OPERATIONS = 1500;

/** These are spelt out in a kernel, as series of about so many operations. */
const ELEMENTARY = ["sin", "cos", "exp", "log"];
const OPERATIONS_IN_ELEMENTARY = 40;

export function operationCount(formulas: readonly Scalar[]): number {
  let count = 0;
  const visit = traversal<void>((node, visit) => {
    if (node.op === "number" || node.op === "variable") return;
    count += ELEMENTARY.includes(node.op) ? OPERATIONS_IN_ELEMENTARY : 1;
    for (const operand of node.operands) visit(operand);
  });
  for (const formula of formulas) visit(formula);
  return count;
}

const cornerOf = (name: string): number => BARYCENTRIC.findIndex((lambda) => lambda.name === name);

/** Writes integrals over one fine cell in terms of its geometry, its shape functions and the inputs' coefficients. */
export class CellIntegrals {
  readonly builder: KernelBuilder;
  private readonly shapesOfJet = new Map<string, Scalar[]>();
  private readonly rewrite = hornerRewrite();
  readonly geometry: CellGeometry;
  private readonly weight: Scalar;

  constructor(
    private readonly context: KernelContext,
    operationsPerPoint: number,
  ) {
    const { macro, sampled, isFacet, isBent, inputs } = context;
    const rule = sampled.length > 0 ? undefined : context.rule;
    this.builder = new KernelBuilder(
      rule && rule.length * operationsPerPoint <= MAX_UNROLLED_OPERATIONS ? rule : undefined,
    );
    this.geometry = new CellGeometry(this.builder, macro.spec.dimension, isFacet, isBent ? inputs.length : undefined);
    const flat = multiply(WEIGHT, this.geometry.measure);
    this.weight = context.isAxisymmetric ? multiply(flat, this.onCell(CIRCUMFERENCE)) : flat;
  }

  /** The program that adds each value to its result. */
  build(outputs: readonly { result: number; value: Scalar }[]): Program {
    const { isMasked, isBent, inputs } = this.context;
    if (!isMasked) return this.builder.build(outputs);
    const counts = this.builder.bind({ array: `${inputs.length + Number(isBent)}`, index: 0 }, WITH_CELL);
    return this.builder.build(outputs.map(({ result, value }) => ({ result, value: select(counts, value, ZERO) })));
  }

  /** The shape functions of an element, differentiated and placed as the jet says. */
  shapes(element: Element, { derivative, atCentroid }: Jet): Scalar[] {
    return remember(this.shapesOfJet, `${element.nodes} ${derivative} ${atCentroid}`, () => {
      const steps = derivative.map((axis) =>
        derivation(({ name }) => {
          const corner = cornerOf(name);
          return corner < 0 ? ZERO : this.geometry.gradients[corner][axis];
        }),
      );
      if (atCentroid) steps.push(substitution(({ name }) => this.geometry.centre[cornerOf(name)]));
      return element.shapes.map((shape) => steps.reduce((result, step) => step(result), shape));
    });
  }

  /** The shape functions of a field that is an input, and its coefficient at each. */
  private expansionOf(jet: Jet): Expansion | undefined {
    for (const [k, macro] of this.context.inputs.entries()) {
      const component = macro.componentOf(jet.field, jet.component);
      if (!component) continue;
      const shapes = this.shapes(component.refined.element, jet);
      const coefficientAt = (node: number): Scalar =>
        this.builder.bind({ array: `${k}`, index: component.localOffset + node }, WITH_CELL);
      return { shapes, coefficients: range(shapes.length).map(coefficientAt) };
    }
    return undefined;
  }

  private slotOf(jet: Jet): number {
    return this.context.sampled.findIndex((other) => jetVariable(other).name === jetVariable(jet).name);
  }

  /** Fields with the same shapes, such as the states of a time step, are combined at the nodes and not at every point. */
  private readonly expansion = traversal<Expansion | undefined>((node, visit) => {
    if (node.op === "number") return undefined;
    if (node.op === "variable") return node.jet && this.slotOf(node.jet) < 0 ? this.expansionOf(node.jet) : undefined;
    const { op, operands } = node;
    if (op !== "add" && op !== "subtract" && op !== "multiply") return undefined;
    const [a, b] = operands.map((operand) => visit(operand));
    if (op !== "multiply") {
      if (!a || a.shapes !== b?.shapes) return undefined;
      const coefficients = a.coefficients.map((own, k) => apply(op, own, b.coefficients[k]));
      return { shapes: a.shapes, coefficients, isSum: true };
    }
    const [field, factor] = a ? [a, operands[1]] : [b, operands[0]];
    if (!field || factor.op !== "variable" || !this.context.parameters.includes(factor.name)) return undefined;
    return { ...field, coefficients: field.coefficients.map((own) => multiply(this.variableOnCell(factor), own)) };
  });

  private readonly onCell = traversal<Scalar>((node, visit) => {
    if (node.op === "number") return node;
    const own = this.expansion(node);
    if (own && (own.isSum || node.op === "variable"))
      return sum(own.shapes.map((shape, k) => multiply(own.coefficients[k], shape)));
    if (node.op === "variable") return this.variableOnCell(node);
    return withOperands(node, visit);
  });

  private variableOnCell(variable: Variable): Scalar {
    const { name, jet } = variable;
    if (jet && this.slotOf(jet) < 0) throw new Error(`The form needs the field ${jet.field}, which was not given.`);
    if (jet) return this.builder.bind({ array: "samples", index: this.slotOf(jet) }, WITH_CELL | WITH_POINT);
    if (name === CELL_SIZE.name) return this.geometry.size;
    const indexAmong = (variables: readonly Variable[]): number => variables.findIndex((one) => one.name === name);
    if (indexAmong(COORDINATES) >= 0) return this.geometry.position[indexAmong(COORDINATES)];
    if (indexAmong(NORMAL) >= 0) return this.geometry.normal?.[indexAmong(NORMAL)] ?? ZERO;
    const index = this.context.parameters.indexOf(name);
    return index < 0 ? variable : this.builder.bind({ array: "parameters", index }, 0);
  }

  /** A formula at the current quadrature point. */
  atPoint(formula: Scalar): Scalar {
    return this.onCell(this.rewrite(formula));
  }

  /** A formula at the current quadrature point, times the point's weight. Equal formulas give the same node. */
  readonly weighted = traversal<Scalar>((formula) => multiply(this.onCell(this.rewrite(formula)), this.weight));

  /** The integral of a sum of products. Factors that are constant on the cell stay outside the quadrature sums. */
  integrate(products: readonly Product[]): Scalar {
    const { builder } = this;
    const varies = (factor: Scalar): boolean => (builder.changesOf(factor) & WITH_POINT) !== 0;
    const perCell = (term: Scalar): boolean => (builder.changesOf(term) & WITH_CELL) !== 0;
    const outsideFactors = new Map<Scalar, Scalar[]>();
    const whollyInside: Product[] = [];
    const terms: Scalar[] = [];
    for (const product of products) {
      const { coefficient, test, trial } = product;
      if (varies(test) && varies(trial)) whollyInside.push(product);
      else if (varies(test)) terms.push(multiply(builder.sumOverPoints(multiply(coefficient, test)), trial));
      else if (varies(trial)) terms.push(multiply(builder.sumOverPoints(multiply(coefficient, trial)), test));
      else remember(outsideFactors, coefficient, () => []).push(multiply(test, trial));
    }
    for (const [coefficient, factors] of outsideFactors)
      terms.push(multiply(builder.sumOverPoints(coefficient), sum(factors)));
    for (const changing of [false, true]) {
      const byTest = new Map<Scalar, Scalar[]>();
      for (const { coefficient, test, trial } of whollyInside) {
        if (perCell(coefficient) === changing) remember(byTest, test, () => []).push(multiply(coefficient, trial));
      }
      terms.push(builder.sumOverPoints(sum([...byTest].map(([test, parts]) => multiply(test, sum(parts))))));
    }
    // Terms that all cells share are added up first, and so only once.
    return add(sum(terms.filter((term) => !perCell(term))), sum(terms.filter(perCell)));
  }

  /** One entry of an element vector. Unlike a matrix entry, it keeps one quadrature sum for all varying factors. */
  integrateTested(products: readonly Omit<Product, "trial">[]): Scalar {
    const varies = ({ test }: Omit<Product, "trial">): boolean => (this.builder.changesOf(test) & WITH_POINT) !== 0;
    const inside = products.filter(varies).map(({ coefficient, test }) => multiply(coefficient, test));
    const outside = products
      .filter((product) => !varies(product))
      .map(({ coefficient, test }) => multiply(this.builder.sumOverPoints(coefficient), test));
    return sum([this.builder.sumOverPoints(sum(inside)), ...outside]);
  }
}
