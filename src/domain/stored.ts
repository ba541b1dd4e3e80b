import type { Holding, ReadHolding, Stored } from "../runtime/cluster.js";
import type { Level, Vector } from "./level.js";

// Vectors of one level in a checkpoint, one after the other and each part by part. Threads and clusters share that order.

export interface StoredValues extends Pick<Stored, "earlierRun"> {
  read(from: number, length: number): Float64Array;
}

/** Hands over the values, stretch by stretch and in any order. */
type ValueSource = (take: (values: Float64Array, from: number) => void) => Promise<void>;

/** So many values are read at a time. */
const STRETCH = 1 << 19;

function asHoldings(vectors: readonly Vector[], { read, earlierRun }: StoredValues): Stored {
  const all = vectors.map(({ holding }) => holding);
  return {
    earlierRun,
    holdings: all.filter((holding) => holding !== undefined),
    read: (holding: Holding, from, length) => read(all.indexOf(holding) * vectors[0].level.size + from, length),
  };
}

/** Has `save` store some vectors, wherever their parts are. No other vector may be of use afterwards. */
export async function storeVectors(
  vectors: readonly Vector[],
  save: (source: ValueSource, run?: string) => Promise<StoredValues | undefined>,
): Promise<void> {
  const { size, team } = vectors[0].level;
  const sourceWith =
    (read?: ReadHolding): ValueSource =>
    async (take) => {
      for (const [k, vector] of vectors.entries()) {
        if (vector.holding && read) await read(vector.holding, (values, from) => take(values, k * size + from));
        else take(await vector.level.valuesOf(vector), k * size);
      }
    };
  const { cluster } = team.executor;
  if (!cluster) await save(sourceWith());
  await cluster?.store(async (run, read) => {
    const stored = await save(sourceWith(read), run);
    return stored && asHoldings(vectors, stored);
  });
}

/** The inverse. Whatever else the workers of a cluster hold is lost. */
export function restoreVectors(level: Level, count: number, stored: StoredValues): Vector[] {
  const { size, team, isAway } = level;
  const vectors = Array.from({ length: count }, () => level.vector());
  for (const [k, vector] of vectors.entries()) {
    level.allot(vector);
    for (let from = 0; !isAway && from < size; from += STRETCH)
      vector.storage?.set(stored.read(k * size + from, Math.min(STRETCH, size - from)), from);
  }
  team.executor.cluster?.restore(asHoldings(vectors, stored));
  return vectors;
}
