import { test } from "vitest";
import { expectDirectAnswer } from "../solvers/hard-problems.js";

test.each(Array.from({ length: 150 }, (_, k) => 100 + k))(
  "drawn problem %i gets the answer of a direct solve",
  (seed) => expectDirectAnswer(seed, seed % 5 === 0 ? 2 : 1),
);

test.each(Array.from({ length: 40 }, (_, k) => 300 + k))("drawn problem %i does so in time too", (seed) =>
  expectDirectAnswer(seed, 1, true),
);
