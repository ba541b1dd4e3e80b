import { randomBytes } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { cellsOfBlocks, partitionNear } from "../domain/decompose.js";
import { buildLayout, type Layout } from "../domain/layout.js";
import type { Level, Vector } from "../domain/level.js";
import { total } from "../linalg/vector.js";
import type { Mesh } from "../mesh/mesh.js";
import { wholeMesh } from "../mesh/submesh.js";
import { range, remember, sharedInt32 } from "../support/arrays.js";
import { prepareFolder, removePartialFiles, writeInParts, writeWhole } from "./files.js";
import { cleaningUpOnInterrupt } from "./interrupt.js";
import type { OutputFolder } from "./output/folder.js";
import { FILE_ATTRIBUTES } from "./vtu-file.js";
import { sendPieceTask, shownElementOf, writePieceTask, writtenComponents } from "./vtu-piece.js";

/** One thread writes a single file, in about half a second at this size. The 2 · 1024² triangles of a square still fit. */
export const MAX_CELLS_IN_ONE_FILE = 2_200_000;
/** Larger pieces would not keep the workers equally busy. */
export const CELLS_PER_PIECE = 500_000;
/** Smaller ones would make too many files. */
const MIN_CELLS_PER_PIECE = 20_000;

const LAST_STEM = "solution";
export const FIELD_FILE = `${LAST_STEM}.vtu`;

/** About what the points and the cells of a file take. */
const BYTES_PER_CELL = { P1: 30, P2: 80 };

const fineCellsOf = ({ mesh, spec }: Level): number => mesh.topology.cellCount * spec.refine ** mesh.dimension;

function regionTags({ regions, topology }: Mesh): Int32Array | undefined {
  if (regions.length === 0) return undefined;
  const tags = sharedInt32(topology.cellCount);
  for (const { tag, members } of regions) for (const cell of members) tags[cell] = tag;
  return tags;
}

/** The workers keep tables for each layout, so a series in time must have only one. */
const pieceLayouts = new WeakMap<Level["decomposition"], Layout>();

/** The cells of each file. The level's own blocks serve if they can, for their tables and routes are there already. */
function piecesOf(level: Level): Layout {
  const [{ mesh }, { blocks }, fineCells] = [level, level.decomposition, fineCellsOf(level)];
  const { cellCount } = mesh.topology;
  const isWhole = blocks.cells.items.length === cellCount;
  if (fineCells <= MAX_CELLS_IN_ONE_FILE)
    return blocks.count === 1 && isWhole ? blocks : buildLayout(mesh, [wholeMesh(mesh).cells]);
  const perBlock = fineCells / blocks.count;
  if (isWhole && perBlock >= MIN_CELLS_PER_PIECE && perBlock <= CELLS_PER_PIECE) return blocks;
  return buildLayout(mesh, cellsOfBlocks(partitionNear(mesh, Math.ceil((2 * fineCells) / CELLS_PER_PIECE))));
}

function indexOfPieces(fields: readonly Level[], hasRegions: boolean, pieces: readonly string[]): string {
  const array = (type: string, name: string, components: number): string =>
    `<PDataArray type="${type}" Name="${name}" NumberOfComponents="${components}"/>`;
  const arraysOf = (isCellwise: boolean): string[] =>
    fields
      .flatMap(({ spec }) => spec.fields)
      .filter(({ element }) => (element === "P0") === isCellwise)
      .map(({ name, components }) => array("Float64", name, writtenComponents(components)));
  return [
    '<?xml version="1.0"?>',
    `<VTKFile type="PUnstructuredGrid" ${FILE_ATTRIBUTES}>`,
    '<PUnstructuredGrid GhostLevel="0">',
    `<PPoints>${array("Float64", "points", 3)}</PPoints>`,
    "<PPointData>",
    ...arraysOf(false),
    "</PPointData>",
    `<PCellData>${hasRegions ? array("Int32", "region", 1) : ""}${arraysOf(true).join("")}</PCellData>`,
    ...pieces.map((piece) => `<Piece Source="${piece}"/>`),
    "</PUnstructuredGrid>",
    "</VTKFile>\n",
  ].join("\n");
}

/**
 * Writes solution.vtu or, for a large mesh, solution.pvtu with pieces that the workers write. Returns the file's name.
 * Pieces go to a new folder and the index comes last, so an earlier solution stays whole until this one is.
 */
export async function writeFields(vectors: readonly Vector[], out: OutputFolder, stem = LAST_STEM): Promise<string> {
  const folder = out.path;
  const fields = vectors.map(({ level }) => level);
  const [level] = fields;
  const { mesh } = level;
  const layout = remember(pieceLayouts, level.decomposition, () => piecesOf(level));
  const inputs = Object.fromEntries(vectors.map((field, k) => [`fields${k}`, field]));
  const element = shownElementOf(fields.map(({ spec }) => spec));
  const regions = regionTags(mesh);
  const [parameters, exchange] = [{ element, inputs: Object.keys(inputs), regions } as const, { on: layout, inputs }];
  const write = (names: readonly string[]): Promise<unknown> => {
    const files = names.map((name) => join(folder, name));
    // The coordinator writes a single file sooner, but would then keep all vectors for the rest of the run.
    if (!level.isAway || (layout.count === 1 && stem === LAST_STEM))
      return level.map(writePieceTask, { ...parameters, files }, exchange);
    const bytes = total(fields.map(({ size }) => 8 * size)) + BYTES_PER_CELL[element] * fineCellsOf(level);
    const take = (parts: Uint8Array[], piece: number): void => writeInParts(files[piece], parts);
    return level.map(sendPieceTask, parameters, { ...exchange, bulk: { bytes, take } });
  };

  const pieceFolder = `solution-${randomBytes(4).toString("hex")}.pieces`;
  let isWhole = false;
  const discard = (): void => {
    if (isWhole) return;
    rmSync(join(folder, pieceFolder), { recursive: true, force: true, maxRetries: 3 });
    removePartialFiles(folder, ({ pid }) => pid === process.pid);
    out.abandon();
  };
  const name = `${stem}.${layout.count === 1 ? "vtu" : "pvtu"}`;
  const pieces = layout.count === 1 ? [] : range(layout.count).map((piece) => `${pieceFolder}/${piece}.vtu`);
  return cleaningUpOnInterrupt(discard, async () => {
    try {
      out.claim([...pieces, name]);
      if (layout.count === 1) await write([name]);
      else {
        prepareFolder(join(folder, pieceFolder));
        await write(pieces);
        writeWhole(join(folder, name), indexOfPieces(fields, regions !== undefined, pieces));
      }
      isWhole = true;
    } finally {
      discard();
    }
    return name;
  });
}
