import { importMesh, type RawMesh } from "../../mesh/import.js";
import type { Mesh } from "../../mesh/mesh.js";
import { explainAllocation, InputError } from "../../support/errors.js";
import type { Work } from "../../support/loops.js";
import { bytesOf, type Source, withInputFile } from "../input-file.js";
import { sourceInUtf8 } from "../text.js";
import { readFreeFem } from "./freefem.js";
import { readGmsh } from "./gmsh.js";
import { readMedit } from "./medit.js";

export const MAX_MESH_BYTES = 2000 * 2 ** 20;

/** A format shows itself within this many bytes. */
const OPENING_BYTES = 1 << 14;

const READERS: readonly [RegExp, (source: Source) => RawMesh][] = [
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

/** The content tells the format; the name of a file plays no part. */
export function readByContent(given: Source): RawMesh {
  const source = sourceInUtf8(given);
  const opening = bytesOf(source, OPENING_BYTES).toString("latin1");
  for (const [pattern, read] of READERS) if (pattern.test(opening)) return read(source);
  throw new InputError(
    MISTAKES.find(([pattern]) => pattern.test(opening))?.[1] ??
      `this is not a Gmsh 2.2 or 4.1, FreeFEM or ASCII Medit mesh. ${CONVERT}`,
  );
}

export function* readMeshFile(file: string): Work<Mesh> {
  try {
    return yield* importMesh(withInputFile(file, MAX_MESH_BYTES, readByContent));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : explainAllocation(error);
  }
}
