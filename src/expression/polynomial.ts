import { add, multiply, number, type Scalar, traversal, type Variable, withOperands, ZERO } from "./scalar.js";

/** Coefficients, constant first, of a polynomial in at most one variable. */
interface Polynomial {
  readonly variable?: Variable;
  readonly coefficients: readonly number[];
}

/** Horner's rule takes a step for every degree, so a higher power is better left to squaring. */
const MAX_DEGREE = 16;

/** Whether it is its last term alone. In a sum, that may have cancelled. */
const isMonomial = ({ coefficients }: Polynomial): boolean => coefficients.slice(0, -1).every((c) => c === 0);

/** Products of sums are left alone: multiplying out (x − 1000)⁴ would cancel catastrophically. */
function combine(op: Scalar["op"], a: Polynomial, b: Polynomial): number[] | undefined {
  const [p, q] = [a.coefficients, b.coefficients];
  if (op === "add" || op === "subtract") {
    const sign = op === "add" ? 1 : -1;
    return Array.from({ length: Math.max(p.length, q.length) }, (_, k) => (p[k] ?? 0) + sign * (q[k] ?? 0));
  }
  if (op === "multiply" && !a.variable) return q.map((c) => p[0] * c);
  if (op === "pow" && isMonomial(a) && !b.variable && Number.isInteger(q[0]) && q[0] > 0) {
    const degree = (p.length - 1) * q[0];
    if (degree <= MAX_DEGREE) return [...new Array(degree).fill(0), p[p.length - 1] ** q[0]];
  }
  return undefined;
}

function horner({ variable, coefficients }: Polynomial): Scalar {
  return coefficients.reduceRight((tail: Scalar, c) => add(multiply(tail, variable ?? ZERO), number(c)), ZERO);
}

/** A function that rewrites sums of powers of one variable by Horner's rule, which about halves their cost. */
export function hornerRewrite(): (node: Scalar) => Scalar {
  const asPolynomial = traversal<Polynomial | undefined>((node, visit) => {
    if (node.op === "number") return { coefficients: [node.value] };
    if (node.op === "variable") return { variable: node, coefficients: [0, 1] };
    if (node.operands.length !== 2) return undefined;
    const a = visit(node.operands[0]);
    const b = a && visit(node.operands[1]);
    if (!a || !b || (a.variable && b.variable && a.variable.name !== b.variable.name)) return undefined;
    const coefficients = combine(node.op, a, b);
    return coefficients && { variable: a.variable ?? b.variable, coefficients };
  });
  return traversal<Scalar>((node, visit) => {
    if (node.op === "number" || node.op === "variable") return node;
    const polynomial = asPolynomial(node);
    if (polynomial) return horner(polynomial);
    return withOperands(node, visit);
  });
}
