import { importMesh, type RawMesh } from "../../mesh/import.js";
import type { Mesh } from "../../mesh/mesh.js";
import { explainAllocation, InputError } from "../../support/errors.js";
import { readInputFile } from "../files.js";
import { asUtf8 } from "../text.js";
import { readFreeFem } from "./freefem.js";
import { readGmsh } from "./gmsh.js";
import { readMedit } from "./medit.js";

export const MAX_MESH_BYTES = 2000 * 2 ** 20;

/** A format shows itself within this many bytes. */
const OPENING_BYTES = 1 << 14;

const READERS: readonly [RegExp, (bytes: Buffer) => RawMesh][] = [
  [/^[ \t]*\$MeshFormat/m, readGmsh],
  [/^[ \t]*MeshVersionFormatted\s/im, readMedit],
  [/^\s*\d+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n]/, readFreeFem],
];

const CONVERT = "Convert it: gmsh FILE -save -format msh41 -o new.msh";

/** What is often given in place of a mesh. */
const MISTAKES: readonly [RegExp, string][] = [
  [/^\s*$/, "the file is empty"],
  [/^\s*\$NOD\s/, `Gmsh format 1 is not supported. ${CONVERT}`],
  [/^version https:\S*git-lfs/, "this is a Git LFS pointer and not the mesh. Fetch it: git lfs pull"],
  [/^\s*<(!doctype html|html)/i, "this is a web page and not the mesh. Download the raw file"],
  [/^(.\x8b|PK)/s, "the file is compressed. Unpack it first"],
  [
    /^[ \t]*(SetFactory|Point|Rectangle|Disk|Box) ?\(/m,
    "this is a Gmsh geometry. Mesh it first: gmsh -2 FILE, or gmsh -3 FILE for a solid",
  ],
];

function readByContent(bytes: Buffer): RawMesh {
  const opening = bytes.toString("latin1", 0, OPENING_BYTES);
  for (const [pattern, read] of READERS) if (pattern.test(opening)) return read(bytes);
  throw new InputError(
    MISTAKES.find(([pattern]) => pattern.test(opening))?.[1] ??
      `this is not a Gmsh 2.2 or 4.1, FreeFEM or ASCII Medit mesh. ${CONVERT}`,
  );
}

/** The content tells the format; the name of a file plays no part. */
export function parseMesh(bytes: Buffer): Mesh {
  return importMesh(readByContent(asUtf8(bytes)));
}

export function readMeshFile(file: string): Mesh {
  const bytes = readInputFile(file, MAX_MESH_BYTES);
  try {
    return parseMesh(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : explainAllocation(error);
  }
}
