import { total } from "../../linalg/vector.js";
import type { RawMesh } from "../../mesh/raw-mesh.js";
import { range, remember } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { growingDoubles } from "../../support/growing.js";
import type { Source } from "../input-file.js";
import { type Instance, type Listing, readDeck } from "./abaqus-deck.js";
import { MeshCollector, simplexType } from "./collector.js";
import { TaggedMesh } from "./tagged.js";

/** Instances, ranges and sets of sets may make so many entries of each byte of the file, and so many besides. */
const [ENTRIES_PER_BYTE, SPARE_ENTRIES] = [20, 1_000_000];

/** By dimension, the corners of the faces S1, S2 and so on. */
const FACES: Readonly<Record<number, readonly (readonly number[])[]>> = {
  2: [
    [0, 1],
    [1, 2],
    [2, 0],
  ],
  3: [
    [0, 1, 2],
    [0, 3, 1],
    [1, 3, 2],
    [2, 3, 0],
  ],
};

/** A translation, and then a rotation by Rodrigues' formula. */
function placed(point: readonly number[], placement: readonly number[]): number[] {
  const moved = point.map((value, axis) => value + (placement[axis] ?? 0));
  if (placement.length <= 3) return moved;
  const [origin, end, angle] = [placement.slice(3, 6), placement.slice(6, 9), (placement[9] * Math.PI) / 180];
  const length = Math.hypot(...end.map((value, k) => value - origin[k]));
  const [axis, arm] = [end.map((value, k) => (value - origin[k]) / length), moved.map((value, k) => value - origin[k])];
  const along = total(axis.map((value, k) => value * arm[k]));
  return range(3).map((k) => {
    const across = axis[(k + 1) % 3] * arm[(k + 2) % 3] - axis[(k + 2) % 3] * arm[(k + 1) % 3];
    return origin[k] + arm[k] * Math.cos(angle) + across * Math.sin(angle) + axis[k] * along * (1 - Math.cos(angle));
  });
}

/** Nodes or elements, by the instance whose numbers they have. */
type Members = Map<TaggedMesh, Set<number>>;

/** Puts the instances together, and resolves their sets. */
class Assembly {
  private readonly collector = new MeshCollector();
  private readonly coordinates = growingDoubles();
  private readonly meshes = new Map<string, TaggedMesh>();
  /** By kind, instance and name. Names have no case. */
  private readonly sets = new Map<string, { listing: Pick<Listing, "kind" | "name" | "options">; members: Members }>();

  constructor(private entriesLeft: number) {}

  private spend(entries: number): void {
    this.entriesLeft -= entries;
    if (!(this.entriesLeft >= 0))
      throw new InputError(
        `written out, its instances and sets have more than ${ENTRIES_PER_BYTE} entries for each byte of the file`,
      );
  }

  /** The model itself is the instance without a name. */
  add({ name: instance, part, placement }: Instance): void {
    const mesh = new TaggedMesh(this.collector, (cause) => new InputError(cause), this.coordinates);
    this.meshes.set(instance.toUpperCase(), mesh);
    const nodes = part.nodes.toArray();
    for (let at = 0; at < nodes.length; at += 4)
      mesh.addNode(nodes[at], placed([...nodes.subarray(at + 1, at + 4)], placement));
    for (const { type, width, set, rows } of part.elements) {
      const members = set && this.membersOf({ kind: "elset", name: set, options: new Map() }, instance);
      for (let at = 0; at < rows.length; at += width) {
        mesh.addElement(rows.items[at], type, [...rows.items.subarray(at + 1, at + width)]);
        if (members) remember(members, mesh, () => new Set()).add(rows.items[at]);
      }
    }
    for (const listing of part.listings) {
      if (listing.kind === "surface") this.addSurface(listing, instance);
      else this.addSet(listing, instance);
    }
  }

  expect(instances: readonly Instance[]): void {
    for (const { part } of instances)
      this.spend(part.nodes.length + total(part.elements.map(({ rows }) => rows.length)));
  }

  private membersOf(listing: Pick<Listing, "kind" | "name" | "options">, instance: string): Members {
    const key = `${listing.kind} ${instance}.${listing.name}`.toUpperCase();
    return remember(this.sets, key, () => ({ listing, members: new Map() })).members;
  }

  /** What a word stands for: a number or a set, perhaps after the name of its instance. */
  private resolve(word: string, kind: "nset" | "elset", within: string, listing: Listing): Members {
    const dot = word.lastIndexOf(".");
    const [instance, name] =
      dot > 0 ? [word.slice(0, dot), word.slice(dot + 1)] : [listing.options.get("instance") ?? within, word];
    const mesh = this.meshes.get(instance.toUpperCase());
    if (mesh && /^\d+$/.test(name)) return new Map([[mesh, new Set([Number(name)])]]);
    const set = [`${instance}.${name}`, `${within}.${word}`]
      .map((key) => this.sets.get(`${kind} ${key}`.toUpperCase()))
      .find(Boolean);
    if (!set)
      throw new InputError(`"${listing.name}" names "${word.slice(0, 80)}", which the file has not defined before it`);
    return set.members;
  }

  private addSet(listing: Listing, within: string): void {
    const { options, rows, name } = listing;
    const kind = listing.kind as "nset" | "elset";
    const members = this.membersOf(listing, within);
    const take = (found: Members): void => {
      for (const [mesh, tags] of found) {
        this.spend(tags.size);
        const own = remember(members, mesh, () => new Set());
        for (const tag of tags) own.add(tag);
      }
    };
    if (!options.has("generate")) {
      for (const row of rows) for (const word of row) if (word) take(this.resolve(word, kind, within, listing));
      return;
    }
    for (const row of rows) {
      const [first, last, step = 1] = row.map(Number);
      const [mesh] = this.resolve(row[0] ?? "", kind, within, listing).keys();
      if (!mesh || !(step >= 1 && last >= first))
        throw new InputError(`"${name}" has a range that is not first, last, step`);
      this.spend((last - first) / step);
      const tags = range(Math.floor((last - first) / step) + 1).map((k) => first + k * step);
      take(new Map([[mesh, new Set(tags.filter((tag) => mesh.has(kind === "nset" ? "node" : "element", tag)))]]));
    }
  }

  private addSurface(listing: Listing, within: string): void {
    const { collector } = this;
    const { name, rows, options } = listing;
    const type = (options.get("type") ?? "element").toLowerCase();
    if (type === "node") this.addSet({ ...listing, kind: "nset", rows: rows.map((row) => row.slice(0, 1)) }, within);
    if (type !== "element") return;
    const free = new Map<string, Int32Array | undefined>();
    const add = (face: Int32Array): void => {
      collector.enlist(face.length - 1, collector.countOf(face.length - 1), name);
      collector.add(simplexType(face.length - 1), face, []);
    };
    for (const [word = "", label = ""] of rows) {
      for (const [mesh, tags] of this.resolve(word, "elset", within, listing)) {
        this.spend(4 * tags.size);
        for (const tag of tags) {
          const { dimension = 0, simplex = 0 } = mesh.elementOf(tag) ?? {};
          if (dimension < 2 || /^s(pos|neg)$/i.test(label)) {
            mesh.enlist(tag, name);
            continue;
          }
          const corners = collector.cornersOf(dimension, simplex);
          const faces = FACES[dimension].map((face) => Int32Array.from(face, (corner) => corners[corner]));
          const chosen = faces[Number(/^[se](\d)$/i.exec(label)?.[1]) - 1];
          if (chosen) add(chosen);
          else if (label)
            throw new InputError(`the surface "${name}" names the face ${label.slice(0, 20)}, which its elements lack`);
          // Without a label, it is the faces that only one of the elements has.
          else
            for (const face of faces) free.set(`${face.toSorted()}`, free.has(`${face.toSorted()}`) ? undefined : face);
        }
      }
    }
    for (const face of free.values()) if (face) add(face);
  }

  build(): RawMesh {
    const { collector } = this;
    const shown = [...this.sets.values()].filter(({ listing }) => !listing.options.has("internal"));
    // Abaqus/CAE gives a set of nodes the elements that touch them too, under one name. The nodes tell what is meant.
    const nodeSets = new Map<string, Set<number>>();
    for (const { listing, members } of shown.filter(({ listing }) => listing.kind === "nset")) {
      const nodes = remember(nodeSets, listing.name, () => new Set());
      for (const [mesh, tags] of members) for (const tag of tags) nodes.add(mesh.nodeOf(tag));
    }
    for (const { listing, members } of shown.filter(({ listing }) => listing.kind === "elset")) {
      const nodes = nodeSets.get(listing.name);
      const liesInNodes = (mesh: TaggedMesh, tag: number): boolean => {
        const element = mesh.elementOf(tag);
        return (
          !nodes || !element || collector.cornersOf(element.dimension, element.simplex).every((node) => nodes.has(node))
        );
      };
      if (![...members].every(([mesh, tags]) => [...tags].every((tag) => liesInNodes(mesh, tag)))) continue;
      for (const [mesh, tags] of members) for (const tag of tags) mesh.enlist(tag, listing.name);
    }
    for (const [name, nodes] of nodeSets)
      collector.nodeSets.push({ tag: collector.tagFor(name), name, members: Int32Array.from(nodes) });
    return collector.build(this.coordinates.toArray());
  }
}

/** Reads an Abaqus or CalculiX input file. Element sets, surfaces and node sets become groups. */
export function readAbaqus(source: Source): RawMesh {
  const { model, instances } = readDeck(source);
  const all = [...instances, { name: "", part: model, placement: [] }];
  const assembly = new Assembly(ENTRIES_PER_BYTE * source.length + SPARE_ENTRIES);
  assembly.expect(all);
  for (const instance of all) assembly.add(instance);
  return assembly.build();
}
