import { partial } from "../expression/calculus.js";
import { readFormula, type Scope } from "../expression/formula.js";
import { parse } from "../expression/parse.js";
import { isZero, jetsOf, type Scalar } from "../expression/scalar.js";
import { describeShape } from "../expression/tensor.js";
import { formulaError, tokenize } from "../expression/tokens.js";
import { equationsOf } from "../fem/equations.js";
import { atKey } from "../support/errors.js";

/** Why a formula is not linear in the test functions, if it is not. Assembly would drop the offending terms. */
function flawOf(form: Scalar): string | undefined {
  if (jetsOf(form, "test").some((test) => jetsOf(partial(form, test), "test").length > 0))
    return "is not linear in the test functions";
  return isZero(equationsOf(form, [])) ? undefined : "has a part without a test function";
}

/** Where each term of the outermost sum starts: after a sign that follows an operand, outside all brackets. */
function termStarts(text: string): number[] {
  const starts = [0];
  let depth = 0;
  const tokens = tokenize(text);
  tokens.forEach(({ text: sign }, k) => {
    depth += Number("([".includes(sign || " ")) - Number(")]".includes(sign || " "));
    const followsOperand = k > 0 && (tokens[k - 1].kind !== "sign" || ")]".includes(tokens[k - 1].text));
    if (depth === 0 && followsOperand && (sign === "+" || sign === "-")) starts.push(tokens[k + 1].at);
  });
  return starts;
}

/** Reads the integrand of a weak form: a scalar that is linear in the test functions. */
export function readWeakForm(text: string, scope: Scope, key: string): Scalar {
  return atKey(key, () => {
    const { shape, entries } = readFormula(text, scope);
    if (shape.length > 0)
      throw formulaError(
        text,
        parse(text).at,
        `a weak form is a scalar, but this is ${describeShape(shape)}; use dot or inner`,
      );
    if (!flawOf(entries[0])) return entries[0];
    // The first sum of terms that is flawed ends with the culprit.
    const starts = termStarts(text);
    const upTo = (k: number): string => text.slice(0, starts[k + 1]).replace(/[-+−–‐‑]\s*$/, "");
    const flaws = starts.map((_, k) => flawOf(readFormula(upTo(k), scope).entries[0]));
    const culprit = flaws.findIndex(Boolean);
    throw formulaError(text, starts[culprit], `this term ${flaws[culprit]}`);
  });
}
