// Checks that reading a Gmsh file takes time and memory in proportion to its size. Needs a build.
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Tenfold work may cost this much more: a large mesh does not fit in the processor's caches. */
const MAX_RATIO = 15;

/** A Gmsh 4.1 file of the unit square with 2n² triangles and one side in a group. */
function writeSquare(file, n) {
  const write = (...lines) => appendFileSync(file, `${lines.join("\n")}\n`);
  const writeRows = (count, line) => {
    for (let j = 0; j < count; j++) write(...Array.from({ length: count }, (_, i) => line(i, j)));
  };
  const node = (i, j) => 1 + i + (n + 1) * j;
  const [nodes, cells] = [(n + 1) ** 2, 2 * n * n];
  write("$MeshFormat", "4.1 0 8", "$EndMeshFormat");
  write("$Entities", "0 1 1 0", "1 0 0 0 1 0 0 1 1 0", "1 0 0 0 1 1 0 1 2 0", "$EndEntities");
  write("$Nodes", `1 ${nodes} 1 ${nodes}`, `2 1 0 ${nodes}`);
  writeRows(n + 1, node);
  writeRows(n + 1, (i, j) => `${(i / n).toFixed(16)} ${(j / n).toFixed(16)} 0`);
  write("$EndNodes", "$Elements", `2 ${n + cells} 1 ${n + cells}`, `1 1 1 ${n}`);
  let tag = 0;
  for (let i = 0; i < n; i++) write(`${++tag} ${node(i, 0)} ${node(i + 1, 0)}`);
  write(`2 1 2 ${cells}`);
  writeRows(n, (i, j) =>
    [node(i + 1, j), node(i, j + 1)].map((apex) => `${++tag} ${node(i, j)} ${apex} ${node(i + 1, j + 1)}`).join("\n"),
  );
  write("$EndElements");
}

/** Reads the file in a fresh process, and reports what that adds to the cost of starting. */
function measure(file) {
  const code = `
    const { inspectMesh } = await import(${JSON.stringify(new URL("../dist/index.js", import.meta.url))});
    const [cpuBefore, bytesBefore] = [process.cpuUsage(), process.memoryUsage.rss()];
    const { cells } = await inspectMesh(process.argv[1]);
    const { user, system } = process.cpuUsage(cpuBefore);
    console.log(JSON.stringify({ cells, cpu: user + system, bytes: 1024 * process.resourceUsage().maxRSS - bytesBefore }));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", code, file], { encoding: "utf8" }));
}

const folder = mkdtempSync(join(tmpdir(), "patchfem-"));
try {
  const [small, large] = [316, 1000].map((n) => {
    const file = join(folder, `${n}.msh`);
    writeSquare(file, n);
    return measure(file);
  });
  const [cells, cpu, memory] = ["cells", "cpu", "bytes"].map((key) => large[key] / small[key]);
  console.log(`${large.cells} cells against ${small.cells}, ${cells.toFixed(1)} times as many:`);
  console.log(`${cpu.toFixed(1)} times the CPU time, ${memory.toFixed(1)} times the memory`);
  console.log(`${Math.round(large.bytes / large.cells)} bytes a cell`);
  if (Math.max(cpu, memory) > MAX_RATIO) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
