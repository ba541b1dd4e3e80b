import { type Lists, positionsByKey } from "../support/arrays.js";
import { type Mesh, vertexCount, vertexOf } from "./mesh.js";

/** For each vertex, the corners at it: cell · (dimension + 1) + corner. */
export function cornersAtVertices(mesh: Mesh): Lists {
  const corners = mesh.dimension + 1;
  const vertices = new Int32Array(mesh.topology.cellCount * corners);
  for (let cell = 0, k = 0; k < vertices.length; cell++)
    for (let corner = 0; corner < corners; corner++) vertices[k++] = vertexOf(mesh, cell, corner);
  return positionsByKey(vertices, vertexCount(mesh));
}

/** Groups the vertices into connected aggregates of about `size`, by growing each from the first vertex that is left. */
export function aggregateVertices(mesh: Mesh, size: number): { aggregateOfVertex: Int32Array; count: number } {
  const corners = mesh.dimension + 1;
  const { start, items } = cornersAtVertices(mesh);
  const aggregateOfVertex = new Int32Array(vertexCount(mesh)).fill(-1);
  const members = new Int32Array(size);
  let count = 0;
  for (let seed = 0; seed < aggregateOfVertex.length; seed++) {
    if (aggregateOfVertex[seed] >= 0) continue;
    let found = 0;
    let neighbour = -1;
    members[found++] = seed;
    aggregateOfVertex[seed] = count;
    for (let next = 0; next < found && found < size; next++) {
      for (let k = start[members[next]]; k < start[members[next] + 1]; k++) {
        for (let corner = 0; corner < corners && found < size; corner++) {
          const vertex = vertexOf(mesh, (items[k] / corners) | 0, corner);
          if (aggregateOfVertex[vertex] < 0) members[found++] = vertex;
          else if (aggregateOfVertex[vertex] < count) neighbour = aggregateOfVertex[vertex];
          if (aggregateOfVertex[vertex] < 0) aggregateOfVertex[vertex] = count;
        }
      }
    }
    // A scrap between earlier aggregates joins one of them.
    if (3 * found >= size || neighbour < 0) count++;
    else for (let k = 0; k < found; k++) aggregateOfVertex[members[k]] = neighbour;
  }
  return { aggregateOfVertex, count };
}
