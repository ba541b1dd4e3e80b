/** Edits from `a` to `b`, counting a swap of neighbours as one. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** A name without its case, its accents and its spacing. */
export function plainSpelling(name: string): string {
  return name.normalize("NFKD").replace(/\p{M}/gu, "").toUpperCase().toLowerCase().replace(/\s+/g, " ").trim();
}

/** A sentence, with a leading space, that proposes the known word nearest to `word`; empty if none is near. */
export function didYouMean(word: string, known: Iterable<string>): string {
  // The distance costs the product of two lengths, and the word is the user's.
  const typed = word.toLowerCase().slice(0, 64);
  let nearest = "";
  let least = Math.floor(typed.length / 2) + 1;
  for (const candidate of known) {
    const distance = editDistance(typed, candidate.toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest ? ` Did you mean "${nearest}"?` : "";
}
