import { elementary, SPARE_REGISTERS } from "./elementary-simd.js";
import type { Block, Instruction, Source } from "./emit.js";
import type { OperationName } from "./operations.js";
import { appendGet, appendSet, type Bytes, call, type FunctionLayout, get, pair } from "./wasm-encoding.js";

const truth = (comparison: Bytes): Bytes => [...comparison, ...pair.constant(1), ...pair.and];

/** The operations that are one instruction, or a few, on their operands. */
const NATIVE: Partial<Record<OperationName, Bytes>> = {
  add: pair.add,
  subtract: pair.subtract,
  multiply: pair.multiply,
  divide: pair.divide,
  min: pair.min,
  max: pair.max,
  abs: pair.abs,
  sqrt: pair.sqrt,
  floor: pair.floor,
  less: truth(pair.less),
  atMost: truth(pair.atMost),
  equal: truth(pair.equal),
};

/** Encodes blocks as WebAssembly in which every register holds two values. */
export class SimdEncoder {
  readonly imports: FunctionLayout["imports"][number][] = [];

  constructor(
    /** The local of register 0. The `SPARE_REGISTERS` before it are the encoder's own. */
    private readonly firstRegister: number,
    /** Code that leaves a source's two values on the stack. */
    private readonly read: (source: Source) => Bytes,
  ) {}

  get(register: number): Bytes {
    return get(this.firstRegister + register);
  }

  encode({ instructions }: Block): Bytes {
    const bytes: Bytes = [];
    for (const instruction of instructions) {
      if (!this.appendNative(bytes, instruction)) bytes.push(...this.valueOf(instruction));
      appendSet(bytes, this.firstRegister + instruction.to);
    }
    return bytes;
  }

  /** Nearly all instructions are such, so they make no garbage. Returns whether this is one. */
  private appendNative(bytes: Bytes, instruction: Instruction): boolean {
    const native = "operands" in instruction && NATIVE[instruction.op];
    if (!native) return false;
    for (let k = 0; k < instruction.operands.length; k++)
      appendGet(bytes, this.firstRegister + instruction.operands[k]);
    for (let k = 0; k < native.length; k++) bytes.push(native[k]);
    return true;
  }

  private valueOf(instruction: Instruction): Bytes {
    switch (instruction.op) {
      case "literal":
        return pair.constant(instruction.value);
      case "read":
        return this.read(instruction.source);
      case "startSum":
        return pair.constant(0);
      case "addToSum":
        return this.get(instruction.to).concat(this.get(instruction.term), pair.add);
      default:
        return this.operation(
          instruction.op,
          instruction.operands.map((operand) => this.get(operand)),
        );
    }
  }

  private operation(op: OperationName, operands: readonly Bytes[]): Bytes {
    if (op === "select")
      return operands[1].concat(operands[2], operands[0], pair.constant(0), pair.unequal, pair.select);
    if (!this.imports.some(({ name }) => name === op)) this.imports.push({ name: op, arity: operands.length });
    const inLane = (lane: number): Bytes => [
      ...operands.flatMap((operand) => [...operand, ...pair.extract(lane)]),
      ...call(this.imports.findIndex(({ name }) => name === op)),
    ];
    const byCall = [...inLane(0), ...pair.splat, ...inLane(1), ...pair.replace(1)];
    return elementary(op, operands, this.firstRegister - SPARE_REGISTERS, byCall) ?? byCall;
  }
}
