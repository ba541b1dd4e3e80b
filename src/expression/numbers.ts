import { hornerRewrite } from "./polynomial.js";
import { type Scalar, traversal, variable, withOperands } from "./scalar.js";

/** Formulas whose numbers have become variables. No user's name is like theirs. */
interface Generalised {
  readonly formulas: readonly (readonly Scalar[])[];
  readonly values: Readonly<Record<string, number>>;
}

/** The numbers that shape the code stay: 0 and ±1, exponents, and what names a table. */
export function withoutNumbers(lists: readonly (readonly Scalar[])[]): Generalised {
  const values: Record<string, number> = {};
  let count = 0;
  const generalise = traversal<Scalar>((node, visit) => {
    if (node.op === "variable") return node;
    if (node.op === "number") {
      if (node.value === 0 || Math.abs(node.value) === 1) return node;
      values[`#${count}`] = node.value;
      return variable(`#${count++}`);
    }
    const { op, operands } = node;
    const kept =
      op === "lookup" ? operands.slice(0, 2) : op === "pow" && operands[1].op === "number" ? [operands[1]] : [];
    return withOperands(node, (operand) => (kept.includes(operand) ? operand : visit(operand)));
  });
  // Horner's rule needs the numbers.
  const rewrite = hornerRewrite();
  return { formulas: lists.map((list) => list.map((formula) => generalise(rewrite(formula)))), values };
}
