import { threadId } from "node:worker_threads";

let issued = 0;

/** Names an immutable object, so that a thread that receives a copy of it can find what it derived from it before. */
export function newId(kind: string): string {
  return `${kind}#${threadId}.${issued++}`;
}
