import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { packagePath, patchfem, temporaryFolder, unitBox } from "../helpers.js";

const base = {
  mesh: unitBox(2, 4, 2),
  problem: { type: "elliptic", exact: { u: "x^2*y^3" } },
  output: { fields: false },
};
/** Runs for as long as a test lets it. */
const endless = { name: "endless", "mesh.refine": 16, method: { name: "expandable", sweeps: 1e9 } };

function batchIn(folder, ...options) {
  const { status, stdout } = patchfem(folder, "batch", "jobs.json", "--json", "--out", "o", ...options);
  const { jobs } = JSON.parse(stdout);
  return { status, jobs, statuses: jobs.map((job) => job.status).join(" ") };
}

test("failures spare the other jobs, and a rerun redoes only what has changed", () => {
  const onMesh = {
    name: "=<i>mesh",
    mesh: { file: "part.msh" },
    problem: { type: "elliptic", reaction: 1, source: 1 },
    output: base.output,
  };
  const jobs = [onMesh, { "mesh.refine": 0 }, { method: { maxSweeps: 1, subdomains: 4, tolerance: 1e-9 } }];
  const folder = temporaryFolder({
    "jobs.json": JSON.stringify({ base, matrix: { "problem.diffusion": [1, "-x+2"] }, jobs }),
    "part.msh": readFileSync(packagePath("configs", "heat-sink.msh")),
  });
  const first = batchIn(folder);
  expect(first).toMatchObject({ status: 1, statuses: "done done done failed failed" });
  expect(first.jobs.slice(3)).toMatchObject([
    { failure: expect.stringMatching(/jobs.json:1: mesh.refine: expected at least 1/), result: null },
    { failure: expect.stringMatching(/did not converge/), result: { converged: false } },
  ]);
  const csv = readFileSync(join(folder, "o", "summary.csv"), "utf8").split("\n");
  expect(csv[0]).toMatch(/^name,status,problem.diffusion,unknowns,.*errors.u.h1/);
  expect(csv[1]).toContain(`,${first.jobs[0].result.errors.u.h1},`);
  expect([csv[2], csv[3]]).toEqual([expect.stringContaining(",done,'-x+2,"), expect.stringMatching(/^'=<i>mesh,done/)]);
  const page = readFileSync(join(folder, "o", "report.html"), "utf8");
  expect(page).not.toContain("<i>");
  const links = [...page.matchAll(/<a href="(.*?)"/g)].map(([, link]) => existsSync(join(folder, "o", link)));
  expect(new Set(links)).toEqual(new Set([true]));

  writeFileSync(
    join(folder, "jobs.json"),
    JSON.stringify({ base, matrix: { "problem.diffusion": [1] }, jobs: [onMesh] }, null, 2),
  );
  const again = batchIn(folder);
  expect(again).toMatchObject({ status: 0, statuses: "skipped skipped" });
  expect(again.jobs[0].result).toEqual(first.jobs[0].result);
  appendFileSync(join(folder, "part.msh"), "\n");
  expect(batchIn(folder).statuses).toBe("skipped done");
  expect(batchIn(folder, "--set", "mesh.refine=2").statuses).toBe("skipped done");
});

/** Starts a batch on one core, and waits until it is in its endless job. */
async function startedBatch() {
  const folder = temporaryFolder({
    "jobs.json": JSON.stringify({ base, jobs: [{ name: "first" }, endless, { name: "last" }] }),
  });
  const command = [packagePath("dist", "cli.js"), "batch", "jobs.json", "--out", "o", "--workers", "1"];
  const batch = spawn(process.execPath, command, { cwd: folder, stdio: "ignore" });
  onTestFinished(() => void batch.kill("SIGKILL"));
  await vi.waitUntil(() => existsSync(join(folder, "o", "jobs", "endless")), { timeout: 60_000 });
  const job = Number(readFileSync(`/proc/${batch.pid}/task/${batch.pid}/children`, "utf8"));
  expect(job).toBeGreaterThan(1);
  return { folder, batch, job };
}

function isRunning(pid) {
  try {
    return !readFileSync(`/proc/${pid}/stat`, "utf8").includes(") Z ");
  } catch {
    return false;
  }
}

const onLinux = test.runIf(existsSync(`/proc/${process.pid}/task/${process.pid}/children`));

onLinux("a killed batch takes its running job along, and resumes with nothing lost", async () => {
  const { folder, batch, job } = await startedBatch();
  batch.kill("SIGKILL");
  await vi.waitUntil(() => !isRunning(job), { timeout: 60_000 });
  writeFileSync(
    join(folder, "jobs.json"),
    JSON.stringify({ base, jobs: [{ name: "first" }, { name: "endless" }, { name: "last" }] }),
  );
  expect(batchIn(folder)).toMatchObject({ status: 0, statuses: "skipped done done" });
  expect(readdirSync(join(folder, "o")).filter((name) => name.endsWith(".lock"))).toEqual([]);
});

onLinux("a second batch is refused while the first runs, even if that is suspended", async () => {
  const { folder, batch } = await startedBatch();
  batch.kill("SIGSTOP");
  writeFileSync(join(folder, "other.json"), JSON.stringify({ base, jobs: [{ name: "first", element: "P2" }] }));
  const result = () => readFileSync(join(folder, "o", "jobs", "first", "result.json"), "utf8");
  const before = result();
  expect(patchfem(folder, "batch", "other.json", "--out", "o")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`o: another batch is already running in this folder, as process ${batch.pid}`),
  });
  expect(result()).toBe(before);
});

onLinux("a job whose process dies fails alone", async () => {
  const { folder, batch, job } = await startedBatch();
  process.kill(job, "SIGKILL");
  expect(await once(batch, "exit")).toEqual([1, null]);
  expect(JSON.parse(readFileSync(join(folder, "o", "batch.json"), "utf8")).jobs).toMatchObject([
    { status: "done" },
    { status: "failed", failure: expect.stringMatching(/signal SIGKILL/) },
    { status: "done" },
  ]);
});

test.each([
  [endless, ["--timeout", "0.3"], /timed out after 0.3 s/],
  [{ "mesh.refine": 2048 }, ["--memory", "1GiB"], /--memory/],
])("a job beyond a limit fails (%#)", (job, options, message) => {
  const folder = temporaryFolder({ "jobs.json": JSON.stringify({ base, jobs: [job] }) });
  expect(batchIn(folder, ...options)).toMatchObject({ status: 1, jobs: [{ failure: expect.stringMatching(message) }] });
});

test("--set of a key of the matrix leaves one job, under the value that it ran at", () => {
  const folder = temporaryFolder({ "jobs.json": JSON.stringify({ base, matrix: { "mesh.refine": [1, 2] } }) });
  expect(batchIn(folder, "--set", "mesh.refine=3").jobs).toMatchObject([
    { name: "mesh.refine=3", parameters: { "mesh.refine": 3 }, result: { config: { mesh: { refine: 3 } } } },
  ]);
});

test("a fault that every job shares is bad input", () => {
  const folder = temporaryFolder({ "jobs.json": JSON.stringify({ base, matrix: { "mesh.refin": [1, 2] } }) });
  expect(patchfem(folder, "batch", "jobs.json")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/jobs.json:1: mesh.refin: unknown key/),
  });
});

onLinux("jobs share a process until one has held much memory", async () => {
  const processesOf = async (...options) => {
    const jobs = [1, 2, 3, 4].map((source) => ({ "problem.source": source }));
    const folder = temporaryFolder({
      "jobs.json": JSON.stringify({ base, jobs }),
      "note.cjs": 'require("fs").appendFileSync("started", process.argv[1] + "\\n");',
    });
    const env = { ...process.env, NODE_OPTIONS: "--require ./note.cjs" };
    const command = [packagePath("dist", "cli.js"), "batch", "jobs.json", ...options];
    expect(spawnSync(process.execPath, command, { cwd: folder, env }).status).toBe(0);
    return readFileSync(join(folder, "started"), "utf8").match(/process\.cjs/g).length;
  };
  expect(await processesOf("--workers", "1")).toBe(1);
  // That budget leaves each of its cores less than any process holds.
  expect(await processesOf("--workers", "16", "--job-workers", "1", "--memory", "130MiB")).toBe(4);
});

test("a job is done again if one of its frames is gone", () => {
  const job = {
    mesh: {
      box: [
        [0, 1],
        [0, 1],
      ],
      cells: [2, 2],
    },
    time: { end: 2, step: 1 },
    problem: { type: "elliptic", source: 1 },
  };
  const folder = temporaryFolder({ "jobs.json": JSON.stringify({ jobs: [{ name: "warm", ...job }] }) });
  const run = () => JSON.parse(patchfem(folder, "batch", "jobs.json", "--out", "all", "--json").stdout).jobs[0].status;
  expect([run(), run()]).toEqual(["done", "skipped"]);
  rmSync(join(folder, "all", "jobs", "warm", "solution-0001.vtu"));
  expect(run()).toBe("done");
});
