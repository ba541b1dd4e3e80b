import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { inspectMesh } from "../../src/index.js";
import { factsOf } from "../../src/io/mesh/facts.js";
import { expectClose, packagePath, patchfem, solved, temporaryFolder } from "../helpers.js";
import { survivesDamage } from "./damage.js";
import { binaryMedit, gmsh22, gmsh41, parseMesh, square, twoTetrahedra } from "./mesh-samples.js";

const facts = (content) => factsOf(parseMesh(content));
const fixture = (name) => packagePath("test", "fixtures", "meshers", name);
const sizes = (groups) =>
  Object.fromEntries(groups.map(({ tag, name, ...count }) => [name ?? tag, Object.values(count)[0]]));

// All of these are wedge.geo, of second order, as Gmsh and meshio save it.
const SAVED = [
  "wedge.msh",
  "partitioned.msh",
  "partitioned-22.msh",
  "wedge.inp",
  "wedge.unv",
  "text.vtu",
  "packed.vtu",
];

test.each(SAVED)("%s has the wedge's groups and curves", async (name) => {
  const [found, wanted] = await Promise.all([name, "wedge.msh"].map((one) => inspectMesh(fixture(one))));
  expect(found).toMatchObject({
    cells: wanted.cells,
    vertices: wanted.vertices,
    curvedCells: wanted.curvedCells,
    unusedNodes: 0,
  });
  expectClose(found.curvedMeasure, Math.PI / 4, 2e-3);
  expect(found.measure).toBeLessThan(0.77);
  const [top, bottom, edge] = name.endsWith(".vtu") ? [2, 1, 4] : ["top", "bottom", "edge"];
  const { fluxes } = await solved({
    mesh: { file: fixture(name), refine: 2 },
    problem: {
      type: "elliptic",
      boundary: [
        { on: bottom, dirichlet: 0 },
        { on: top, neumann: 1 },
        { on: edge, neumann: 2 },
      ],
    },
    method: { name: "galerkin" },
    output: { fluxes: { out: bottom } },
  });
  expectClose(fluxes.out, 2 + Math.PI / 4, 5e-3);
});

test("a file with one of several partitions is refused", () => {
  expect(() => facts(readFileSync(fixture("split.msh")))).toThrow(/only 1 of the mesh's 2 partitions/);
});

test.each([gmsh22, gmsh41])("%o may repeat its sections", (write) => {
  const halves = [square.cells.slice(0, 2), square.cells.slice(2)].map((cells) => write({ ...square, cells }));
  for (const content of [halves.join(""), write(square).repeat(2)])
    expect(facts(content)).toEqual(facts(write(square)));
});

test.each([1, 2, 3, 4])("version %i of .meshb is read in either byte order", (version) => {
  for (const isLittle of [true, false])
    expect(facts(binaryMedit(twoTetrahedra, version, isLittle))).toEqual(facts(gmsh22(twoTetrahedra)));
});

const ASSEMBLY = `*Heading
** Two squares, the second turned by a quarter
*Part, name=Plate
*Node
  10, 0., 0.
  20, 1., 0.
  30, 1., 1.
  40, 0., 1.
  99, 5., 5.
*Element, type=CPS3, elset=Steel
1, 10, 20,
 30
2, 10, 30, 40
*Nset, nset=Everything, generate
10, 40, 10
*End Part
*Assembly, name=Assembly
*Instance, name=Plate-1, part=Plate
*End Instance
*Instance, name=Plate-2, part=PLATE
3., 0., 0.
3., 0., 0., 3., 0., 1., 90.
*End Instance
*Nset, nset=Clamp, instance=Plate-1
10, 40
*Elset, elset=Clamp, instance=Plate-1
2,
*Nset, nset="Far pin"
Plate-2.30
*Elset, elset=_Load_S2, internal, instance=Plate-2
1,
*Surface, type=ELEMENT, name=Load
_Load_S2, S2
*Surface, name=Skin
Plate-1.Steel,
*End Assembly
*Material, name=Steel
*Elastic
210000., 0.3
`;

test("an Abaqus assembly gives its sets and surfaces as groups", async () => {
  const file = join(temporaryFolder({ "job.inp": ASSEMBLY }), "job.inp");
  const { groups, regions, points, unusedNodes } = await inspectMesh(file);
  expect([groups, regions, points].map(sizes)).toEqual([
    { Clamp: 1, Load: 1, Skin: 4 },
    { Steel: 4, Everything: 4 },
    { "Far pin": 1 },
  ]);
  expect(unusedNodes).toBe(2);
  const { integrals } = await solved({
    mesh: { file },
    problem: { type: "elliptic", reaction: 1 },
    output: { integrals: { load: { formula: ["x", "y"], on: "Load" }, clamp: { formula: ["x", "y"], on: "Clamp" } } },
  });
  expect([...integrals.load, ...integrals.clamp]).toEqual([2.5, 1, 0, 0.5].map((value) => expect.closeTo(value, 12)));
});

test.each([
  [/line 10: the element type CPS7 is not/, ASSEMBLY.replace("CPS3", "CPS7")],
  [/quadrilateral elements/, ASSEMBLY.replace("CPS3", "CPS4R")],
  [/line 7: expected a number but found "one"/, ASSEMBLY.replace("30, 1.", "30, one")],
  [/node 50 is used/, ASSEMBLY.replace("2, 10, 30, 40", "2, 10, 30, 50")],
  [/includes mesh.inp/, "*Heading\n*Include, input=mesh.inp\n"],
  [/includes fix.inp/, ASSEMBLY.replace("*End Part", "*Nset, nset=fix, input=fix.inp\n*End Part")],
  [/NSET, ELSET is not supported/, ASSEMBLY.replace("*End Part", "*Nset, nset=fix, elset=wall\n*End Part")],
  [/NGEN is not supported/, ASSEMBLY.replace("*End Part", "*Ngen\n10, 20\n*End Part")],
  [/names "Plate-3.30"/, ASSEMBLY.replace("Plate-2.30", "Plate-3.30")],
  [/more than 20 entries for each byte/, ASSEMBLY.replace("10, 40, 10", "1, 1e15")],
  [/ends too early/, ASSEMBLY.slice(0, ASSEMBLY.indexOf("2, 10, 30"))],
])("Abaqus: %s", (message, content) => {
  expect(() => facts(content)).toThrow(message);
});

function packedVtu(header, data) {
  const array = Buffer.from(Uint32Array.from(header).buffer).toString("base64") + data.toString("base64");
  return `<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor"><UnstructuredGrid><Piece NumberOfPoints="3" NumberOfCells="1">
<Points><DataArray type="Float64" format="binary">${array}</DataArray></Points></Piece></UnstructuredGrid></VTKFile>`;
}

test("packed and nested input is refused at its limits", () => {
  const bomb = deflateSync(Buffer.alloc(1 << 22));
  expect(() => facts(packedVtu([1, 2 ** 32 - 1, 0, bomb.length], bomb))).toThrow(/limit of 2000 MiB/);
  expect(() => facts(packedVtu([1, 72, 0, bomb.length], bomb))).toThrow(/compressed array is damaged/);
  expect(() => facts(`<VTKFile type="UnstructuredGrid">${"<a>".repeat(1e5)}`)).toThrow(/deeper than 32 levels/);
  const entities = '<!DOCTYPE a [<!ENTITY b "cc">]><VTKFile type="UnstructuredGrid">&b;</VTKFile>';
  expect(() => facts(entities)).toThrow(/XML is damaged/);
});

test.each([
  ...SAVED.map((name) => [name, readFileSync(fixture(name))]),
  ["an assembly", ASSEMBLY],
  [".meshb", binaryMedit(square, 4)],
])("%s gives a mesh or an input error whatever is done to it", (_, content) =>
  survivesDamage([content], (bytes) => facts(bytes).measure > 0, 250),
);

test("a point that is in no cell is refused only where it is used", async () => {
  const content = gmsh22({ ...square, nodes: [...square.nodes, [0.2, 0.3]] }).replace(
    "$Elements\n6",
    "$Elements\n7\n99 15 2 30 1 6",
  );
  const folder = temporaryFolder({ "m.msh": content });
  expect(patchfem(folder, "mesh", "m.msh").stdout).toMatch(/dropped 1 node that no cell uses/);
  const config = {
    mesh: { file: join(folder, "m.msh") },
    problem: { type: "elliptic", boundary: [{ on: 30, dirichlet: 0 }] },
  };
  await expect(solved(config)).rejects.toThrow(/no vertex of any cell. In Gmsh, embed it/);
});
