/** What a terminal would obey and not show: controls other than the newline, and marks that reorder a line. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Text that may come from a file, with such characters spelt out. They are spelt as JSON does, so JSON stays valid. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
