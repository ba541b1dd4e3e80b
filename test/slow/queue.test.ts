import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sourceFromFile } from "../../src/io/config/document.js";
import { packagePath, solved, temporaryFolder, unitBox } from "../helpers.js";
import {
  cluster,
  ELLIPTIC,
  FLOW,
  freePort,
  hasRedis,
  launchPatchfem,
  PATIENCE,
  runPatchfem,
  solveOnQueue,
  startRedis,
  startWorker,
  until,
} from "../queue-helpers.js";

describe.skipIf(!hasRedis)("a queue in trouble", () => {
  test("a flow outlives a worker that is killed in mid-sweep", async () => {
    const { url, workers } = await cluster(2);
    const { checksum, queue } = await solveOnQueue(url, FLOW, { midSweep: () => workers[1].kill() });
    expect(checksum).toBe((await solved(FLOW)).checksum);
    expect(queue.redoneTasks).toBeGreaterThan(0);
  });

  test("a worker stalls, another joins, and the first wakes up with its old tasks", async () => {
    const { url, workers, client } = await cluster(1);
    const midSweep = async () => {
      workers[0].child.kill("SIGSTOP");
      await until(async () => (await client.scard("patchfem:workers")) === 0);
      await startWorker(url);
      workers[0].child.kill("SIGCONT");
      await until(async () => (await client.scard("patchfem:workers")) === 2);
    };
    const result = await solveOnQueue(url, FLOW, { midSweep });
    expect(result.checksum).toBe((await solved(FLOW)).checksum);
    expect(result.queue.redoneTasks).toBeGreaterThan(0);
  });

  test("a reply that is announced twice counts once", async () => {
    const { url, client } = await cluster(2);
    const midSweep = async () => {
      const [run] = (await client.keys("patchfem:run:*")).map((key) => key.split(":")[2]);
      const requests = await client.keys(`patchfem:run:${run}:request:*`);
      await client.rpush(`patchfem:run:${run}:replies`, 0, 1, ...requests.map((key) => key.split(":").at(-1)));
    };
    expect((await solveOnQueue(url, ELLIPTIC, { midSweep })).checksum).toBe((await solved(ELLIPTIC)).checksum);
  });

  test.each([ELLIPTIC, FLOW])("a run of type $problem.type outlives a Redis that restarts empty", async (config) => {
    const { url, port, server } = await cluster(2);
    const midSweep = () => server.kill().then(() => startRedis({ port }));
    expect((await solveOnQueue(url, config, { midSweep })).checksum).toBe((await solved(config)).checksum);
  });

  test.each(["SIGKILL", "SIGSTOP"])("a run fails clearly when Redis gets %s", async (signal) => {
    const { url, server } = await cluster(1);
    await expect(solveOnQueue(url, FLOW, { timeout: 3, midSweep: () => server.child.kill(signal) })).rejects.toThrow(
      "has not answered for 3 s",
    );
  });

  test("a run fails clearly when its last worker is gone", async () => {
    const { url, workers, client } = await cluster(1);
    await expect(solveOnQueue(url, FLOW, { timeout: 3, midSweep: () => workers[0].kill() })).rejects.toThrow(
      "No worker",
    );
    expect(await client.keys("patchfem:run:*")).toEqual([]);
  });

  test("a job of a batch outlives its worker, and a job that fails does so alone", async () => {
    const temporary = temporaryFolder();
    const { url, workers } = await cluster(1, { env: { TMPDIR: temporary } });
    const jobs = [{ name: "good" }, { name: "bad", "problem.viscosity": "nonsense" }];
    const cwd = temporaryFolder({ "jobs.json": JSON.stringify({ base: FLOW, jobs }) });
    const batch = launchPatchfem(["batch", "jobs.json", "--json", "--queue", url, "--queue-timeout", `${PATIENCE}`], {
      cwd,
    });
    await until(() => readdirSync(temporary).length > 0);
    await Promise.all([workers[0].kill(), startWorker(url)]);
    expect(await batch.ended).toBe(1);
    expect(JSON.parse(batch.stdout).jobs).toMatchObject([
      { status: "done", result: { checksum: (await solved(FLOW)).checksum } },
      { status: "failed", failure: expect.stringContaining("nonsense") },
    ]);
  });
});

describe.skipIf(!hasRedis)("a queue", () => {
  test("gives what threads give, for every kind of method, mesh and quantity", async () => {
    const { url } = await cluster(2);
    await startWorker(url, { threads: 2 });
    const example = (name, refine) => {
      const { data } = sourceFromFile(packagePath("configs", `${name}.yaml`));
      return { ...data, mesh: { ...data.mesh, refine } };
    };
    const across = { from: [0, 0.1], to: [1.2, 0.9], points: 30 };
    const between = [{ refine: 1, steps: ["newton"] }];
    for (const config of [
      { ...FLOW, method: { name: "multilevel", coarse: { cells: [5, 4] }, between, steps: ["oseen", "newton"] } },
      { ...FLOW, method: { name: "error-correction", steps: 2 } },
      { ...FLOW, element: "P1-P1", output: { streamFunction: true, forces: { lid: "top" } } },
      { ...FLOW, element: "P1b-P1", method: { name: "local-parallel", subdomains: [2, 2] } },
      { ...ELLIPTIC, mesh: unitBox(2, 3, 4), method: { name: "expandable", subdomains: "vertices" } },
      { mesh: unitBox(3, 3, 2), problem: { type: "elliptic", exact: { u: "exp(x*y + z)" } }, element: "P2" },
      example("heat-sink", 2),
      example("cylinder", 2),
      { ...ELLIPTIC, method: { subdomains: "vertices" }, output: { probes: [[0.3, 0.4]], lines: { across } } },
      { ...FLOW, method: { name: "fixed-point", solver: "parallel", subdomains: 4 }, output: { vorticity: true } },
      { ...ELLIPTIC, method: { name: "local-multigrid" } },
      { ...example("l-shape", 4), adapt: { maxSteps: 3 }, method: { subdomains: 3 } },
      { ...example("radiation", 2), adapt: { maxSteps: 2 } },
      { ...ELLIPTIC, mesh: unitBox(2, 24), method: { subdomains: 5 } },
      sourceFromFile(packagePath("test", "cases", "hard", "anisotropy.yaml")).data,
    ]) {
      const { seconds, peakMiB, workers, queue, ...expected } = await solved(config);
      const { mostHoldings, ...result } = await solveOnQueue(url, config);
      expect(result).toMatchObject(expected);
      // A vector that is never freed would pile up on the workers. Each sweep may leave a direction and its image.
      expect(mostHoldings).toBeLessThan(14 + 2 * Math.min(15, result.iterations.sweeps ?? 0));
    }
  }, 600_000);

  test("takes the meshes of all levels to a worker, and a rerun notices when one has changed", async () => {
    const { url } = await cluster(1);
    const mesh = readFileSync(packagePath("configs", "cylinder.msh"), "utf8");
    const base = {
      mesh: { file: "fine.msh" },
      problem: { type: "elliptic", source: 1, boundary: [{ on: "all", dirichlet: 0 }] },
      method: { name: "multilevel", coarse: { file: "coarse.msh" } },
    };
    const folder = temporaryFolder({
      "fine.msh": mesh,
      "coarse.msh": mesh,
      "jobs.json": JSON.stringify({ base, jobs: [{ name: "a" }] }),
    });
    const run = async () =>
      JSON.parse((await runPatchfem(folder, ["batch", "jobs.json", "--json", "--queue", url])).stdout).jobs[0];
    expect((await run()).status).toBe("done");
    writeFileSync(join(folder, "coarse.msh"), "no mesh");
    expect(await run()).toMatchObject({
      status: "failed",
      failure: expect.stringContaining("coarse.msh: this is not"),
    });
  });

  test("serves scale with as many threads as each row has", async () => {
    const { url } = await cluster(2);
    const folder = temporaryFolder({ "c.json": JSON.stringify(ELLIPTIC) });
    const flags = ["--workers", "1,2", "--repeats", "1", "--warmups", "0", "--json", "--queue", url];
    const { status, stdout, stderr } = await runPatchfem(folder, ["scale", "c.json", ...flags]);
    expect(status, stderr).toBe(0);
    const { checksum } = await solved(ELLIPTIC);
    expect(JSON.parse(stdout).measured).toMatchObject([1, 2].map((workers) => ({ workers, checksum })));
  });

  test.skipIf(spawnSync("openssl", ["version"]).status !== 0)(
    "works over TLS, with a trusted certificate only",
    async () => {
      const folder = temporaryFolder({ "c.json": JSON.stringify(ELLIPTIC) });
      const [key, certificate] = ["key.pem", "certificate.pem"].map((name) => join(folder, name));
      const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1".split(" ");
      execFileSync("openssl", [...request, "-keyout", key, "-out", certificate], { stdio: "ignore" });
      const port = await freePort();
      const tls = { port, "cert-file": certificate, "key-file": key, "auth-clients": "no" };
      await startRedis({ flags: Object.entries(tls).flatMap(([name, value]) => [`--tls-${name}`, `${value}`]) });
      const env = { NODE_EXTRA_CA_CERTS: certificate };
      await startWorker(`redis://127.0.0.1:${port}`, { env: { ...env, PATCHFEM_QUEUE_TLS: "1" } });
      const args = ["solve", "c.json", "--json", "--queue", `rediss://127.0.0.1:${port}`];
      expect(JSON.parse((await runPatchfem(folder, args, env)).stdout).checksum).toBe(
        (await solved(ELLIPTIC)).checksum,
      );
      expect(await runPatchfem(folder, args)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("not trusted"),
      });
    },
  );
});
