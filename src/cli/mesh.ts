import type { CommandModule } from "yargs";
import type { MeshFacts } from "../io/mesh/facts.js";
import { OPTIONS, printJson } from "./options.js";
import { counted, grouped, labelled } from "./summary.js";

function describeMesh(facts: MeshFacts): string {
  const { dimension, vertices, cells, boundaryFacets, groups, regions, unusedNodes, curvedCells, periodicFacets } =
    facts;
  const [measure, curvedMeasure] = [facts.measure, facts.curvedMeasure].map((value) => Number(value.toPrecision(10)));
  const ifAny = (count: number, text: string): string => (count > 0 ? text : "");
  const title = ({ tag, name }: { tag: number; name: string | null }): string =>
    name === null ? `${tag}` : `${name} (${tag})`;
  return labelled([
    [dimension === 2 ? "triangles" : "tetrahedra", grouped(cells)],
    [
      "vertices",
      `${grouped(vertices)}${ifAny(unusedNodes, `; dropped ${counted(unusedNodes, "node")} that no cell uses`)}`,
    ],
    [
      dimension === 2 ? "area" : "volume",
      `${measure}${ifAny(curvedCells, ` with straight sides; ${curvedMeasure} with the curves of ${counted(curvedCells, "cell")}, which are kept`)}`,
    ],
    [
      "boundary",
      `${counted(boundaryFacets, "facet")}${ifAny(periodicFacets, `, of which the file declares ${grouped(periodicFacets)} periodic`)}`,
    ],
    ...groups.map((group): [string, string] => ["group", `${title(group)}: ${counted(group.facets, "facet")}`]),
    ...facts.curves.map((group): [string, string] => ["curve", `${title(group)}: ${counted(group.edges, "edge")}`]),
    ...facts.points.map((group): [string, string] => [
      "points",
      `${title(group)}: ${counted(group.vertices, "point")}`,
    ]),
    ...regions.map((region): [string, string] => ["region", `${title(region)}: ${counted(region.cells, "cell")}`]),
  ]);
}

export const meshCommand: CommandModule<object, { file: string; json: boolean }> = {
  command: "mesh <file>",
  describe: "Show the size and the groups of a mesh file",
  builder: (yargs) => yargs.positional("file", { type: "string", demandOption: true }).options({ json: OPTIONS.json }),
  async handler({ file, json }): Promise<void> {
    const facts = (await import("../io/mesh/facts.js")).factsOfFile(file);
    if (json) printJson(facts);
    else process.stdout.write(describeMesh(facts));
  },
};
