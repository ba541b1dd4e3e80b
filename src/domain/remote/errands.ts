import type { Holding } from "../../runtime/cluster.js";
import { malformed } from "../../runtime/queue/vetting.js";
import type { Task } from "../../runtime/task.js";
import type { Team } from "../../runtime/team.js";
import { range } from "../../support/arrays.js";
import { MiB } from "../../support/bytes.js";
import { mapValues } from "../../support/records.js";
import { type OnParts, withOperands } from "../algebra.js";
import type { Access, Output } from "../exchange.js";
import type { SubdomainInput, SubdomainTask } from "../subdomain.js";
import { landShares, sharesFor } from "./letters.js";
import type { AlgebraOrder, Reference, SubdomainAnswer, SubdomainOrder } from "./orders.js";
import { crossesMembers, subdomainsOf } from "./orders.js";

// The coordinator's side of tasks on a cluster.

/** A vector that the members hold. */
export interface Held extends Omit<Reference, "place"> {
  readonly holding: Holding;
}

interface RemoteInput<Parameters> extends Pick<SubdomainInput<Parameters>, "layout" | "parameters"> {
  readonly inputs: Readonly<Record<string, Access | Held>>;
  readonly outputs: Readonly<Record<string, Output | Held>>;
}

/** Results that are too large to keep: about their size in all, and what takes each as it comes. */
export interface Bulk<Result> {
  readonly bytes: number;
  take(result: Result, index: number): void;
}

/** About so much goes to the coordinator or from it in one turn. */
const BYTES_PER_TURN = 32 * MiB;

function referenceTo(vector: Access | Output | Held): Reference {
  if (isHeld(vector)) {
    const { holding, ...reference } = vector;
    return { ...reference, place: holding.number };
  }
  const { spec, ownership, routes, isOwnOnly, values } = vector;
  return { spec, ownership, routes, isOwnOnly, place: values ? "home" : "zero" };
}

const isHeld = (vector: object): vector is Held => "holding" in vector;

function atHome<T extends Access>(vectors: Readonly<Record<string, T | Held>>): Record<string, T> {
  return Object.fromEntries(Object.entries(vectors).filter(([, one]) => !isHeld(one) && one.values)) as Record<
    string,
    T
  >;
}

function joined(pieces: readonly (Float64Array | undefined)[]): Float64Array {
  const whole = new Float64Array(pieces.reduce((length, piece) => length + (piece?.length ?? 0), 0));
  pieces.reduce((at, piece = new Float64Array(0)) => {
    whole.set(piece, at);
    return at + piece.length;
  }, 0);
  return whole;
}

/** Runs a task on every subdomain. The halos of the coordinator's outputs are left to be settled. */
export async function mapRemotely<Parameters, Result>(
  team: Team,
  task: SubdomainTask<Parameters, Result>,
  { layout, parameters, inputs, outputs }: RemoteInput<Parameters>,
  { isPinned, bulk }: { isPinned?: boolean; bulk?: Bulk<Result> },
): Promise<Result[]> {
  const [reads, changes] = [inputs, outputs].map((vectors) => Object.values(vectors).some(isHeld));
  const use = changes ? "changes" : reads ? (bulk ? "empties" : "reads") : "none";
  // An errand that changes holdings may be run again, long after the coordinator's vectors have changed.
  const sent = mapValues(atHome(inputs), (one) => (changes ? { ...one, values: one.values?.slice() } : one));
  const landing = atHome(outputs);
  const landed = Object.keys(landing);
  const arrays = Object.values(sent).flatMap(({ values }) => values ?? []);
  const bytes = [...arrays, ...Object.values(landing).map(({ values }) => values)].reduce(
    (sum, { byteLength }) => sum + byteLength,
    bulk?.bytes ?? 0,
  );
  const { count } = layout;
  const turns = changes ? 1 : Math.max(1, Math.min(count, Math.ceil(bytes / BYTES_PER_TURN)));
  const references = { inputs: mapValues(inputs, referenceTo), outputs: mapValues(outputs, referenceTo) };
  const crosses = Object.values(references.inputs).some((reference) => crossesMembers(reference, layout));
  const all: Result[] = [];
  for (const turn of range(turns)) {
    const order: SubdomainOrder = { task: task.name, layout, parameters, ...references, isPinned, turn, turns };
    const indices = subdomainsOf([0, 1], 0, count, order);
    const { results, letter } = await team.send({
      task,
      order,
      use,
      evidence: arrays,
      count: indices.length,
      affinity: turns === 1 ? layout.id : undefined,
      isPinned,
      async run({ bounds, ask }): Promise<SubdomainAnswer<Result>> {
        if (crosses && bounds.length > 2) await ask(() => "send inputs");
        const answers = await ask<SubdomainAnswer<Result>>((member) =>
          mapValues(sent, (access) => sharesFor(access, subdomainsOf(bounds, member, count, order))),
        );
        const shares = landed.map((name) => [name, joined(answers.map(({ letter }) => letter[name]))]);
        return { results: answers.flatMap(({ results }) => results), letter: Object.fromEntries(shares) };
      },
    });
    if (results.length !== indices.length) throw malformed("a reply is for other subdomains than its request");
    for (const name of landed) landShares(landing[name], indices, letter[name]);
    for (const [k, index] of indices.entries()) {
      if (bulk) bulk.take(results[k], index);
      else all[index] = results[k];
    }
  }
  return all;
}

/** Does algebra where the parts are, and returns the results by part. */
export function onRemoteParts<Result>(
  team: Team,
  task: Task<OnParts, Result>,
  input: OnParts<Holding>,
  affinity?: string,
): Promise<Result[]> {
  const { spec, ownership, updates } = input;
  const order: AlgebraOrder = {
    task: task.name,
    spec,
    ownership,
    affinity,
    ...withOperands(input, ({ number }) => number),
  };
  return team.send({
    task,
    order,
    use: updates.length > 0 ? "changes" : "reads",
    evidence: [Float64Array.from(updates.flatMap(({ terms }) => terms.map(([factor]) => factor)))],
    count: ownership.count,
    affinity,
    run: async ({ ask }) => (await ask<Result[]>(() => undefined)).flat() as Result[],
  });
}
