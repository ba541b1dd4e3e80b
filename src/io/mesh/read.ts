import { importMesh } from "../../mesh/import.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { RawMesh } from "../../mesh/raw-mesh.js";
import { explainAllocation, InputError } from "../../support/errors.js";
import type { Work } from "../../support/loops.js";
import { readBytes, type Source, withInputFile } from "../input-file.js";
import { sourceInUtf8 } from "../text.js";
import { readAbaqus } from "./abaqus.js";
import { readFreeFem } from "./freefem.js";
import { readGmsh } from "./gmsh.js";
import { readBinaryMedit, readMedit } from "./medit.js";
import { readUnv } from "./unv.js";
import { readVtu } from "./vtu.js";

/** Places in a file stay below 2³¹. */
export const MAX_MESH_BYTES = 2000 * 2 ** 20;

/** A format shows itself within this many bytes. */
const OPENING_BYTES = 1 << 14;

const READERS: readonly [RegExp, (source: Source, withData: boolean) => RawMesh][] = [
  [/^[ \t]*\$MeshFormat/m, readGmsh],
  [/^[ \t]*MeshVersionFormatted\s/im, readMedit],
  [/<VTKFile[^>]*type\s*=\s*.UnstructuredGrid/, readVtu],
  [/^\s*-1[ \t]*[\r\n]+[ \t]*\d+/, readUnv],
  [/^\s*\*(\*|heading|node|part|preprint)/i, readAbaqus],
  [/^\s*\d+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n]/, readFreeFem],
];

/** A binary Medit file starts with the integer 1. */
const BINARY_MEDIT = [Buffer.of(1, 0, 0, 0), Buffer.of(0, 0, 0, 1)];

const BY_GMSH = "gmsh FILE -save -format msh41 -o new.msh";
const BY_MESHIO = 'meshio convert FILE new.vtu (after pip install "meshio[all]")';

/** What is often given in place of a mesh. */
const MISTAKES: readonly [RegExp, string][] = [
  [/^\s*$/, "the file is empty"],
  [/^\s*\$NOD\s/, `Gmsh format 1 is not supported. Convert it: ${BY_GMSH}`],
  [
    /<VTKFile[^>]*type\s*=\s*.PUnstructuredGrid/,
    "this is the index of a mesh in pieces. In ParaView, apply Clean to Grid and save one .vtu file",
  ],
  [
    /^(solid\b|ply\s|OFF\s|ISO-10303)/,
    "this is the surface or the geometry of a part, and not a mesh of it. Mesh it first, with Gmsh for instance",
  ],
  [/^version https:\S*git-lfs/, "this is a Git LFS pointer and not the mesh. Fetch it: git lfs pull"],
  [/^\s*<(!doctype html|html)/i, "this is a web page and not the mesh. Download the raw file"],
  [/^(.\x8b|PK)/s, "the file is compressed. Unpack it first"],
  [
    /^[ \t]*(SetFactory|Point|Rectangle|Disk|Box) ?\(/m,
    "this is a Gmsh geometry. Mesh it first: gmsh -2 FILE, or gmsh -3 FILE for a solid",
  ],
];

/** The content tells the format; the name of a file plays no part. */
export function readByContent(given: Source, withData = false): RawMesh {
  if (BINARY_MEDIT.some((start) => start.equals(readBytes(given, 4)))) return readBinaryMedit(given);
  const source = sourceInUtf8(given);
  const opening = readBytes(source, OPENING_BYTES).toString("latin1");
  for (const [pattern, read] of READERS) if (pattern.test(opening)) return read(source, withData);
  throw new InputError(
    MISTAKES.find(([pattern]) => pattern.test(opening))?.[1] ??
      `this is not a Gmsh, Abaqus, VTU, UNV, Medit or FreeFEM mesh. Convert it: ${BY_MESHIO}; or for Nastran, ${BY_GMSH}`,
  );
}

/** `look` is shown what the file lists. */
export function* readMeshFile(file: string, look?: (listed: RawMesh) => void): Work<Mesh> {
  try {
    const listed = withInputFile(file, MAX_MESH_BYTES, readByContent);
    look?.(listed);
    return yield* importMesh(listed);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : explainAllocation(error);
  }
}
