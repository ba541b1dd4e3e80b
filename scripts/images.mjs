// Makes the README's images. Usage: node scripts/images.mjs picture | speedup [options of scale]
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const [image, ...options] = process.argv.slice(2);

function patchfem(...words) {
  execFileSync(process.execPath, ["dist/cli.js", ...words, ...options], { stdio: "inherit" });
}

if (image === "picture") {
  patchfem("solve", "configs/cavity.yaml", "--out", "out/cavity");
  const [drawing] = readFileSync("out/cavity/report.html", "utf8").match(/(?<=<svg).*?<\/svg>/s);
  writeFileSync("docs/images/cavity.svg", `<svg xmlns="http://www.w3.org/2000/svg"${drawing}\n`);
} else if (image === "speedup") {
  patchfem("scale", "configs/bench/EV.yaml", "--out", "out/EV-scale");
  copyFileSync("out/EV-scale/speedup.svg", "docs/images/speedup.svg");
} else {
  console.error("Usage: node scripts/images.mjs picture | speedup [options of scale]");
  process.exitCode = 2;
}
