import { type Subdomain, subdomainTask } from "../domain/subdomain.js";
import { shapeEvaluator } from "../fem/element.js";
import { type Component, type SpaceSpec, scalarSpec } from "../fem/macro-element.js";
import { type Patch, patchOf } from "../fem/patch.js";
import type { Field, Space } from "../fem/space.js";
import { runKernel, scratchIntegers } from "../linalg/run-kernel.js";
import { scratch, uncleared } from "../linalg/scratch.js";
import { bodyCellCount } from "../mesh/mesh.js";
import { cornersOf } from "../mesh/topology.js";
import { within } from "../support/arrays.js";
import { bytesOf, writeInParts } from "./files.js";
import { type DataArray, type Sections, vtuParts } from "./vtu-file.js";
import { FineMesh } from "./vtu-mesh.js";

interface PieceParameters {
  readonly element: "P1" | "P2";
  /** The names of the inputs, each a set of fields. */
  readonly inputs: readonly string[];
  /** A tag for each coarse cell. */
  readonly regions?: Int32Array;
}

/** ParaView takes an array as a vector only if it has three components. */
export function writtenComponents(components: number): number {
  return components === 2 ? 3 : components;
}

/** Turns `count` consecutive runs of values into tuples. */
function tuplesOf(values: Float64Array, count: number): Float64Array {
  if (count === 1) return values;
  const [width, length] = [writtenComponents(count), values.length / count];
  const tuples = uncleared(width * length);
  runKernel("interleave", tuples, width, values, count, length);
  return tuples;
}

/** A scalar component that jumps between cells, at the nodes: the mean of its values in the cells around each. */
function meanAtNodes(
  values: Float64Array,
  space: Space,
  { refined, localOffset }: Component,
  nodes: Space,
): Float64Array {
  const { macro } = space;
  const { localSize, lattice, cellUnknowns, components } = nodes.macro;
  const evaluate = shapeEvaluator(refined.element);
  const shapesAtNode = components[0].refined.element.nodes.map((mask) => {
    const shapes = new Float64Array(refined.element.nodes.length);
    evaluate(
      new Float64Array(4).map((_, corner) => ((mask >> corner) & 1) / cornersOf(mask).length),
      0,
      shapes,
    );
    return shapes;
  });
  const [sums, counts] = [scratch(nodes.size), scratchIntegers(nodes.size)];
  const [from, to] = [space.unknowns, nodes.unknowns];
  for (let cell = 0; cell < space.topology.cellCount; cell++) {
    for (let k = 0; k < lattice.cellCount * localSize; k++) {
      const node = to[cell * nodes.macro.size + cellUnknowns[k]];
      const first = Math.floor(k / localSize) * macro.localSize + localOffset;
      const shapes = shapesAtNode[k % localSize];
      for (let j = 0; j < shapes.length; j++)
        sums[node] += shapes[j] * values[from[cell * macro.size + macro.cellUnknowns[first + j]]];
      counts[node]++;
    }
  }
  for (let node = 0; node < sums.length; node++) sums[node] /= counts[node];
  return sums;
}

/** A patch as it is drawn: without layers, and with points of their own on both sides of a seam. */
function shownOf(piece: Patch): { patch: Patch; shown(field: Field): Field } {
  const { mesh, cells, cache, slot } = piece;
  if (!mesh.drawn) return { patch: piece, shown: (field) => field };
  const patch = patchOf(mesh.drawn, within(cells, 0, bodyCellCount(mesh)), cache, `${slot}/shown`);
  const shown = ({ spec, values: given }: Field): Field => {
    const [from, { unknowns: to, size }] = [piece.space(spec).unknowns, patch.space(spec)];
    const values = uncleared(size);
    for (let k = 0; k < to.length; k++) values[to[k]] = given[from[k]];
    return { spec, values };
  };
  return { patch, shown };
}

function pointDataOf(piece: Patch, field: Field, nodes: Space, element: "P1" | "P2"): DataArray[] {
  const spec: SpaceSpec = { ...field.spec, fields: field.spec.fields.map((one) => ({ ...one, element })) };
  const values = field.spec.fields.every((one) => one.element === element)
    ? field.values
    : piece.interpolate(field, spec);
  const space = piece.space(field.spec);
  space.macro.components.forEach((component, c) => {
    if (component.refined.element.jumps) values.set(meanAtNodes(field.values, space, component, nodes), c * nodes.size);
  });
  let end = 0;
  return spec.fields.map(({ name, components }) => {
    const own = values.subarray(end, end + components * nodes.size);
    end += own.length;
    const parts = (): Float64Array[] => [tuplesOf(own, components)];
    return { name, type: "Float64", components: writtenComponents(components), count: nodes.size, parts };
  });
}

/** The element at whose nodes some spaces are shown. */
export function shownElementOf(specs: readonly SpaceSpec[]): PieceParameters["element"] {
  return specs.some(({ fields }) => fields.some(({ element }) => element === "P2")) ? "P2" : "P1";
}

/** The fine mesh of a patch with its fields. */
export function sectionsOf(
  piece: Patch,
  fields: readonly Field[],
  { element, regions }: Omit<PieceParameters, "inputs">,
): Sections {
  const { patch, shown } = shownOf(piece);
  const nodes = patch.space(scalarSpec(fields[0].spec, "node", element));
  const mesh = new FineMesh(patch, nodes);
  const cellwise = fields.filter(({ spec }) => spec.fields[0].element === "P0");
  return {
    Points: [mesh.points()],
    Cells: mesh.cells(),
    PointData: fields.flatMap((field) =>
      cellwise.includes(field) ? [] : pointDataOf(patch, shown(field), nodes, element),
    ),
    CellData: [
      ...(regions ? [mesh.tags("region", regions)] : []),
      ...cellwise.map((field) => mesh.cellData(shown(field))),
    ],
  };
}

/** One block, as a binary VTU file. */
function pieceOf(piece: Subdomain, parameters: PieceParameters): ReturnType<typeof vtuParts> {
  const fields = parameters.inputs.map((input) => piece.read(input));
  return vtuParts(sectionsOf(piece, fields, parameters));
}

export const writePieceTask = subdomainTask(
  "write",
  (piece, parameters: PieceParameters & { readonly files: readonly string[] }) =>
    writeInParts(parameters.files[piece.index], pieceOf(piece, parameters)),
  { staysHome: true },
);

/** The workers of a cluster open no files, so they send the bytes. */
export const sendPieceTask = subdomainTask("piece", (piece, parameters: PieceParameters): Uint8Array[] =>
  Array.from(pieceOf(piece, parameters), (part) => new Uint8Array(bytesOf(part))),
);
