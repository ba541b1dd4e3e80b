import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { hatLayout } from "../../src/domain/decompose.js";
import { Decomposition } from "../../src/domain/decomposition.js";
import { Level } from "../../src/domain/level.js";
import { SubdomainTenant } from "../../src/domain/remote/tenant.js";
import { subdomainTask } from "../../src/domain/subdomain.js";
import { interpolate, restrict } from "../../src/domain/transfer.js";
import { constraintsOf } from "../../src/fem/constraints.js";
import { boxMesh } from "../../src/mesh/box.js";
import { bisectionPartition } from "../../src/mesh/partition.js";
import { divide } from "../../src/runtime/cluster.js";
import { unwrapped, wrapped } from "../../src/runtime/long-arrays.js";
import { Host } from "../../src/runtime/queue/host.js";
import { unpack } from "../../src/runtime/queue/packing.js";
import { QueueCluster } from "../../src/runtime/queue/queue-cluster.js";
import { startExecutor } from "../../src/runtime/resources.js";
import { Team } from "../../src/runtime/team.js";
import { errorFrom } from "../../src/runtime/thread-job.js";
import { Timeline } from "../../src/runtime/timeline.js";
import { MAX_SHARED_DOUBLES, sharedFloat64 } from "../../src/support/arrays.js";
import { TASKS } from "../../workers/tasks.js";
import { fc, randomNumbers } from "../helpers.js";

const twisted = subdomainTask("twisted", (subdomain) => {
  const { values } = subdomain.read("x");
  subdomain.write(
    "sum",
    values.map((value, k) => (k % 7 === 0 ? -0 : Math.sin(value + subdomain.index))),
  );
});

/** Stands for Redis and the workers. It loses the requests with some numbers, and one worker with each. */
function clientOf(memories, losses) {
  const [parts, letters, hosts] = [new Map(), new Map(), new Map()];
  let requests = 0;
  const client = {
    workers: memories.map((memory, k) => ({ id: `${k}`, threads: 1, memory })),
    awaitWorkers: async () => {},
    awaitRoster: async (condition) => condition(),
    nextLook: async () => {},
    startAfresh: async () => {},
    withdrawAll() {},
    async publish(given) {
      for (const [name, bytes] of given) parts.set(name, bytes);
      return 0;
    },
    async request(request, { epoch, round, member, senders }, worker) {
      if (losses.includes(requests++)) {
        if (client.workers.length > 1) client.workers = client.workers.filter(({ id }) => id !== worker);
        return undefined;
      }
      const key = `${epoch} ${member}`;
      if (!hosts.has(key)) hosts.set(key, new Host((premises) => new SubdomainTenant(premises, [...TASKS, twisted])));
      const own = [];
      for (const from of senders) own[from] = letters.get(`${epoch} ${round - 1} ${from}`)[member];
      const result = await hosts.get(key).serve({ request, parts, letters: own, maxThreads: 1 });
      letters.set(`${epoch} ${round} ${member}`, result.letters);
      const { body, failure } = unpack(result.reply);
      if (failure) throw errorFrom(failure);
      return { body, bytes: result.reply };
    },
  };
  return client;
}

/** Does some of everything, and returns all that it has computed. */
async function compute({ dimension, refine, element, blocks, subdomains, seed }, cluster) {
  const mesh = boxMesh({ ranges: Array(dimension).fill([0, 1]), cells: Array(dimension).fill(5 - dimension) });
  const fields = [
    { name: "u", components: 2, element },
    { name: "p", components: 1, element: "P1" },
  ];
  const executor = Object.assign(startExecutor(1), { cluster });
  const team = new Team(executor, { warn() {}, step() {}, ran() {} }, new Timeline());
  const decomposition = new Decomposition(mesh, bisectionPartition(mesh, blocks));
  decomposition.isSpread = cluster !== undefined;
  const level = new Level(team, decomposition, { dimension, refine, fields });
  const coarse = new Level(team, new Decomposition(mesh), { ...level.spec, refine: 1 });
  const start = coarse.scatter(Float64Array.from({ length: coarse.size }, randomNumbers(seed)));
  const [x, sum] = [await interpolate(level, start), level.vector()];
  // A replay must not see this change.
  await coarse.set(start, [0, coarse.vector()]);
  const on = hatLayout(mesh, bisectionPartition(mesh, subdomains), seed & 1);
  await level.map(twisted, undefined, { on, inputs: { x }, sums: { sum } });
  const fresh = await level.checksum(sum);
  await level.map(twisted, undefined, { on, inputs: { x }, sums: { sum } });
  const dots = await level.algebra(
    [{ target: x, terms: [[0.3, sum]] }],
    [
      [x, sum],
      [x, level.vector()],
    ],
  );
  sum.clear();
  const free = constraintsOf(Array(3).fill(mesh.topology.valence.map(() => -1)), []);
  const restricted = await coarse.checksum(await restrict(coarse, x, free));
  expect(x.holding !== undefined).toBe(cluster !== undefined);
  const { values } = await level.gather(x);
  await level.map(twisted, undefined, { on, inputs: { x }, sums: { sum } });
  return { fresh, dots, restricted, values, recalled: await level.checksum(sum) };
}

const cases = fc.record({
  dimension: fc.constantFrom(2, 3),
  refine: fc.integer({ min: 2, max: 3 }),
  element: fc.constantFrom("P1", "P2", "P1b"),
  blocks: fc.integer({ min: 1, max: 9 }),
  subdomains: fc.integer({ min: 1, max: 9 }),
  seed: fc.integer(),
});

test("any members give the bits of one thread, whenever some are lost", () =>
  fc.assert(
    fc.asyncProperty(
      cases,
      fc.integer({ min: 1, max: 5 }),
      fc.array(fc.nat(50), { maxLength: 3 }),
      async (given, members, losses) => {
        const cluster = new QueueCluster(clientOf(Array(members).fill(1e9), losses), 1, Infinity);
        expect(await compute(given, cluster)).toEqual(await compute(given));
      },
    ),
    { numRuns: 40 },
  ));

test("workers get shares by their threads, as far as their memory goes", () => {
  const demand = { fixed: (threads) => 10 * threads, divided: 100, largestShare: 1 };
  const shares = (workers, more) =>
    divide(
      workers.map(([threads, memory]) => ({ threads, memory })),
      { ...demand, ...more },
    )?.map((share) => Math.round(100 * share));
  expect(
    shares([
      [1, 500],
      [3, 500],
    ]),
  ).toEqual([25, 75]);
  expect(
    shares([
      [1, 500],
      [3, 70],
      [1, 5],
    ]),
  ).toEqual([60, 40, 0]);
  expect(
    shares(
      [
        [1, 500],
        [3, 500],
      ],
      { largestShare: 0.6 },
    ),
  ).toEqual([40, 60]);
  expect(
    shares([
      [1, 59],
      [1, 60],
    ]),
  ).toBeUndefined();
});

test("an array of more than 4 GiB reaches another thread whole", async () => {
  // Only one of its pages is ever touched.
  const values = sharedFloat64(MAX_SHARED_DOUBLES + 10);
  const echo =
    'const { parentPort: port } = require("node:worker_threads"); port.once("message", (m) => port.postMessage(m));';
  const thread = new Worker(echo, { eval: true });
  thread.postMessage(wrapped({ outputs: [{ values }], tail: values.subarray(-2) }));
  const { outputs, tail } = unwrapped(await new Promise((resolve) => thread.once("message", resolve)));
  tail[1] = 7;
  expect([outputs[0].values.length, outputs[0].values.at(-1), values.at(-1)]).toEqual([values.length, 7, 7]);
});
