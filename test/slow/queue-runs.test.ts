import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { pieceTask } from "../../src/io/vtu-piece.js";
import { queueSettings } from "../../src/runtime/queue/address.js";
import { QueueClient } from "../../src/runtime/queue/client.js";
import { pack, packInParts } from "../../src/runtime/queue/packing.js";
import { packagePath, solved, solveFully, temporaryFolder } from "../helpers.js";
import {
  ELLIPTIC,
  FLOW,
  freePort,
  hasRedis,
  PATIENCE,
  runPatchfem,
  solveOnQueue,
  startRedis,
  startWorker,
  until,
} from "../queue-helpers.js";

const PASSWORD = "s3cr@t/word";

test("with no Redis, the message names the address and the time, and not the password", async () => {
  const port = await freePort();
  await expect(solveOnQueue(`redis://:hunter2@127.0.0.1:${port}`, ELLIPTIC, { timeout: 0.3 })).rejects.toThrow(
    `Redis at redis://127.0.0.1:${port} could not be reached within 0.3 s`,
  );
});

test("the start-up path has no BullMQ in it", () => {
  const loaded = new Set(["index.js", "bundles/cli.js", "bundles/process.js", "bundles/thread.js"]);
  // Minified bundles name no source files, but keep the library's Lua scripts.
  const marks = /node_modules\/bullmq|moveToActive/;
  expect(readFileSync(packagePath("dist", "bullmq.cjs"), "utf8")).toMatch(/moveToActive/);
  for (const file of loaded) {
    const code = readFileSync(packagePath("dist", file), "utf8");
    expect(marks.test(code), file).toBe(false);
    for (const [, chunk] of code.matchAll(/^(?:import|.*\bfrom) "\.\/(.*)";$/gm)) loaded.add(chunk);
  }
  expect(loaded.size).toBeGreaterThan(4);
});

describe.skipIf(!hasRedis)("a queue with two workers", () => {
  const endings = [];
  const keep = (ending) => endings.push(ending);
  let redis: Awaited<ReturnType<typeof startRedis>>;
  let workers = [];
  beforeAll(async () => {
    redis = await startRedis({ password: PASSWORD, keep });
    workers = await Promise.all([
      startWorker(redis.url, { keep }),
      startWorker(`redis://127.0.0.1:${redis.port}`, { keep, env: { PATCHFEM_QUEUE_PASSWORD: PASSWORD } }),
    ]);
  }, 1000 * PATIENCE);
  afterAll(() => Promise.all(endings.map((ending) => ending())));

  test("two runs at once get the checksums and the norms of threads, and leave no key", async () => {
    const results = await Promise.all([ELLIPTIC, FLOW].map((config) => solveOnQueue(redis.url, config)));
    for (const [k, config] of [ELLIPTIC, FLOW].entries()) {
      const { checksum, norms } = await solved(config);
      expect(results[k]).toMatchObject({ checksum, norms, workers: 2 });
    }
    expect(await redis.client.keys("patchfem:run:*")).toEqual([]);
  });

  test("a sweep carries the subdomains' shares, and the problem goes once", async () => {
    const { queue, unknowns, iterations } = await solveOnQueue(redis.url, ELLIPTIC);
    const field = 8 * unknowns.fine;
    expect(Object.keys(queue.byTask).sort()).toEqual(["assemble", "integrate", "product", "sweep"]);
    expect(queue.byTask.sweep.passes).toBe(iterations.sweeps);
    // Whole fields for each of the 16 subdomains would be 16 fields out and 32 back.
    expect(queue.perSweep.bytesSent).toBeGreaterThan(field);
    expect(queue.perSweep.bytesSent).toBeLessThan(6 * field);
    expect(queue.perSweep.bytesReceived).toBeLessThan(12 * field);
    const short = await solveOnQueue(redis.url, { ...ELLIPTIC, method: { subdomains: 16, tolerance: 1e-2 } });
    expect(short.iterations.sweeps).toBeLessThan(iterations.sweeps);
    expect(queue.problemBytes).toBeLessThan(1.5 * short.queue.problemBytes);
  });

  test.each([
    { name: "expandable", subdomains: 4 },
    { name: "local-parallel", subdomains: 4, glue: "piecewise" },
  ])("the method $name gives the checksum of threads", async (method) => {
    const config = { ...ELLIPTIC, method };
    const { checksum, errors } = await solved(config);
    expect(await solveOnQueue(redis.url, config, { threads: 1 })).toMatchObject({ checksum, errors, workers: 1 });
  });

  test("a worker refuses a task that would put text into a kernel, or that writes files", async () => {
    const client = await QueueClient.open(queueSettings(redis.url, PATIENCE), () => {});
    onTestFinished(() => client.close());
    const ask = async (common) => {
      const { root, parts } = packInParts(common);
      await client.publish(parts);
      return client.request(pack([]), { slot: 0, root, parts: [...parts.keys()] }, client.workers[0].id);
    };
    await expect(ask({ task: "assemble", parameters: { spec: { dimension: "2]" } } })).rejects.toThrow('"dimension"');
    await expect(ask({ task: pieceTask.name })).rejects.toThrow("no task that workers do");
    for (const key of await redis.client.keys("patchfem:run:*")) expect(await redis.client.ttl(key), key).not.toBe(-1);
  });

  test("solve and batch write their files here, and the password is in none of them", async () => {
    const part = {
      mesh: { file: "part.msh", refine: 2 },
      problem: { type: "elliptic", source: 1, boundary: [{ on: "all", dirichlet: 0 }] },
    };
    const folder = temporaryFolder({
      "part.msh": readFileSync(packagePath("configs", "cylinder.msh")),
      "part.json": JSON.stringify(part),
      "jobs.json": JSON.stringify({ jobs: ["part.json"] }),
    });
    const flags = ["--queue", redis.url, "--queue-timeout", `${PATIENCE}`, "--json", "--log-level", "debug"];
    const [solve, batch] = await Promise.all([
      runPatchfem(folder, ["solve", "part.json", "--trace", ...flags]),
      runPatchfem(folder, ["batch", "jobs.json", ...flags]),
    ]);
    expect([solve.status, batch.status], solve.stderr + batch.stderr).toEqual([0, 0]);
    const { checksum, config, queue } = JSON.parse(solve.stdout);
    expect(queue.address).toBe(`redis://127.0.0.1:${redis.port}`);
    expect(queue.perSweep.bytesReceived).toBeGreaterThan(0);
    expect(JSON.parse(batch.stdout).jobs).toMatchObject([{ status: "done", result: { checksum, config } }]);
    const read = (name) => readFileSync(join(folder, "out", name), "latin1");
    expect(read("jobs/jobs/part/solution.vtu") === read("part/solution.vtu")).toBe(true);
    const files = readdirSync(join(folder, "out"), { recursive: true }).filter((name) => name.includes("."));
    for (const text of [...files.map(read), ...[solve, batch, ...workers].map((run) => run.stdout + run.stderr)])
      expect(text.includes("s3cr")).toBe(false);
  });

  test("a wrong or missing password is bad input", async () => {
    for (const [credentials, cause] of [
      [":wrong@", "the user or the password is wrong"],
      ["", "it wants a password"],
    ]) {
      await expect(solveOnQueue(`redis://${credentials}127.0.0.1:${redis.port}`, ELLIPTIC)).rejects.toMatchObject({
        name: "InputError",
        message: expect.stringContaining(cause),
      });
    }
  });

  test("with no worker, or only one of another version, the message says so", async () => {
    const other = redis.client.duplicate({ db: 1 });
    onTestFinished(() => other.disconnect());
    const attempt = () => solveOnQueue(`${redis.url}/1`, ELLIPTIC, { timeout: 2 });
    const card = { id: "ab", version: "0.0.1", host: "h", cores: 1, threads: 1, jobs: 1 };
    await other.multi().sadd("patchfem:workers", "ab").set("patchfem:worker:ab", JSON.stringify(card)).exec();
    await Promise.all([
      expect(attempt()).rejects.toThrow(/version mismatch: this is .* workers run 0\.0\.1/),
      expect(solveOnQueue(`${redis.url}/2`, ELLIPTIC, { timeout: 2 })).rejects.toThrow(/No worker .* for 2 s\. Start/),
    ]);
  });

  test("a worker that is killed in mid-sweep has its tasks redone", async () => {
    const [result, { result: expected }] = await Promise.all([
      solveOnQueue(redis.url, ELLIPTIC, { midSweep: () => workers[0].kill() }),
      solveFully(ELLIPTIC),
    ]);
    expect(result.checksum).toBe(expected.checksum);
    expect(result.queue.redoneTasks).toBeGreaterThan(0);
    expect(await redis.client.keys("patchfem:run:*")).toEqual([]);
  });

  test("a worker ends cleanly on SIGTERM, and every key that is left expires", async () => {
    expect(await workers[1].kill("SIGTERM")).toBe(0);
    await until(async () => (await redis.client.keys("patchfem:worker:*")).length === 0);
    for (const key of await redis.client.keys("*")) expect(await redis.client.ttl(key), key).not.toBe(-1);
  });
});
