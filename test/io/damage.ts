import { InputError } from "../../src/support/errors.js";
import { fc } from "../helpers.js";

const WORDS = [
  "",
  " ",
  "\n",
  "-1",
  "0",
  "4",
  "9",
  "1e308",
  "NaN",
  "4294967297",
  "99999999999999999999",
  "$Nodes",
  "#",
  ",",
  '"',
  "*",
  "\xff\xff\xff\x7f",
];

/** Whatever is cut from a file, written into it or repeated in it, `read` must throw an input error or find it valid. */
export function survivesDamage(samples, read, numRuns = 600) {
  const word = fc.oneof(fc.constantFrom(...WORDS), fc.string({ maxLength: 3 }), fc.nat());
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(6), fc.constant(-1)), word), {
    minLength: 1,
    maxLength: 3,
  });
  const damaged = (sample, changes) =>
    changes.reduce((text, [place, cut, given]) => {
      const at = place % (text.length || 1);
      const put = typeof given === "number" ? text.slice(given % text.length).slice(0, 40) : given;
      return text.slice(0, at) + put + text.slice(at + (cut < 0 ? put.length : cut));
    }, Buffer.from(sample).toString("latin1"));
  fc.assert(
    fc.property(fc.constantFrom(...samples), edits, (sample, changes) => {
      try {
        return read(Buffer.from(damaged(sample, changes), "latin1"));
      } catch (error) {
        if (error instanceof InputError) return true;
        throw error;
      }
    }),
    { numRuns },
  );
}
