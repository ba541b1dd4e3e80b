import { sourceOf } from "../../src/io/input-file.js";
import { readByContent } from "../../src/io/mesh/read.js";
import { importMesh } from "../../src/mesh/import.js";
import { alone } from "../../src/support/loops.js";

export const parseMesh = (content) => alone(importMesh(readByContent(sourceOf(Buffer.from(content)))));

/** Small meshes, and writers that save them in every format. A sample's entries end with their label. */

export const square = {
  nodes: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0.5, 0.5],
  ],
  cells: [
    [0, 1, 4, 7],
    [1, 2, 4, 7],
    [2, 3, 4, 8],
    [3, 0, 4, 8],
  ],
  facets: [
    [3, 0, 1],
    [1, 2, 2],
  ],
  names: [
    [1, 1, "Entrée"],
    [1, 2, "hot wall"],
  ],
};

export const twoTetrahedra = {
  nodes: [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [1, 1, 1],
  ],
  cells: [
    [0, 1, 2, 3, 7],
    [1, 2, 3, 4, 8],
  ],
  facets: [
    [0, 1, 2, 1],
    [1, 2, 4, 2],
  ],
  names: [],
};

const inSpace = ([x, y, z = 0]) => `${x} ${y} ${z}`;
const dimensionOf = (element) => element.length - 2;
const gmshType = (element) => [15, 1, 2, 4][dimensionOf(element)];
const section = (name, ...lines) => [`$${name}`, ...lines.flat(), `$End${name}\n`].join("\n");
const nameSection = (names) =>
  section(
    "PhysicalNames",
    names.length,
    names.map(([d, tag, name]) => `${d} ${tag} "${name}"`),
  );
const countFromOne = (node) => node + 1;

export function gmsh22({ nodes, cells, facets, names }, tagOf = countFromOne) {
  const elements = [...facets, ...cells];
  return (
    section("MeshFormat", "2.2 0 8") +
    nameSection(names) +
    section(
      "Nodes",
      nodes.length,
      nodes.map((node, k) => `${tagOf(k)} ${inSpace(node)}`),
    ) +
    section(
      "Elements",
      elements.length,
      elements.map((e, k) => `${k + 1} ${gmshType(e)} 2 ${e.at(-1)} 1 ${e.slice(0, -1).map(tagOf).join(" ")}`),
    )
  );
}

/** Each element is an entity of its own. */
export function gmsh41({ nodes, cells, facets, names }, tagOf = countFromOne) {
  const elements = [...facets, ...cells];
  const counts = [0, 1, 2, 3].map((d) => elements.filter((e) => dimensionOf(e) === d).length);
  return (
    section("MeshFormat", "4.1 0 8") +
    nameSection(names) +
    section(
      "Entities",
      counts.join(" "),
      elements.map((e, k) => `${k + 1} 0 0 0 1 1 1 1 ${e.at(-1)} 0`),
    ) +
    section(
      "Nodes",
      `1 ${nodes.length} 1 ${nodes.length}`,
      `2 1 0 ${nodes.length}`,
      nodes.map((_, k) => tagOf(k)),
      nodes.map(inSpace),
    ) +
    section(
      "Elements",
      `${elements.length} ${elements.length} 1 ${elements.length}`,
      elements.map(
        (e, k) => `${dimensionOf(e)} ${k + 1} ${gmshType(e)} 1\n${k + 1} ${e.slice(0, -1).map(tagOf).join(" ")}`,
      ),
    )
  );
}

export function gmsh22Binary({ nodes, cells, facets }, littleEndian = true) {
  const integers = (...values) => {
    const bytes = Buffer.from(Int32Array.from(values).buffer);
    return littleEndian ? bytes : bytes.swap32();
  };
  const reals = ([x, y, z = 0]) => {
    const bytes = Buffer.from(Float64Array.of(x, y, z).buffer);
    return littleEndian ? bytes : bytes.swap64();
  };
  const elements = [...facets, ...cells];
  const parts = [
    "$MeshFormat\n2.2 1 8\n",
    integers(1),
    `\n$EndMeshFormat\n$Nodes\n${nodes.length}\n`,
    ...nodes.flatMap((node, k) => [integers(k + 1), reals(node)]),
    `\n$EndNodes\n$Elements\n${elements.length}\n`,
    ...elements.map((e, k) => integers(gmshType(e), 1, 2, k + 1, e.at(-1), 1, ...e.slice(0, -1).map(countFromOne))),
    "\n$EndElements\n",
  ];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

const labelled = (elements) => elements.map((e) => [...e.slice(0, -1).map(countFromOne), e.at(-1)].join(" "));
const vertices = (nodes) => nodes.map((node) => `${node.join(" ")} 0`);

export function freeFem({ nodes, cells, facets }) {
  return [
    `${nodes.length} ${cells.length} ${facets.length}`,
    ...vertices(nodes),
    ...labelled(cells),
    ...labelled(facets),
    "",
  ].join("\n");
}

export function medit({ nodes, cells, facets }) {
  const list = (elements) =>
    elements.length
      ? [["", "Edges", "Triangles", "Tetrahedra"][dimensionOf(elements[0])], elements.length, ...labelled(elements)]
      : [];
  return [
    "# Triangles and more",
    "MeshVersionFormatted 2",
    ` Dimension\n ${nodes[0].length}`,
    `Vertices ${nodes.length} # x y label`,
    ...vertices(nodes),
    "Corners\n2\n1\n2",
    ...list(facets),
    ...list(cells),
    "End\n",
  ].join("\n");
}

export function binaryMedit({ nodes, cells, facets }, version = 3, isLittle = true) {
  const encode = (type, bytes) => (value) => {
    const view = new DataView(new ArrayBuffer(bytes));
    view[`set${type}`](0, type === "BigInt64" ? BigInt(value) : value, isLittle);
    return Buffer.from(view.buffer);
  };
  const [short, long] = [encode("Int32", 4), encode("BigInt64", 8)];
  const [integer, place, real] = [
    version === 4 ? long : short,
    version >= 3 ? long : short,
    version === 1 ? encode("Float32", 4) : encode("Float64", 8),
  ];
  const list = (elements) => [
    [0, 5, 6, 8][dimensionOf(elements[0])],
    [
      elements.length,
      ...elements.flatMap((entry) => entry.map((value, k) => value + Number(k < entry.length - 1))),
    ].map(integer),
  ];
  const sections = [
    [3, [short(nodes[0].length)]],
    [4, [integer(nodes.length), ...nodes.flatMap((node) => [...node.map(real), integer(0)])]],
    [13, [1, 1].map(integer)],
    list(facets),
    list(cells),
  ];
  const start = Buffer.concat([1, version].map(short));
  const whole = sections.reduce((before, [code, parts]) => {
    const body = Buffer.concat(parts);
    return Buffer.concat([before, short(code), place(before.length + 4 + place(0).length + body.length), body]);
  }, start);
  return Buffer.concat([whole, short(54)]);
}

export const WRITERS = { gmsh22, gmsh41, gmsh22Binary, freeFem, medit, binaryMedit: (sample) => binaryMedit(sample) };
