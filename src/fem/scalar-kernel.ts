import { compile, register, type Source, spell } from "../expression/emit.js";
import { LANES } from "../linalg/lanes.js";
import type { Lattice } from "../mesh/lattice.js";
import { remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { type Program, RULE_STRIDE, type Stage } from "./kernel-builder.js";
import type { MacroElement } from "./macro-element.js";

/**
 * Adds the integrals over the fine cells from `first` up to `last`, which are translates of each other, to one lane of
 * `out`. For each quadrature point, `rule` holds its weight and four barycentric coordinates.
 * `samples` holds the jets of foreign fields, for each of those cells and points.
 */
export type Kernel = (rule: Float64Array, first: number, last: number, lane: number, samples?: Float64Array) => void;

type KernelOfConstants = (constants: Float64Array, ...rest: Parameters<Kernel>) => void;

let closuresMade = 0;

/** Compiles programs to JavaScript, and owns the arrays that they close over: the JIT indexes a constant array twice as fast. */
export class ScalarKernels {
  readonly origin: Float64Array;
  readonly offsets: Float64Array;
  readonly inputValues: readonly Float64Array[];
  readonly out: Float64Array;
  private readonly arrays: Record<string, Float64Array | Int32Array>;
  /** Equal code gives the same function, which keeps what the JIT has learnt about it. */
  private readonly functions = new RecentMap<KernelOfConstants>(128);

  constructor(
    geometry: Float64Array,
    private readonly lattice: Lattice,
    private readonly inputs: readonly MacroElement[],
    private readonly targets: Int32Array,
    size: number,
  ) {
    this.origin = new Float64Array(lattice.dimension);
    this.offsets = new Float64Array(lattice.pointCount * lattice.dimension);
    this.inputValues = inputs.map((macro) => new Float64Array(macro.size));
    this.out = new Float64Array(LANES * size);
    this.arrays = {
      geometry,
      origin: this.origin,
      offsets: this.offsets,
      corners: lattice.cells,
      targets,
      out: this.out,
    };
    inputs.forEach(({ cellUnknowns }, k) => {
      this.arrays[`values${k}`] = this.inputValues[k];
      this.arrays[`unknowns${k}`] = cellUnknowns;
    });
  }

  compile({ once, perCell, stores, constants }: Program, samplesPerPoint: number): Kernel {
    const read = (source: Source): string => this.read(source, samplesPerPoint);
    const stage = ({ before, loop, after }: Stage): string[] => [
      spell(before, read),
      ...(loop.instructions.length > 0
        ? [`for (let point = 0; point < rule.length; point += ${RULE_STRIDE}) {`, spell(loop, read), "}"]
        : []),
      spell(after, read),
    ];
    const stride = this.targets.length / this.lattice.cellCount;
    const adds = stores.map(
      ({ result, value }) =>
        `out[${LANES} * ${stride > 0 ? `targets[cell * ${stride} + ${result}]` : result} + lane] += ${register(value)};`,
    );
    const body = [
      ...stage(once),
      "for (let cell = first; cell < last; cell++) {",
      ...stage(perCell),
      ...adds,
      "}",
    ].join("\n");
    const kernel = remember(this.functions, body, () => {
      // V8 specialises a closure only if it is the sole one of its source, hence the number.
      const source = `const { ${Object.keys(this.arrays)} } = arrays;
        return function kernel${closuresMade++}(constants, rule, first, last, lane, samples) {\n${body}\n};`;
      return compile<(arrays: object) => KernelOfConstants>(["arrays"], source)(this.arrays);
    });
    return kernel.bind(undefined, constants);
  }

  private read({ array, index }: Source, samplesPerPoint: number): string {
    const { dimension } = this.lattice;
    if (array === "geometry") return `geometry[${index}]`;
    if (array === "rule") return `rule[point + ${index}]`;
    if (array === "corner")
      return `origin[${index}] + offsets[corners[cell * ${dimension + 1}] * ${dimension} + ${index}]`;
    if (array === "samples")
      return `samples[((cell - first) * rule.length + point) / ${RULE_STRIDE} * ${samplesPerPoint} + ${index}]`;
    const input = Number(array);
    return `values${input}[unknowns${input}[cell * ${this.inputs[input].localSize} + ${index}]]`;
  }
}
