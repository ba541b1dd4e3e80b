import { InputError } from "../support/errors.js";
import { formulaError, type Token, tokenize } from "./tokens.js";

/** A formula as written. `at` is the offset in the text, for messages. */
export type Syntax = { readonly at: number } & (
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "sum"; readonly terms: readonly Syntax[] }
  | { readonly kind: "list"; readonly items: readonly Syntax[] }
  | { readonly kind: "operator"; readonly operator: string; readonly operands: readonly Syntax[] }
  | { readonly kind: "call"; readonly name: string; readonly operands: readonly Syntax[] }
);

const MAX_FORMULA_LENGTH = 100_000;
const MAX_FORMULA_DEPTH = 200;

const SUM = 4;
const UNARY = 6;
const PRECEDENCE = new Map(
  Object.entries({
    "||": 1,
    "&&": 2,
    "<": 3,
    "<=": 3,
    ">": 3,
    ">=": 3,
    "==": 3,
    "!=": 3,
    "+": SUM,
    "-": SUM,
    "*": 5,
    "/": 5,
    "^": 7,
  }),
);

/** Precedence climbing. `depth` bounds the height of the tree, and so the recursion of everything that walks it. */
class Parser {
  private readonly tokens: Token[];
  private position = 0;

  constructor(private readonly text: string) {
    this.tokens = tokenize(text);
  }

  parse(): Syntax {
    const tree = this.expression(1, 0);
    this.expect("", "an operator");
    return tree;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private accept(text: string): boolean {
    const found = this.next.text === text;
    if (found) this.position++;
    return found;
  }

  private expect(text: string, wanted = `"${text}"`): void {
    if (this.accept(text)) return;
    const startsOperand = this.next.kind === "name" || this.next.kind === "number" || this.next.text === "(";
    const inNumber = this.next.text === "," && this.tokens[this.position + 1].kind === "number";
    throw this.unexpected(
      wanted,
      startsOperand ? "; a product needs a *" : inNumber ? "; write decimals with a point" : "",
    );
  }

  private unexpected(wanted: string, hint = ""): InputError {
    const found = this.next.kind === "end" ? "the end of the formula" : `"${this.next.text}"`;
    return formulaError(this.text, this.next.at, `expected ${wanted} but found ${found}${hint}`);
  }

  private deeper(depth: number): number {
    if (depth < MAX_FORMULA_DEPTH) return depth + 1;
    throw formulaError(this.text, this.next.at, `the formula nests deeper than ${MAX_FORMULA_DEPTH} levels`);
  }

  private expression(weakest: number, outerDepth: number): Syntax {
    let depth = this.deeper(outerDepth);
    let left = this.operand(depth);
    let compared = false;
    for (;;) {
      const { text: operator, at } = this.next;
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < weakest) return left;
      depth = this.deeper(depth);
      if (precedence === SUM) {
        left = this.sum(left, depth);
        continue;
      }
      if (precedence === PRECEDENCE.get("<")) {
        if (compared) throw formulaError(this.text, at, "comparisons do not chain; write a < x && x < b");
        compared = true;
      }
      this.position++;
      const right = this.expression(operator === "^" ? precedence : precedence + 1, depth);
      left = { kind: "operator", operator, operands: [left, right], at };
    }
  }

  /** One flat node, so that a long series is not a deep tree. */
  private sum(first: Syntax, depth: number): Syntax {
    const terms = [first];
    const { at } = this.next;
    while (PRECEDENCE.get(this.next.text) === SUM) {
      const sign = this.tokens[this.position++];
      const term = this.expression(SUM + 1, depth);
      terms.push(sign.text === "+" ? term : { kind: "operator", operator: "-", operands: [term], at: sign.at });
    }
    return { kind: "sum", terms, at };
  }

  private operand(outerDepth: number): Syntax {
    const { text: operator, at } = this.next;
    if (this.accept("+")) return this.expression(UNARY, outerDepth);
    if (this.accept("-") || this.accept("!")) {
      return { kind: "operator", operator, operands: [this.expression(UNARY, outerDepth)], at };
    }
    let operand = this.atom(outerDepth);
    for (let depth = outerDepth; ; depth = this.deeper(depth)) {
      const { kind, text, at } = this.next;
      if (kind === "superscript" && this.accept(text)) {
        const value = Number(text.slice(1));
        operand = { kind: "operator", operator: "^", operands: [operand, { kind: "number", value, at }], at };
      } else if (this.accept("[")) {
        operand = { kind: "operator", operator: "[]", operands: [operand, ...this.items("]", depth)], at };
      } else {
        return operand;
      }
    }
  }

  private atom(depth: number): Syntax {
    const { kind, text, at } = this.next;
    if (kind === "number" && this.accept(text)) return { kind, value: Number(text), at };
    if (kind === "name" && this.accept(text)) {
      return this.accept("(")
        ? { kind: "call", name: text, operands: this.items(")", depth), at }
        : { kind, name: text, at };
    }
    if (this.accept("[")) return { kind: "list", items: this.items("]", depth), at };
    if (!this.accept("(")) throw this.unexpected("a number, a name or a bracket");
    const inner = this.expression(1, depth);
    this.expect(")");
    return inner;
  }

  private items(closing: string, depth: number): Syntax[] {
    const items = [this.expression(1, depth)];
    while (this.accept(",")) items.push(this.expression(1, depth));
    this.expect(closing);
    return items;
  }
}

export function parse(text: string): Syntax {
  if (text.length > MAX_FORMULA_LENGTH) {
    throw new InputError(`the formula has ${text.length} characters; the limit is ${MAX_FORMULA_LENGTH}`);
  }
  return new Parser(text).parse();
}
