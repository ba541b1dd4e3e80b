// Makes the README's images. Usage: node scripts/images.mjs picture | speedup [options of scale]
import { execFileSync, execSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readTutorial } from "./tutorial.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const [image, ...options] = process.argv.slice(2);

function patchfem(...words) {
  execFileSync(process.execPath, ["dist/cli.js", ...words, ...options], { stdio: "inherit" });
}

if (image === "picture") {
  const folder = "out/tutorial";
  const { files, commands } = readTutorial();
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(`${folder}/${name}`, content);
  execSync(commands[0], { cwd: folder });
  patchfem("solve", `${folder}/sink.yaml`, "--out", `${folder}/sink`);
  const [front, back] = readFileSync(`${folder}/sink/report.html`, "utf8").match(/<svg.*?<\/svg>/gs);
  const [width, height] = front.match(/viewBox="0 0 (\S+) (\S+)"/).slice(1);
  writeFileSync(
    "docs/images/sink.svg",
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${2 * width} ${height}" width="${2 * width}" height="${height}"><title>The temperature of a heat sink</title>${front}<g transform="translate(${width})">${back}</g></svg>\n`,
  );
} else if (image === "speedup") {
  patchfem("scale", "configs/bench/EV.yaml", "--out", "out/EV-scale");
  copyFileSync("out/EV-scale/speedup.svg", "docs/images/speedup.svg");
} else {
  console.error("Usage: node scripts/images.mjs picture | speedup [options of scale]");
  process.exitCode = 2;
}
