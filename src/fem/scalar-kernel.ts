import type { Source } from "../expression/emit.js";
import { compile, register, spell } from "../expression/emit.js";
import { LANES } from "../kernels/lane-layout.js";
import { remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import type { Program, Stage } from "./kernel-builder.js";
import { RULE_STRIDE } from "./kernel-builder.js";
import type { Kernel, KernelShape } from "./kernel-call.js";
import { FRAME_SIZE } from "./patch.js";

/** Equal code gives the same function, which keeps what the JIT has learnt about it. */
const kernels = new RecentMap<Kernel>(128);

/** A program as JavaScript, which takes one coarse cell at a time. */
export function compileScalar(
  { once, perCell, stores }: Program,
  { dimension, resultsPerCell, inputWidths, samplesPerPoint }: KernelShape,
): Kernel {
  const read = ({ array, index }: Source): string => {
    if (array === "parameters" || array === "shape") return `${array}[${index}]`;
    if (array === "rule") return `rule[point + ${index}]`;
    if (array === "corner") return `corner[cell * ${dimension} + ${index}]`;
    if (array === "frame") return `frame[first * ${FRAME_SIZE} + lane + ${LANES * index}]`;
    if (array === "samples")
      return `samples[((first * cells.length + ${LANES} * k) * rule.length + ${LANES} * point) / ${RULE_STRIDE} * ${samplesPerPoint} + lane + ${LANES * index}]`;
    const input = Number(array);
    return `values${input}[first * size${input} + lane + ${LANES} * table${input}[cell * ${inputWidths[input]} + ${index}]]`;
  };
  const stage = ({ before, loop, after }: Stage): string[] => [
    spell(before, read),
    ...(loop.instructions.length > 0
      ? [`for (let point = 0; point < rule.length; point += ${RULE_STRIDE}) {`, spell(loop, read), "}"]
      : []),
    spell(after, read),
  ];
  const targetOf = (result: number): string =>
    resultsPerCell > 0 ? `targets[cell * ${resultsPerCell} + ${result}]` : `${result}`;
  const body = [
    "const { groups, constants, parameters, rule, cells, shape, corner, frame, samples, targets } = call;",
    "const { values: out, size } = call.out;",
    ...inputWidths.map((_, k) => `const { values: values${k}, size: size${k}, table: table${k} } = call.inputs[${k}];`),
    `for (let coarse = 0; coarse < ${LANES} * groups; coarse++) {`,
    `const lane = coarse % ${LANES}, first = coarse - lane;`,
    ...stage(once),
    "for (let k = 0; k < cells.length; k++) {",
    "const cell = cells[k];",
    ...stage(perCell),
    ...stores.map(
      ({ result, value }) => `out[first * size + lane + ${LANES} * ${targetOf(result)}] += ${register(value)};`,
    ),
    "}}",
  ].join("\n");
  return remember(kernels, body, () => compile<Kernel>(["call"], body));
}
