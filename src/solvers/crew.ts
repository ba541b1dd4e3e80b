import * as kernels from "../kernels/index.js";
import type { Task } from "../runtime/task.js";
import type { Team } from "../runtime/team.js";
import { instantiate } from "../support/wasm.js";
import type { Parts } from "./algebraic/rows.js";
import { Store } from "./store.js";

type Kernels = typeof kernels;
type NumberArray = Int32Array | Float64Array;

/** A number that each part takes from a list, or an array of which each thread has its own stretch. */
type Varying = { readonly byPart: Int32Array } | { readonly byThread: NumberArray | number; readonly step: number };
type Operand = number | NumberArray | Varying;

/** The arguments of a kernel after its range of rows. */
type Operands<Name extends keyof Kernels> =
  Parameters<Kernels[Name]> extends [number, number, ...infer Rest] ? { [K in keyof Rest]: Rest[K] | Varying } : never;

interface Call {
  readonly kernel: keyof Kernels;
  readonly operands: readonly Operand[];
  /** If set, arrays are addresses in that memory. Otherwise the kernel runs as JavaScript. */
  readonly store?: { readonly id: string; readonly memory: WebAssembly.Memory };
}

/** One part's call of a kernel. It writes its own rows, and may read what earlier batches wrote of any. */
export const rowsTask: Task<Call, number> = {
  name: "rows",
  run({ kernel, operands, store }, part, cache, thread): number {
    const compiled =
      store &&
      cache.get(store.id, "", () => ({ exports: instantiate("kernels", store.memory), bytes: 0, costly: true }));
    const given = operands.map((operand) => {
      if (typeof operand === "number" || ArrayBuffer.isView(operand)) return operand;
      if ("byPart" in operand) return operand.byPart[part];
      const { byThread, step } = operand;
      return typeof byThread === "number" ? byThread + thread * step : byThread.subarray(thread * step);
    });
    return ((compiled?.exports ?? kernels)[kernel] as (...operands: unknown[]) => number)(...given);
  },
};

export const copyTask: Task<{ parts: Parts; from: Float64Array; to: Float64Array }, void> = {
  name: "copy",
  run: ({ parts, from, to }, part) => to.set(from.subarray(parts[part], parts[part + 1]), parts[part]),
};

/** For each part, where its share starts and ends. */
export function spans(parts: Parts): readonly [Varying, Varying] {
  return [{ byPart: parts }, { byPart: parts.subarray(1) }];
}

/** Runs kernels on the arrays of a store, part by part, on the coordinator's threads. */
export class Crew {
  readonly store = new Store();

  constructor(private readonly team: Team) {}

  run<Name extends keyof Kernels>(kernel: Name, parts: Parts, ...given: Operands<Name>): Promise<number[]> {
    return this.onParts(rowsTask, parts, this.callOf(kernel, [...spans(parts), ...(given as Operand[])]));
  }

  /** One call, on the coordinator. */
  async runHere<Name extends keyof Kernels>(kernel: Name, ...given: Parameters<Kernels[Name]>): Promise<void> {
    await this.team.run({ task: rowsTask, input: this.callOf(kernel, given as Operand[]), count: 1, isLocal: true });
  }

  async copy(parts: Parts, from: Float64Array, to: Float64Array): Promise<void> {
    await this.onParts(copyTask, parts, { parts, from, to });
  }

  /** Room for a kernel's own use. */
  room(kind: "integers" | "doubles", name: string, length: number): Varying {
    return { byThread: this.store[kind](name, this.team.threads * length), step: length };
  }

  /** A copy of a small table, where kernels can read it. */
  table(name: string, values: ArrayLike<number>): Int32Array {
    const copy = this.store.integers(name, values.length);
    copy.set(values);
    return copy;
  }

  private callOf(kernel: keyof Kernels, operands: readonly Operand[]): Call {
    const { store } = this;
    const { id, memory } = store;
    const arrays = operands.map((operand) =>
      typeof operand === "object" && "byThread" in operand ? operand.byThread : operand,
    );
    const isCompiled = memory && arrays.every((array) => !ArrayBuffer.isView(array) || store.isInMemory(array));
    return isCompiled ? { kernel, operands: operands.map(addressOf), store: { id, memory } } : { kernel, operands };
  }

  private onParts<Input, Result>(task: Task<Input, Result>, parts: Parts, input: Input): Promise<Result[]> {
    const count = parts.length - 1;
    return this.team.run({ task, input, count, affinity: `rows ${count}`, isLocal: count === 1 });
  }
}

function addressOf(operand: Operand): Operand {
  if (ArrayBuffer.isView(operand)) return operand.byteOffset;
  if (typeof operand === "number" || "byPart" in operand) return operand;
  const { byteOffset, BYTES_PER_ELEMENT } = operand.byThread as NumberArray;
  return { byThread: byteOffset, step: operand.step * BYTES_PER_ELEMENT };
}
