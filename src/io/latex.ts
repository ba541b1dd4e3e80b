const TEXT_SYMBOLS: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
};

export function latexText(text: string): string {
  return text.replace(/[\\^~&%$#_{}]/g, (symbol) => TEXT_SYMBOLS[symbol] ?? `\\${symbol}`);
}

function byLetter(letters: string, sources: string): [string, string][] {
  return sources.split(" ").map((source, k) => [letters[k], source]);
}

/** The letters that LaTeX sets in formulas without a package. Some Greek ones look Latin, and have no command. */
const MATH_LETTERS = new Map([
  ...byLetter(
    "αβγδεζηθικλμνξπρςστυφχψωϵϑϕϖϱΓΔΘΛΞΠΣΥΦΨΩℓℏ",
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma tau upsilon " +
      "varphi chi psi omega epsilon vartheta phi varpi varrho Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi " +
      "Omega ell hbar",
  ).map(([letter, command]): [string, string] => [letter, `{\\${command}}`]),
  ...byLetter("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "A B E Z H I K M N O P T X o"),
  ...byLetter("ßæÆœŒøØłŁı", "ss ae AE oe OE o O l L i").map(([letter, command]): [string, string] => [
    letter,
    `\\textit{\\${command}}`,
  ]),
  ["_", "\\_"],
]);

const MATH_ACCENTS = new Map(
  byLetter(
    "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030c",
    "grave acute hat tilde bar breve dot ddot mathring check",
  ),
);

/** A letter that needs a package, such as a Cyrillic one, is shown by its code point. */
function mathLetter(letter: string): string {
  const plain = (one: string): string | undefined => (/^[a-z\d]$/i.test(one) ? one : MATH_LETTERS.get(one));
  const [base, ...marks] = letter.normalize("NFKD");
  const accented = marks.reduce(
    (inner, mark) => (inner && MATH_ACCENTS.has(mark) ? `\\${MATH_ACCENTS.get(mark)}{${inner}}` : undefined),
    plain(base),
  );
  const code = letter.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
  return plain(letter) ?? accented ?? `\\mbox{[U+${code}]}`;
}

/** A name as one symbol of a formula, in ASCII. What follows its first inner underscore is a subscript. */
export function latexSymbol(name: string): string {
  const [, stem = name, subscript] = /^([^_]+)_(.+)$/.exec(name) ?? [];
  const spelt = (part: string): string => [...part].map(mathLetter).join("");
  if (!subscript) return `{${spelt(stem)}}`;
  // TeX unwraps a group that holds one accented letter, and would then refuse a second subscript.
  return `{${spelt(stem)}_{${spelt(subscript)}}{}}`;
}
