import type { Bounds } from "../../runtime/cluster.js";
import { toSharedInt32 } from "../../support/arrays.js";
import type { OnParts } from "../algebra.js";
import type { Access } from "../exchange.js";
import type { Layout } from "../layout.js";
import { itemsOf } from "./letters.js";

// What the coordinator and the members of a cluster say to each other about vectors.

/** A vector of a task. */
export interface Reference extends Pick<Access, "spec" | "ownership" | "routes" | "isOwnOnly"> {
  /** The number of its holding, if it has one. */
  readonly place: number | "home" | "zero";
  /** For an output: whether it gains the sum of the shares, and whether it has no values yet. */
  readonly isSum?: boolean;
  readonly isFresh?: boolean;
}

/** Bulky shares or results would swamp the coordinator, so their subdomains take turns. */
interface Turn {
  readonly turn: number;
  readonly turns: number;
}

export interface SubdomainOrder extends Turn {
  readonly task: string;
  readonly layout: Layout;
  readonly parameters: unknown;
  readonly inputs: Readonly<Record<string, Reference>>;
  readonly outputs: Readonly<Record<string, Reference>>;
  readonly isPinned?: boolean;
}

export interface AlgebraOrder extends OnParts<number> {
  readonly task: string;
  readonly affinity?: string;
}

/** Values by the name of their vector. */
export type Letter = Readonly<Record<string, Float64Array | undefined>>;

/** First, if need be, the members send each other what their subdomains read. Then comes the coordinator's letter, and they run. */
export type SubdomainNote = "send inputs" | Letter;

export interface SubdomainAnswer<Result> {
  readonly results: readonly Result[];
  /** What the subdomains have written for the coordinator's vectors. */
  readonly letter: Letter;
}

export function subdomainsOf(bounds: Bounds, member: number, count: number, { turn, turns }: Turn): Int32Array {
  return toSharedInt32(itemsOf(bounds, member, count).filter((index) => index % turns === turn));
}

/** Whether the subdomains read what other members hold of an input. */
export function crossesMembers({ place, isOwnOnly, ownership }: Reference, { count }: Layout): boolean {
  return typeof place === "number" && !(isOwnOnly && count === ownership.count);
}
