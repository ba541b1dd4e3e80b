import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { meshFile } from "./meshes.mjs";
import { inRepository, timed } from "./processes.mjs";
import { WORKLOADS } from "./workloads.mjs";

export const THIS_BUILD = inRepository("dist/cli.cjs");

/** Runs a command on a workload. Gives the command's JSON, and as `wall` the time of the whole process. */
export function patchfem(command, name, { cli = THIS_BUILD, flags = [], settings = [] }) {
  const { mesh } = WORKLOADS[name];
  const allSettings = [...(mesh ? [`mesh.file=${JSON.stringify(meshFile(mesh))}`] : []), ...settings];
  const out = mkdtempSync(join(tmpdir(), "patchfem-bench-"));
  try {
    const { stdout, wall } = timed(process.execPath, [
      ...[cli, command, inRepository(`configs/bench/${name}.yaml`), "--out", out, "--json", ...flags],
      ...allSettings.flatMap((setting) => ["--set", setting]),
    ]);
    return { ...JSON.parse(stdout), wall };
  } finally {
    rmSync(out, { recursive: true });
  }
}

export function solve(name, workers, settings, cli) {
  return patchfem("solve", name, { cli, flags: ["--workers", `${workers}`], settings });
}
