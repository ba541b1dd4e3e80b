import { existsSync, mkdirSync, renameSync } from "node:fs";
import { basename } from "node:path";
import { inRepository, timed } from "./processes.mjs";

/** The file of a mesh. Gmsh makes it the first time. */
export function meshFile({ geometry, dimension, size, scale }) {
  const stem = inRepository(`out/bench/${[basename(geometry), size ?? scale].filter(Boolean).join("-")}`);
  if (!existsSync(`${stem}.msh`)) {
    console.error(`Gmsh makes ${stem}.msh`);
    mkdirSync(inRepository("out/bench"), { recursive: true });
    const source = [
      inRepository(`configs/bench/${geometry}.geo`),
      ...(size ? ["-setnumber", "size", `${size}`] : []),
      ...(scale ? ["-clscale", `${scale}`] : []),
    ];
    // An interrupted run must not leave half a mesh under the final name.
    timed("gmsh", [`-${dimension}`, "-bin", ...source, "-o", `${stem}.partial.msh`]);
    renameSync(`${stem}.partial.msh`, `${stem}.msh`);
  }
  return `${stem}.msh`;
}
