import { InputError } from "../support/errors.js";

/** An error that quotes the formula and points at offset `at`. */
export function formulaError(text: string, at: number, cause: string): InputError {
  const from = Math.max(0, at - 50);
  const excerpt = text.slice(from, at + 30).replace(/\s/g, " ");
  return new InputError(`${cause} (character ${at + 1})\n    ${excerpt}\n    ${" ".repeat(at - from)}^`);
}

export interface Token {
  readonly kind: "number" | "name" | "superscript" | "sign" | "end";
  /** In plain spelling. A superscript reads like "^-3". */
  readonly text: string;
  readonly at: number;
}

const PATTERNS = {
  space: /[\s\u200b\u2060]+/u,
  number: /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−–‐‑]?\d+)?/u,
  pi: /[π𝜋]/u,
  name: /[\p{L}_](?:(?![π𝜋])[\p{L}\d_])*/u,
  superscript: /[⁻⁺]?[⁰¹²³⁴-⁹]+/u,
  sign: /\*\*|[<>=!]=|&&|\|\||[-+*/^()[\],<>!−–‐‑×·⋅∗÷∕≤≥≠]/u,
};

const TOKEN = new RegExp(
  Object.entries(PATTERNS)
    .map(([kind, { source }]) => `(?<${kind}>${source})`)
    .join("|"),
  "uy",
);

/** Spellings from other languages and from typeset papers. */
const SYNONYMS = new Map(
  Object.entries({
    "**": "^",
    "×": "*",
    "·": "*",
    "⋅": "*",
    "∗": "*",
    "÷": "/",
    "∕": "/",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
  }),
);
const DASHES = /[−–‐‑]/;

function tokenOf({ 0: text, index: at, groups = {} }: RegExpExecArray): Token {
  if (groups.pi) return { kind: "name", text: "pi", at };
  if (groups.superscript) return { kind: "superscript", text: `^${text.normalize("NFKC").replace(DASHES, "-")}`, at };
  const kind = groups.number ? "number" : groups.name ? "name" : "sign";
  return { kind, text: SYNONYMS.get(text) ?? text.replace(DASHES, "-"), at };
}

/** Whether the last token is a divisor or an exponent, after which a product without a sign can be read in two ways. */
function endsInDivisorOrExponent(tokens: readonly Token[]): boolean {
  let before = tokens.length - 2;
  while (["-", "+"].includes(tokens[before]?.text)) before--;
  return ["/", "^"].includes(tokens[before]?.text);
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let followsPi = false;
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text);
    if (!match?.groups) throw formulaError(text, at, `unexpected character "${[...text.slice(at, at + 2)][0]}"`);
    if (match.groups.space) continue;
    const token = tokenOf(match);
    const isPi = match.groups.pi !== undefined;
    // Papers write 2πx and π(x + 1).
    const followsFactor = tokens.at(-1)?.kind === "number" || tokens.at(-1)?.kind === "name";
    if ((isPi && followsFactor) || (followsPi && (token.kind === "name" || token.text === "("))) {
      if (endsInDivisorOrExponent(tokens))
        throw formulaError(text, at, "after / or ^, a product with π is ambiguous; add brackets, as in 1/(2π)");
      tokens.push({ kind: "sign", text: "*", at });
    }
    tokens.push(token);
    followsPi = isPi;
  }
  tokens.push({ kind: "end", text: "", at: text.length });
  return tokens;
}
