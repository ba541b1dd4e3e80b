import { growingDoubles, growingIntegers } from "../../support/growing.js";
import type { MeshCollector, SimplexType } from "./collector.js";
import { NodeTags } from "./node-tags.js";

/** Nodes and elements that a file numbers as it likes, and names later in its groups. */
export class TaggedMesh {
  private readonly nodeTags = new NodeTags();
  private readonly elementTags = new NodeTags();
  /** The mesh's number for each node; and for each element, its dimension and its number in that. */
  private readonly nodes = growingIntegers();
  private readonly elements = growingIntegers();

  /** Several of these may fill one collector and one list of coordinates. */
  constructor(
    private readonly collector: MeshCollector,
    private readonly refuse: (cause: string) => Error,
    readonly coordinates = growingDoubles(),
  ) {}

  addNode(tag: number, position: readonly number[]): void {
    if (!this.nodeTags.add(tag)) throw this.refuse(`two nodes have the number ${tag}`);
    const [at, own] = [this.coordinates.extend(3), this.nodes.extend(1)];
    this.coordinates.items.set(position, at);
    this.nodes.items[own] = at / 3;
  }

  nodeOf(tag: number): number {
    const own = this.nodeTags.nodeOf(tag);
    if (own < 0) throw this.refuse(`node ${tag} is used, and the file does not list it`);
    return this.nodes.items[own];
  }

  /** `nodes` are tags, in the order of the type. Without a type, the element is no part of the mesh. */
  addElement(tag: number, type: SimplexType | undefined, nodes: readonly number[]): void {
    if (!this.elementTags.add(tag)) throw this.refuse(`two elements have the number ${tag}`);
    const at = this.elements.extend(2);
    this.elements.items.set(type ? [type.dimension, this.collector.countOf(type.dimension)] : [-1, -1], at);
    if (type)
      this.collector.add(
        type,
        Int32Array.from(nodes, (node) => this.nodeOf(node)),
        [],
      );
  }

  /** Undefined if it is no part of the mesh. */
  elementOf(tag: number): { dimension: number; simplex: number } | undefined {
    const own = this.elementTags.nodeOf(tag);
    if (own < 0) throw this.refuse(`element ${tag} is used, and the file does not list it`);
    const [dimension, simplex] = this.elements.items.subarray(2 * own, 2 * own + 2);
    return dimension < 0 ? undefined : { dimension, simplex };
  }

  has(kind: "node" | "element", tag: number): boolean {
    return (kind === "node" ? this.nodeTags : this.elementTags).nodeOf(tag) >= 0;
  }

  enlist(tag: number, name: string): void {
    const element = this.elementOf(tag);
    if (element) this.collector.enlist(element.dimension, element.simplex, name);
  }
}
