// A large solution lies in pieces beside an index. As an input, it is one run of bytes that holds them all.

import { dirname, isAbsolute, join } from "node:path";
import { InputError } from "../../support/errors.js";
import { readBytes, readInputFile, withInputFile } from "../input-file.js";
import { MAX_MESH_BYTES } from "../mesh/read.js";
import { childrenOf, VtkFile } from "../mesh/vtk-xml.js";

const BUNDLE = Buffer.from("patchfem pieces\n");
const INDEX = /<VTKFile[^>]*type\s*=\s*.PUnstructuredGrid/;
/** The tag that marks an index comes first, so a large file need not be read to tell. */
const OPENING_BYTES = 1024;

/** The files that a .pvtu file lists; none for any other. */
export function piecesOf(file: string): string[] {
  const bytes = withInputFile(
    file,
    MAX_MESH_BYTES,
    (source) => INDEX.test(readBytes(source, OPENING_BYTES).toString("latin1")) && readBytes(source),
  );
  if (!bytes) return [];
  return childrenOf(childrenOf(new VtkFile(bytes).root, "PUnstructuredGrid")[0], "Piece").map(
    ({ attributes: { Source: name = "" } }) => {
      if (isAbsolute(name) || name.split(/[/\\]/).includes(".."))
        throw new InputError(`its piece ${name} is outside its folder`);
      return join(dirname(file), name);
    },
  );
}

/** The bytes of an input file, or of all its pieces. */
export function readWithPieces(file: string): Buffer {
  const own = readInputFile(file, MAX_MESH_BYTES);
  if (!INDEX.test(own.toString("latin1", 0, OPENING_BYTES))) return own;
  let left = MAX_MESH_BYTES;
  const parts = piecesOf(file).flatMap((piece) => {
    const [bytes, length] = [readInputFile(piece, MAX_MESH_BYTES), Buffer.alloc(4)];
    left -= bytes.length + length.length;
    if (left < BUNDLE.length)
      throw new InputError(`${file}: its pieces are larger than the limit of ${MAX_MESH_BYTES / 2 ** 20} MiB`);
    length.writeUInt32LE(bytes.length);
    return [length, bytes];
  });
  return Buffer.concat([BUNDLE, ...parts]);
}

/** The pieces in such a content; undefined if it is that of one file. */
export function unbundled(content: Buffer): Buffer[] | undefined {
  if (!content.subarray(0, BUNDLE.length).equals(BUNDLE)) return undefined;
  const pieces: Buffer[] = [];
  for (let at = BUNDLE.length; at + 4 <= content.length; at += 4 + pieces[pieces.length - 1].length)
    pieces.push(content.subarray(at + 4, at + 4 + content.readUInt32LE(at)));
  return pieces;
}
