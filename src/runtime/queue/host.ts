import { remember, sharedInt32 } from "../../support/arrays.js";
import type { CacheBudget } from "../../support/cache.js";
import { RecentMap } from "../../support/recent.js";
import { lacksWebAssembly } from "../../support/wasm.js";
import type { Bounds, Letters, Premises, Tenant } from "../cluster.js";
import { now } from "../executor.js";
import { Spares } from "../spares.js";
import type { Batch, TaskTime } from "../task.js";
import { touch } from "../thread-job.js";
import { ThreadPool } from "../thread-pool.js";
import { pack, unpack } from "./packing.js";
import { packFailure, packReply } from "./reply.js";
import { isWhole, malformed, vet } from "./vetting.js";

/** Some of the `size` values that a member has of a holding. */
export interface Stretch {
  readonly number: number;
  readonly size: number;
  readonly from: number;
  readonly length: number;
}

/** What a member gets in one round. */
export interface HostRequest extends Pick<Premises, "member" | "bounds"> {
  readonly threads: number;
  /** The caches are emptied whenever `solves` changes. */
  readonly caches: CacheBudget;
  readonly solves: number;
  readonly forgotten: readonly number[];
  /** An order for the tenant: the root of a parcel. */
  readonly order?: Uint8Array;
  readonly note?: unknown;
  /** Or else a stretch that is to be sent, or to be set to the `values`. */
  readonly stretch?: Stretch;
  readonly values?: Float64Array;
  /** Or else arrays that will be needed. */
  readonly reserve?: readonly [length: number, count: number];
}

/** Its times are on the worker's clock. */
export interface HostReply {
  readonly answer: unknown;
  readonly letters: readonly { readonly to: number; readonly bytes: number }[];
  readonly times: readonly TaskTime[];
  readonly end: number;
  readonly lacksWebAssembly: boolean;
}

/** The same as bytes, between a worker's main thread and a host. Letters go by the other member. */
export interface HostJob {
  readonly request: Uint8Array;
  readonly parts: ReadonlyMap<string, Uint8Array>;
  readonly letters: readonly (Uint8Array | undefined)[];
  readonly maxThreads: number;
}

export interface HostResult {
  readonly reply: Uint8Array<ArrayBuffer>;
  readonly letters: readonly (Uint8Array<ArrayBuffer> | undefined)[];
}

/** So many of the parts stay unpacked. What is derived from a mesh or a layout lasts as long as the object does. */
const KEPT_PARTS = 256;

/** Reads a parcel, and refuses one through which anything could become code. */
export function openParcel(
  root: Uint8Array,
  parts: HostJob["parts"],
  known: Parameters<typeof remember<string, unknown>>[0] = new Map(),
): unknown {
  const part = (digest: string): unknown =>
    remember(known, digest, () => {
      const bytes = parts.get(digest);
      if (!bytes) throw malformed("a task refers to a part that it does not list");
      return unpack(bytes, { part, visit: vet });
    });
  // A view would take all of its buffer along to each thread.
  return unpack(new Uint8Array(root), { part, visit: vet });
}

/** A member of one formation: the first of its threads, which has the pool and the holdings. */
export class Host implements Premises {
  member = 0;
  bounds: Bounds = [];
  readonly spares = new Spares();
  private readonly tenant: Tenant;
  private readonly holdings = new Map<number, Float64Array>();
  private readonly parts = new RecentMap<unknown>(KEPT_PARTS);
  private pool?: ThreadPool;
  private solves = -1;
  private times: TaskTime[] = [];

  constructor(tenantOf: (premises: Premises) => Tenant) {
    this.tenant = tenantOf(this);
  }

  holding(number: number, length?: number): Float64Array {
    return remember(this.holdings, number, () => {
      if (length === undefined) throw malformed("a task reads a vector that the worker does not hold");
      return this.spares.take(length);
    });
  }

  async run<Input, Result>(batch: Omit<Batch<Input, Result>, "done">, isReported = false): Promise<Result[]> {
    const outcomes = await (this.pool as ThreadPool).run({ ...batch, done: sharedInt32(1) });
    if (isReported) this.times = outcomes.map(({ worker, start, end }) => ({ worker, start, end }));
    return outcomes.map(({ result }) => result);
  }

  async serve(job: HostJob): Promise<HostResult> {
    try {
      const { answer, letters = [] } = await this.answer(unpack(job.request) as HostRequest, job);
      const packed = Array.from(letters, (letter) => (letter === undefined ? undefined : pack(letter)));
      const reply: HostReply = {
        answer,
        letters: packed.flatMap((bytes, to) => (bytes ? { to, bytes: bytes.length } : [])),
        times: this.times.splice(0),
        end: now(),
        lacksWebAssembly: lacksWebAssembly || this.pool?.lacksWebAssembly === true,
      };
      return { reply: packReply(reply), letters: packed };
    } catch (error) {
      return { reply: packFailure(error), letters: [] };
    }
  }

  private reserve(length: number, count: number): object {
    const fresh = this.spares.reserve(length, count);
    if (fresh) this.pool?.touch(fresh);
    if (fresh && this.pool?.workers === 1) touch({ buffer: fresh.buffer, next: sharedInt32(1) });
    return {};
  }

  private async answer(request: HostRequest, job: HostJob): Promise<{ answer?: unknown; letters?: Letters }> {
    const { threads, caches, solves, forgotten, order, note, stretch, values, reserve } = request;
    if (!isWhole(threads, 1, job.maxThreads)) throw malformed("a job asks for threads that the worker has not");
    [this.member, this.bounds] = [request.member, request.bounds];
    this.pool ??= new ThreadPool(threads, caches);
    await this.tenant.receive(Array.from(job.letters, (bytes) => bytes && unpack(bytes)));
    if (solves !== this.solves) this.pool.prepare(caches, Infinity);
    this.solves = solves;
    for (const number of forgotten) {
      const own = this.holdings.get(number);
      if (own) this.spares.giveBack(own);
      this.holdings.delete(number);
    }
    if (order) return this.tenant.answer(openParcel(order, job.parts, this.parts), note);
    if (reserve) return this.reserve(...reserve);
    if (!stretch) throw malformed("a job has no order");
    const { number, size, from, length } = stretch;
    if (!values) return { answer: this.holding(number).subarray(from, from + length) };
    this.holding(number, size).set(values, from);
    return {};
  }
}
