import { join } from "node:path";
import { writeWhole } from "./files.js";

export const SERIES_FILE = "solution.pvd";

/** The fields at one time. */
export interface Frame {
  readonly time: number;
  readonly file: string;
}

export function frameStem(number: number): string {
  return `solution-${`${number}`.padStart(4, "0")}`;
}

/** The list that ParaView opens as an animation. */
export function writeSeries(folder: string, frames: readonly Frame[]): void {
  writeWhole(
    join(folder, SERIES_FILE),
    '<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n<Collection>\n',
    frames.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${file}"/>\n`).join(""),
    "</Collection>\n</VTKFile>\n",
  );
}
