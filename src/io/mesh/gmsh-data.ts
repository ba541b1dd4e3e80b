import type { MeshDatum, RawMesh } from "../../mesh/raw-mesh.js";
import { range } from "../../support/arrays.js";
import type { Cursor } from "./cursor.js";
import type { NodeTags } from "./node-tags.js";

/** Those of a tensor. */
const MAX_COMPONENTS = 9;

interface Section extends MeshDatum {
  /** The node, or the tag of the element, that each row of values is for. */
  readonly owners: Float64Array;
}

/** Reads $NodeData and $ElementData. Of several time steps, the last holds. */
export class GmshData {
  private readonly sections: Section[] = [];
  /** By dimension, the tag of each simplex. */
  private readonly elementTags = range(4).map((): number[] => []);

  noteElement(tag: number, dimension: number): void {
    this.elementTags[dimension].push(tag);
  }

  read(cursor: Cursor, at: MeshDatum["at"], nodeTags: NodeTags): void {
    const lines = (): string[] =>
      range(cursor.plausible(cursor.textInteger())).map(() => (cursor.atEnd ? cursor.word() : cursor.restOfLine()));
    const [[title = ""], , header] = [lines(), lines(), lines().map(Number)];
    const [, components, count] = header;
    if (!(Number.isInteger(components) && components >= 1 && components <= MAX_COMPONENTS && Number.isInteger(count)))
      throw cursor.error("expected the time step, and the numbers of components and of entries");
    const owners = new Float64Array(cursor.plausible(count, components + 1));
    const values = new Float64Array(count * components);
    for (let row = 0; row < count; row++) {
      owners[row] = at === "nodes" ? nodeTags.nodeOf(cursor.integer()) : cursor.integer();
      for (let k = row * components; k < (row + 1) * components; k++) values[k] = cursor.real();
    }
    this.sections.push({ name: title.replace(/^"|"$/g, ""), at, components, owners, values });
  }

  on({ dimension, nodes }: RawMesh): MeshDatum[] {
    const tags = this.elementTags[dimension];
    const cellOfTag = new Map(
      this.sections.some(({ at }) => at === "cells") ? tags.map((tag, cell) => [tag, cell]) : [],
    );
    const data = new Map<string, MeshDatum>();
    for (const { name, at, components, owners, values } of this.sections) {
      const key = `${at} ${components} ${name}`;
      const length = components * (at === "nodes" ? nodes.length / 3 : tags.length);
      const datum = data.get(key) ?? { name, at, components, values: new Float64Array(length).fill(Number.NaN) };
      data.set(key, datum);
      for (const [row, owner] of owners.entries()) {
        const index = at === "nodes" ? owner : (cellOfTag.get(owner) ?? -1);
        if (index >= 0) datum.values.set(values.subarray(row * components, (row + 1) * components), index * components);
      }
    }
    return [...data.values()];
  }
}
