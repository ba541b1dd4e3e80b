import { range } from "../../support/arrays.js";

/** A batch as the model sees it. Times are in milliseconds. */
interface ModelBatch {
  readonly durations: readonly number[];
  /** By index, the worker that had it last. The schedule updates it. */
  readonly holders: number[];
  readonly isPinned: boolean;
  /** By worker, how long after the batch's start it can begin. */
  readonly delays: readonly number[];
  /** What a worker spends before a task, beyond the task's own time. It is asked once for each task. */
  readonly warmUp: (worker: number) => number;
}

/**
 * The time for a batch under the pool's rule. A free worker takes its own indices, then nobody's, and then, unless the
 * batch is pinned, those of others from the end.
 */
export function makespan({ durations, holders, isPinned, delays, warmUp }: ModelBatch): number {
  const indices = range(durations.length);
  const own = delays.map((): number[] => []);
  const nobodys: number[] = [];
  for (const index of indices.toReversed()) (own[holders[index]] ?? nobodys).push(index);
  const others = isPinned ? [] : [...indices];
  const isTaken = new Uint8Array(durations.length);
  const nextOf = (stack: number[]): number | undefined => {
    while (stack.length > 0 && isTaken[stack[stack.length - 1]]) stack.pop();
    return stack.pop();
  };

  const freeAt = delays.map((delay, worker) =>
    worker < durations.length || own[worker].length > 0 ? delay : Infinity,
  );
  let end = 0;
  for (let left = durations.length; left > 0; ) {
    const worker = freeAt.indexOf(Math.min(...freeAt));
    const index = nextOf(own[worker]) ?? nextOf(nobodys) ?? nextOf(others);
    if (index === undefined) {
      freeAt[worker] = Infinity;
      continue;
    }
    isTaken[index] = 1;
    holders[index] = worker;
    freeAt[worker] += warmUp(worker) + durations[index];
    end = Math.max(end, freeAt[worker]);
    left--;
  }
  return end;
}
