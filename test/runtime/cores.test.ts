import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { cpuQuota, memoryLimit } from "../../src/runtime/control-groups.js";
import { dealtOut } from "../../src/runtime/thread-pool.js";
import { packagePath, temporaryFolder } from "../helpers.js";

const root = "/sys/fs/cgroup";

test.each([
  ["no control groups", {}, Infinity],
  ["version 2 without a quota", { "/proc/self/cgroup": "0::/\n", [`${root}/cpu.max`]: "max 100000\n" }, Infinity],
  ["version 2 in a container", { "/proc/self/cgroup": "0::/\n", [`${root}/cpu.max`]: "250000 100000\n" }, 2.5],
  [
    "version 2 under a stricter parent",
    {
      "/proc/self/cgroup": "0::/slurm/job\n",
      [`${root}/slurm/job/cpu.max`]: "800000 100000\n",
      [`${root}/slurm/cpu.max`]: "300000 100000\n",
    },
    3,
  ],
  [
    "version 1, with the group mounted as the root",
    {
      "/proc/self/cgroup": "5:cpuset:/docker/a\n4:cpu,cpuacct:/docker/a\n",
      [`${root}/cpu,cpuacct/cpu.cfs_quota_us`]: "200000\n",
      [`${root}/cpu,cpuacct/cpu.cfs_period_us`]: "50000\n",
    },
    4,
  ],
  [
    "version 1 without a quota",
    {
      "/proc/self/cgroup": "1:cpu:/\n",
      [`${root}/cpu/cpu.cfs_quota_us`]: "-1\n",
      [`${root}/cpu/cpu.cfs_period_us`]: "100000\n",
    },
    Infinity,
  ],
])("the CPU quota of %s", (_, files, cores) => {
  expect(cpuQuota((file) => files[file] ?? "")).toBe(cores);
});

test.each([
  ["no control groups", {}, Infinity],
  [
    "a Slurm job under version 2",
    {
      "/proc/self/cgroup": "0::/slurmstepd.scope/job_7/step_0/user/task_0\n",
      [`${root}/slurmstepd.scope/job_7/step_0/user/task_0/memory.max`]: "max\n",
      [`${root}/slurmstepd.scope/job_7/step_0/user/memory.max`]: "8000\n",
      [`${root}/slurmstepd.scope/job_7/memory.max`]: "4000\n",
      [`${root}/slurmstepd.scope/job_7/memory.high`]: "max\n",
    },
    4000,
  ],
  [
    "a Slurm job under version 1",
    {
      "/proc/self/cgroup": "5:cpu:/other\n4:memory:/slurm/job_7/step_0/task_0\n0::/\n",
      [`${root}/memory/slurm/job_7/step_0/task_0/memory.limit_in_bytes`]: "9223372036854771712\n",
      [`${root}/memory/slurm/job_7/memory.limit_in_bytes`]: "3000\n",
    },
    3000,
  ],
  ["a throttled group", { "/proc/self/cgroup": "0::/a/b\n", [`${root}/a/memory.high`]: "2000\n" }, 2000],
])("the memory limit of %s", (_, files, bytes) => {
  expect(memoryLimit((file) => files[file] ?? "")).toBe(bytes);
});

const ownCore = spawnSync("taskset", ["-cp", `${process.pid}`], { encoding: "utf8" }).stdout?.match(/: (\d+)/)?.[1];

test.skipIf(!ownCore)(
  "pinned to one core, scale marks two workers as oversubscribed and checks no model on them",
  () => {
    const command = [process.execPath, packagePath("dist", "cli.js"), "scale", packagePath("configs", "poisson.yaml")];
    const options =
      "--workers 1,2 --repeats 1 --warmups 0 --json --set mesh.cells=[4,4] mesh.refine=2 output.fields=false";
    const { stdout } = spawnSync("taskset", ["-c", ownCore, ...command, ...options.split(" ")], {
      cwd: temporaryFolder(),
      encoding: "utf8",
    });
    expect(JSON.parse(stdout)).toMatchObject({
      measured: [{ oversubscribed: false }, { oversubscribed: true }],
      modelCheck: [],
    });
  },
);

test("work that stays with its worker is dealt out by size", () => {
  // The subdomains of a cube in eight blocks.
  const sizes = [64, 48, 48, 36, 48, 36, 36, 27];
  const holders = dealtOut(sizes, 2);
  const loads = [0, 1].map((worker) => sizes.reduce((load, size, k) => load + (holders[k] === worker ? size : 0), 0));
  expect(Math.max(...loads) / Math.min(...loads)).toBeLessThan(1.15);
});
