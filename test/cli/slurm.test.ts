import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { packagePath, temporaryFolder } from "../helpers.js";

const script = packagePath("configs", "cluster", "solve.sbatch");

/** This srun refuses a step that some node is too small for, and otherwise runs one task for each node. */
const STAND_INS = {
  "redis-server": "exit",
  srun: `trap 'touch started' EXIT
    wanted=1
    while [[ $1 == --* ]]; do [[ $1 == --cpus-per-task=* ]] && wanted=\${1#*=}; shift; done
    for cores in $NODES; do ((cores >= wanted)) || exit 1; done
    for cores in $NODES; do SLURM_CPUS_ON_NODE=$cores "$@"; done`,
  patchfem: `[[ $1 == solve ]] && until [[ -e started ]]; do sleep 0.01; done
    [[ $* =~ --workers\\ ([0-9]+) ]] && echo "$1 \${BASH_REMATCH[1]}"`,
};

test("solve.sbatch asks for the memory of its nodes", () => {
  const directives = readFileSync(script, "utf8").split(/^[^#\n]/m)[0];
  expect(directives).toMatch(/^#SBATCH --mem=0$/m);
});

test.skipIf(process.platform === "win32").each([
  ["8", [8]],
  ["72(x2),36", [72, 72, 36]],
  ["4,16(x2),8", [4, 16, 16, 8]],
])("on nodes with %s cores, each worker takes its own, and the solve waits for all", (counts, nodes) => {
  const commands = Object.entries(STAND_INS).map(([name, text]) => [name, `#!/usr/bin/env bash\n${text}\n`]);
  const cwd = temporaryFolder(Object.fromEntries(commands));
  for (const [name] of commands) chmodSync(join(cwd, name), 0o755);
  const env = {
    PATH: cwd + delimiter + process.env.PATH,
    NODES: nodes.join(" "),
    SLURM_JOB_ID: "7",
    SLURMD_NODENAME: "127.0.0.1",
    SLURM_JOB_NUM_NODES: `${nodes.length}`,
    SLURM_CPUS_ON_NODE: `${nodes[0]}`,
    SLURM_JOB_CPUS_PER_NODE: counts,
  };
  const { stdout } = spawnSync("bash", [script, "c.yaml"], { cwd, env, encoding: "utf8" });
  expect(stdout.trim().split("\n")).toEqual([
    ...nodes.map((cores) => `worker ${cores}`),
    `solve ${nodes.reduce((a, b) => a + b)}`,
  ]);
});
