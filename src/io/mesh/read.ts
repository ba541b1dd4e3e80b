import { importMesh, type RawMesh } from "../../mesh/import.js";
import type { Mesh } from "../../mesh/mesh.js";
import { InputError } from "../../support/errors.js";
import { readInputFile } from "../files.js";
import { readGmsh } from "./gmsh.js";

function readByContent(bytes: Buffer): RawMesh {
  if (bytes.subarray(0, 4096).includes("$MeshFormat")) return readGmsh(bytes);
  throw new InputError("this is not a Gmsh 2.2 or 4.1 mesh");
}

export function readMeshFile(file: string): Mesh {
  const bytes = readInputFile(file);
  try {
    return importMesh(readByContent(bytes));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}
