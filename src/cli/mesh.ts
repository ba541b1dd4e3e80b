import type { CommandModule } from "yargs";
import type { MeshFacts } from "../io/mesh/facts.js";
import { alone } from "../support/loops.js";
import { OPTIONS, printJson } from "./options.js";
import { counted, grouped, labelled } from "./summary.js";

function describeMesh({ dimension, vertices, cells, measure, boundaryFacets, groups, regions }: MeshFacts): string {
  const title = ({ tag, name }: { tag: number; name: string | null }): string =>
    name === null ? `${tag}` : `${name} (${tag})`;
  return labelled([
    [dimension === 2 ? "triangles" : "tetrahedra", grouped(cells)],
    ["vertices", grouped(vertices)],
    [dimension === 2 ? "area" : "volume", `${Number(measure.toPrecision(10))}`],
    ["boundary", counted(boundaryFacets, "facet")],
    ...groups.map((group): [string, string] => ["group", `${title(group)}: ${counted(group.facets, "facet")}`]),
    ...regions.map((region): [string, string] => ["region", `${title(region)}: ${counted(region.cells, "cell")}`]),
  ]);
}

export const meshCommand: CommandModule<object, { file: string; json: boolean }> = {
  command: "mesh <file>",
  describe: "Show the size and the groups of a mesh file",
  builder: (yargs) => yargs.positional("file", { type: "string", demandOption: true }).options({ json: OPTIONS.json }),
  async handler({ file, json }): Promise<void> {
    const [{ factsOf }, { readMeshFile }] = await Promise.all([
      import("../io/mesh/facts.js"),
      import("../io/mesh/read.js"),
    ]);
    const facts = factsOf(alone(readMeshFile(file)));
    if (json) printJson(facts);
    else process.stdout.write(describeMesh(facts));
  },
};
