import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { sourceFromFile } from "../../src/io/config/document.js";
import { resolveConfig } from "../../src/io/config/resolve.js";
import { writePieceTask } from "../../src/io/vtu-piece.js";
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

  test("the coordinator's traffic is that of the coarse problem, and only overlaps pass between workers", async () => {
    const [small, large] = await Promise.all(
      [8, 32].map((refine) => solveOnQueue(redis.url, { ...ELLIPTIC, mesh: { ...ELLIPTIC.mesh, refine } })),
    );
    expect(large.queue.byTask.sweep.passes).toBe(large.iterations.sweeps);
    expect(Object.keys(large.queue.byTask)).toEqual(expect.arrayContaining(["algebra", "restrict", "checksum"]));
    expect(large.queue.byTask.fetch).toBeUndefined();
    for (const key of ["bytesSent", "bytesReceived"])
      expect(large.queue.perSweep[key]).toBeLessThan(1.5 * small.queue.perSweep[key]);
    // Two workers share one cut, which is one of eight coarse cells wide. It is read and written.
    expect(large.queue.perSweep.bytesBetweenWorkers).toBeGreaterThan(0);
    expect(large.queue.perSweep.bytesBetweenWorkers).toBeLessThan(0.4 * 8 * large.unknowns.fine);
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
    let epoch = 0;
    const ask = async (common) => {
      const { root: order, parts } = packInParts(common);
      await client.publish(parts);
      const request = { member: 0, bounds: [0, 1], threads: 1, caches: { bytes: 0 }, solves: 0, forgotten: [], order };
      const ticket = { epoch: epoch++, round: 0, member: 0, senders: [], parts: [...parts.keys()] };
      return client.request(pack(request), ticket, client.workers[0].id);
    };
    await client.startAfresh();
    await expect(ask({ task: "assemble", parameters: { spec: { dimension: "2]" } } })).rejects.toThrow('"dimension"');
    await expect(ask({ task: writePieceTask.name })).rejects.toThrow("no task that workers do");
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

  test.each(["baffle", "contact", "periodic-channel", "point-source", "solid-region"])(
    "%s gives the checksum of threads",
    async (name) => {
      const config = resolveConfig(sourceFromFile(packagePath("test", "cases", "modelling", `${name}.yaml`)));
      expect((await solveOnQueue(redis.url, config)).checksum).toBe((await solved(config)).checksum);
    },
  );

  test("data travel to the workers, in a solve and in a job", async () => {
    const config = {
      data: { k: { file: "k.csv" }, f: { file: "f.txt", nodes: [2, 2] }, earlier: { file: "index.pvtu", field: "u" } },
      mesh: { file: "plate.msh", refine: 16 },
      problem: { type: "elliptic", diffusion: "k(u)", source: "f + earlier", boundary: [{ on: "all", dirichlet: 0 }] },
    };
    const stored = (...path) => readFileSync(packagePath("test", "fixtures", "0.1.0", ...path));
    const folder = temporaryFolder({
      "k.csv": "0;1\n0,5;2",
      "f.txt": "1 2\n3 9",
      "plate.msh": stored("plate.msh"),
      "piece.vtu": stored("solve", "solution.vtu"),
      "index.pvtu":
        '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece Source="piece.vtu"/></PUnstructuredGrid></VTKFile>',
      "part.json": JSON.stringify(config),
      "jobs.json": JSON.stringify({ jobs: ["part.json"] }),
    });
    const flags = ["--queue", redis.url, "--queue-timeout", `${PATIENCE}`];
    const run = async (...args) => JSON.parse((await runPatchfem(folder, [...args, "--json"])).stdout);
    const { checksum } = await run("solve", "part.json");
    expect((await run("solve", "part.json", ...flags)).checksum).toBe(checksum);
    expect((await run("batch", "jobs.json", ...flags)).jobs[0].result.checksum).toBe(checksum);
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
