/** A message between threads keeps only 32 bits of the offset and of the length of a view, in bytes. */
export const MAX_SHARED_DOUBLES = 2 ** 29 - 1;

/** Set once this thread has made a longer array. */
export let hasLongArrays = false;

/** All that this thread has ever taken. */
export let sharedBytes = 0;

/** Zeroed doubles that every thread sees without a copy. */
export function sharedFloat64(length: number): Float64Array {
  sharedBytes += 8 * length;
  hasLongArrays ||= length > MAX_SHARED_DOUBLES;
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

/** Integers that every thread sees without a copy. */
export function sharedInt32(length: number, fill = 0): Int32Array {
  sharedBytes += 4 * length;
  const array = new Int32Array(new SharedArrayBuffer(4 * length));
  return fill === 0 ? array : array.fill(fill);
}

export function toSharedInt32(values: ArrayLike<number>): Int32Array {
  const array = sharedInt32(values.length);
  array.set(values);
  return array;
}

export function toSharedFloat64(values: ArrayLike<number>): Float64Array {
  const array = sharedFloat64(values.length);
  array.set(values);
  return array;
}

/** The array itself if it is in shared memory, or else a copy there. */
export function asShared<T extends Int32Array | Float64Array>(array: T): T {
  if (array.buffer instanceof SharedArrayBuffer) return array;
  return (array instanceof Int32Array ? toSharedInt32(array) : toSharedFloat64(array)) as T;
}

/** 0, 1, …, count − 1. */
export function range(count: number): number[] {
  // `Array.from` takes ten times as long.
  const all: number[] = [];
  for (let index = 0; index + 1 <= count; index++) all.push(index);
  return all;
}

/** 0, 1, …, count − 1, for counts the size of a mesh. */
export function indices(count: number): Int32Array {
  const array = new Int32Array(count);
  for (let i = 0; i < count; i++) array[i] = i;
  return array;
}

/** So many numbers below `size`, spread evenly and in no step with any pattern of a mesh. */
export function spreadOver(size: number, count: number): number[] {
  return range(count).map((k) => Math.floor((((k + 1) * Math.E) % 1) * size));
}

/** The numbers below `size` that the ascending list `list` lacks. */
export function complement(list: Int32Array, size: number): Int32Array {
  const others = new Int32Array(size - list.length);
  for (let i = 0, k = 0; i < size; i++) {
    if (k < list.length && list[k] === i) k++;
    else others[i - k] = i;
  }
  return others;
}

/** The number of entries below `value`, in a list in which those come first. */
export function placeIn(list: Int32Array, value: number): number {
  let low = 0;
  for (let high = list.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The entries from `least` up to `end` of a list in which the lesser ones come before them, and the others after. */
export function within(list: Int32Array, least: number, end: number): Int32Array {
  return list.subarray(placeIn(list, least), placeIn(list, end));
}

/** Two ascending lists as one. */
export function merged(
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  both: Int32Array = new Int32Array(a.length + b.length),
): Int32Array {
  for (let i = 0, j = 0; i + j < both.length; )
    both[i + j] = j === b.length || (i < a.length && a[i] < b[j]) ? a[i++] : b[j++];
  return both;
}

/** Many integer lists in two arrays: list `i` is `items[start[i]]` up to `items[start[i + 1]]`. */
export interface Lists {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

export function listAt({ start, items }: Lists, index: number): Int32Array {
  return items.subarray(start[index], start[index + 1]);
}

export function packLists(lists: readonly ArrayLike<number>[]): Lists {
  const start = sharedInt32(lists.length + 1);
  for (let i = 0; i < lists.length; i++) start[i + 1] = start[i] + lists[i].length;
  const items = sharedInt32(start[lists.length]);
  for (let i = 0; i < lists.length; i++) items.set(lists[i], start[i]);
  return { start, items };
}

/** For each key below `keyCount`, the ascending positions at which it stands in `keys`. Negative keys are dropped. */
export function positionsByKey(
  keys: Int32Array,
  keyCount: number,
  allocate = (length: number): Int32Array => new Int32Array(length),
): Lists {
  const start = allocate(keyCount + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) start[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) start[key + 1] += start[key];
  const next = start.slice(0, keyCount);
  const items = allocate(start[keyCount]);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) items[next[keys[i]]++] = i;
  return { start, items };
}

/** The value stored under `key`, made and stored on first use. */
export function remember<K, V>(
  store: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = store.get(key);
  if (value === undefined) {
    value = make();
    store.set(key, value);
  }
  return value;
}
