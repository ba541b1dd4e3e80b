import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { patchfem, solved, temporaryFolder, unitBox } from "../helpers.js";
import {
  cluster,
  ELLIPTIC,
  FLOW,
  hasRedis,
  launch,
  launchPatchfem,
  PATIENCE,
  runPatchfem,
  startWorker,
} from "../queue-helpers.js";

const solveFlags = (url, ...more) => [
  "solve",
  "c.json",
  "--json",
  "--queue",
  url,
  "--queue-timeout",
  `${PATIENCE}`,
  ...more,
];
const folderWith = (config) => temporaryFolder({ "c.json": JSON.stringify(config) });
const peakMiB = ({ child }) =>
  Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]) / 1024;

describe.skipIf(!hasRedis)("the workers' memory", () => {
  test.skipIf(process.platform !== "linux")("four workers solve within their budgets what one refuses", async () => {
    const config = { mesh: unitBox(2, 64, 64), problem: ELLIPTIC.problem, output: { fields: false, errors: false } };
    const [folder, flags] = [folderWith(config), ["--memory", "400MiB"]];
    const { url, workers } = await cluster(1, { flags });
    expect(await runPatchfem(folder, solveFlags(url))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/16,785,409 unknowns need about .*the one worker has 400 MiB.*start more workers/),
    });
    workers.push(...(await Promise.all([1, 2, 3].map(() => startWorker(url, { flags })))));
    const { status, stdout, stderr } = await runPatchfem(folder, solveFlags(url, "--memory", "250MiB"));
    expect(status, stderr).toBe(0);
    const onThreads = JSON.parse(patchfem(folder, "solve", "c.json", "--json").stdout);
    expect(JSON.parse(stdout)).toMatchObject({ checksum: onThreads.checksum, warnings: [], workers: 4 });
    expect(Math.max(...workers.map(peakMiB))).toBeLessThan(400);
  });

  test("the pieces of a large field are made by the workers, and are those of threads", async () => {
    const folder = folderWith({ mesh: unitBox(2, 44, 24), problem: { ...ELLIPTIC.problem }, estimate: true });
    const { url } = await cluster(2);
    const { queue } = JSON.parse((await runPatchfem(folder, solveFlags(url, "--out", "a"))).stdout);
    expect(queue.byTask.piece.passes).toBeGreaterThan(1);
    expect(queue.byTask.fetch).toBeUndefined();
    patchfem(folder, "solve", "c.json", "--out", "b");
    const [own, other] = ["a", "b"].map((out) => {
      const pieces = join(
        folder,
        out,
        readdirSync(join(folder, out)).find((name) => name.endsWith(".pieces")),
      );
      const pictures = readFileSync(join(folder, out, "report.html"), "utf8").match(/data:image[^"]*/g);
      return [Buffer.from(`${pictures}`), ...readdirSync(pieces).map((name) => readFileSync(join(pieces, name)))];
    });
    expect(own.map((bytes, k) => bytes.equals(other[k]))).toEqual(other.map(() => true));
  });
});

describe.skipIf(!hasRedis)("a checkpoint", () => {
  const config = { ...FLOW, mesh: unitBox(2, 6, 4), method: { subdomains: 9, tolerance: 1e-10 } };

  /** A folder in which a coordinator was killed after some sweeps. */
  async function interrupted(url) {
    const folder = folderWith(config);
    const first = launchPatchfem(solveFlags(url, "--checkpoint", "0", "--log-level", "debug"), { cwd: folder });
    await first.says('"sweep":4');
    await first.kill();
    return { folder, file: join(folder, "out", "c", "checkpoint.bin") };
  }

  test("outlives the coordinator, the workers and Redis, and is gone in the end", async () => {
    const before = await cluster(2);
    const { folder, file } = await interrupted(before.url);
    await Promise.all([...before.workers, before.server].map(({ kill }) => kill()));
    const { url } = await cluster(3);
    const { checksum, queue, iterations, warnings } = JSON.parse((await runPatchfem(folder, solveFlags(url))).stdout);
    expect([checksum, warnings]).toEqual([(await solved(config)).checksum, []]);
    expect(queue.resumedPasses).toBeGreaterThan(20);
    expect(queue.byTask.sweep.passes).toBeLessThanOrEqual(iterations.sweeps - 4);
    expect(readdirSync(join(file, "..")).filter((name) => name.includes("checkpoint"))).toEqual([]);
  });

  test("spares a run that loses a worker the passes before it", async () => {
    const { url, workers } = await cluster(2);
    const flags = solveFlags(url, "--checkpoint", "0", "--log-level", "debug");
    const run = launchPatchfem(flags, { cwd: folderWith(config) });
    await run.says('"sweep":4');
    await workers[0].kill();
    expect(await run.ended).toBe(0);
    const { checksum, queue } = JSON.parse(run.stdout);
    expect(checksum).toBe((await solved(config)).checksum);
    expect(queue.byTask.restore.passes).toBe(1);
    expect(queue.byTask.replay?.passes ?? 0).toBeLessThanOrEqual(1);
  });

  test("that is damaged, or of another problem, is passed over with a warning", async () => {
    const { url } = await cluster(1);
    const { folder, file } = await interrupted(url);
    const [bytes, { checksum }] = [readFileSync(file), await solved(config)];
    const rerun = async (content, ...more) => {
      writeFileSync(file, content);
      return JSON.parse((await runPatchfem(folder, solveFlags(url, ...more))).stdout);
    };
    const flipped = bytes.map((byte, k) => (k === statSync(file).size >> 1 ? byte ^ 1 : byte));
    for (const content of [flipped, bytes.subarray(0, -9), ""])
      expect(await rerun(content)).toMatchObject({ checksum, warnings: [expect.stringContaining("it is damaged")] });
    const { warnings, queue } = await rerun(bytes, "--set", "problem.viscosity=0.06");
    expect([warnings, queue.resumedPasses]).toEqual([[expect.stringContaining("of another config")], undefined]);
    // It may hold hours of work on another config.
    expect(readFileSync(`${file}.4.bak`).equals(bytes)).toBe(true);
  });
});

const OWN_NAMESPACES = ["unshare", "--user", "--map-root-user", "--net"];
const hasNamespaces =
  spawnSync(OWN_NAMESPACES[0], [...OWN_NAMESPACES.slice(1), "ip", "link", "add", "type", "veth"]).status === 0;

test.skipIf(!hasRedis)(
  "workers in networks of their own, with no shared folder, do without one that is cut off",
  async ({ skip }) => {
    skip(!hasNamespaces, "network namespaces cannot be made here");
    const enter = ({ child }, ...kinds) => [
      "nsenter",
      "--preserve-credentials",
      "--target",
      `${child.pid}`,
      "--user",
      ...kinds,
    ];
    const run = (place, script) => execFileSync("nsenter", [...enter(place, "--net").slice(1), "sh", "-ec", script]);
    async function namespace(...command) {
      const holder = launch(command[0], [...command.slice(1), "sh", "-c", "echo made; exec sleep 3600"]);
      await holder.says("made");
      return holder;
    }
    // Nothing here touches the machine's own network: the head is a namespace too.
    const head = await namespace(...OWN_NAMESPACES);
    run(
      head,
      "ip link set lo up; ip link add switch type bridge; ip addr add 10.7.0.1/24 dev switch; ip link set switch up",
    );
    const atHead = enter(head, "--net");
    const redis = launch(atHead[0], [...atHead.slice(1), "redis-server", "--save", "", "--requirepass", "word"], {
      cwd: temporaryFolder(),
    });
    await redis.says("Ready to accept");
    const url = "redis://:word@10.7.0.1:6379";
    const folder = folderWith({ ...FLOW, mesh: unitBox(2, 12, 4), method: { subdomains: 12, tolerance: 1e-10 } });

    for (const k of [2, 3, 4]) {
      const node = await namespace(...enter(head), "unshare", "--net", "--mount");
      run(
        head,
        `ip link add port${k} type veth peer name wire netns ${node.child.pid}; ip link set port${k} master switch up`,
      );
      run(node, `ip addr add 10.7.0.${k}/24 dev wire; ip link set wire up`);
      const within = enter(node, "--net", "--mount");
      execFileSync(within[0], [...within.slice(1), "mount", "-t", "tmpfs", "none", folder]);
      expect(spawnSync(within[0], [...within.slice(1), "test", "-e", join(folder, "c.json")]).status).toBe(1);
      await startWorker(url, { within });
    }
    const solve = launchPatchfem(solveFlags(url, "--log-level", "debug"), { cwd: folder, within: atHead });
    await solve.says('"sweep":3');
    run(head, "ip link set port3 down");
    expect(await solve.ended, solve.stderr).toBe(0);
    const { checksum, queue, workers } = JSON.parse(solve.stdout);
    expect([workers, queue.redoneTasks > 0]).toEqual([3, true]);
    const written = readFileSync(join(folder, "out", "c", "solution.vtu"));
    expect(checksum).toBe(JSON.parse(patchfem(folder, "solve", "c.json", "--json").stdout).checksum);
    expect(written.equals(readFileSync(join(folder, "out", "c", "solution.vtu")))).toBe(true);
  },
);
