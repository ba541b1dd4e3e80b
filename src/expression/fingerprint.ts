import { digest } from "../support/digest.js";
import { type Scalar, traversal } from "./scalar.js";

/** Equal for formulas that have the same graph, and share the same nodes: those compile to the very same code. */
export function fingerprint(formulas: readonly Scalar[]): string {
  const nodes: string[] = [];
  const numberOf = traversal<number>((node, visit) => {
    if (node.op === "number") return nodes.push(Object.is(node.value, -0) ? "-0" : `${node.value}`);
    return nodes.push(
      node.op === "variable"
        ? JSON.stringify(node.name)
        : `${node.op}(${node.operands.map((operand) => visit(operand))})`,
    );
  });
  const roots = formulas.map((formula) => numberOf(formula));
  return digest(`${roots};${nodes.join(";")}`);
}
