// The keywords of an Abaqus input file that describe a mesh, as plain lists.

import { InputError } from "../../support/errors.js";
import { type Growing, growingDoubles } from "../../support/growing.js";
import type { Source } from "../input-file.js";
import { nodeCountOf, type SimplexType, simplexType } from "./collector.js";
import { Cursor } from "./cursor.js";
import { type OtherShape, refuseOtherShapes } from "./other-shapes.js";

/** A block of elements: the number of each, and then its nodes. */
interface ElementBlock {
  /** Undefined for elements that are no part of a mesh, such as springs. */
  readonly type?: SimplexType;
  readonly width: number;
  readonly set?: string;
  readonly rows: Growing<Float64Array>;
}

/** A set or a surface. Its rows hold numbers and the names of earlier sets. */
export interface Listing {
  readonly kind: "nset" | "elset" | "surface";
  readonly name: string;
  readonly options: ReadonlyMap<string, string>;
  readonly rows: string[][];
}

interface Part {
  /** The number of each node, and its three coordinates. */
  readonly nodes: Growing<Float64Array>;
  readonly elements: ElementBlock[];
  readonly listings: Listing[];
}

export interface Instance {
  readonly name: string;
  readonly part: Part;
  /** A translation; then the two ends of an axis, and an angle in degrees. */
  readonly placement: number[];
}

/** What stands outside all parts, and the copies of parts. */
interface Deck {
  readonly model: Part;
  readonly instances: readonly Instance[];
}

/** Types end in their number of nodes, but for some letters. Beams give their dimension and order instead. */
const TYPES: readonly [RegExp, SimplexType | OtherShape][] = [
  [/^(A|D|DC|Q|F)?C?3D4[A-Z]*$/, simplexType(3)],
  [/^(A|D|DC|Q)?C3D10[A-Z]*$/, simplexType(3, "01 12 20 03 13 23")],
  [/^(A|D|DC|Q)?C3D(8|20|27)/, "hexahedron"],
  [/^(A|D|DC|Q)?C3D(6|15)/, "prism"],
  [/^(A|D|DC|Q)?C3D5/, "pyramid"],
  [/^(CPS|CPEG?|CG?AX|[AD]C2D|[AD]CAX|D?S|STRI|M3D|R3D|SFM3D|WARP2D)3[A-Z]*$/, simplexType(2)],
  [/^((CPS|CPEG?|CG?AX|[AD]C2D|[AD]CAX|D?S|M3D|SFM3D)6[A-Z]*|STRI65)$/, simplexType(2, "01 12 20")],
  [/^(CPS|CPEG?|CG?AX|[AD]C2D|[AD]CAX|D?S|M3D|R3D|SFM3D)[489]/, "quadrilateral"],
  [/^((T[23]|DC1|R2)D2[A-Z]*|B[23][13][A-Z]*)$/, simplexType(1)],
];
/** Lines of second order, whose middle node comes between the ends. */
const CURVED_LINES = /^((T[23]|DC1)D3[A-Z]*|B[23]2[A-Z]*)$/;
const NO_CELLS = /^(MASS|ROTARYI|SPRING|DASHPOT|CONN|HEATCAP|GAP|DCOUP)/;

const MAX_INSTANCES = 1000;

/** These make or move nodes and elements. */
const GENERATORS = ["ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy"];

const newPart = (): Part => ({ nodes: growingDoubles(), elements: [], listings: [] });

function fieldsOf(line: string): string[] {
  const fields = line.includes('"') ? (line.match(/("[^"]*"|[^,])+/g) ?? []) : line.split(",");
  while (fields.at(-1)?.trim() === "") fields.pop();
  return fields.map((field) => field.trim().replaceAll('"', ""));
}

class DeckReader {
  private readonly cursor: Cursor;
  private readonly model = newPart();
  private readonly parts = new Map<string, Part>();
  private readonly instances: Instance[] = [];
  private readonly otherShapes = new Set<OtherShape>();
  private current = this.model;
  /** Takes the data lines of the current keyword, and is told of their end by undefined. */
  private take?: (fields: string[] | undefined) => void;

  constructor(source: Source) {
    this.cursor = new Cursor(source);
  }

  read(): Deck {
    const { cursor } = this;
    while (!cursor.atEnd) {
      let line = this.take ? cursor.line() : cursor.restOfLine();
      if (line.startsWith("**")) continue;
      if (!line.startsWith("*")) {
        this.take?.(fieldsOf(line));
        continue;
      }
      this.take?.(undefined);
      while (line.endsWith(",") && !cursor.atEnd && !cursor.atNumber && line.length < 4000) line += cursor.line();
      const [keyword = "", ...options] = fieldsOf(line.slice(1));
      const pairs = options.map((option) => option.split("=").map((word) => word.trim()));
      this.take = this.open(
        keyword.toLowerCase().replace(/\s+/g, " "),
        new Map(pairs.map(([key, value = ""]) => [key.toLowerCase(), value])),
      );
    }
    this.take?.(undefined);
    if (this.current !== this.model) throw cursor.truncated();
    refuseOtherShapes(this.otherShapes);
    const placed = (name: string, part: Part): Instance => ({ name, part, placement: [] });
    const instances =
      this.instances.length > 0 ? this.instances : [...this.parts].map(([name, part]) => placed(name, part));
    return { model: this.model, instances };
  }

  private numbers(fields: readonly string[]): number[] {
    return fields.map((field) => {
      const value = Number(field);
      const respelt = Number.isNaN(value) ? Number(field.replace(/d/i, "e")) : value;
      if (!Number.isFinite(respelt))
        throw this.cursor.errorInLine(`expected a number but found ${JSON.stringify(field.slice(0, 40))}`);
      return respelt;
    });
  }

  private open(keyword: string, options: Map<string, string>): DeckReader["take"] {
    const { cursor, current } = this;
    const required = (key: string): string => {
      if (!options.get(key)) throw cursor.errorInLine(`*${keyword.toUpperCase()} needs ${key.toUpperCase()}=`);
      return options.get(key) as string;
    };
    if (
      keyword === "include" ||
      (options.has("input") && ["node", "element", "nset", "elset", "surface"].includes(keyword))
    )
      throw cursor.errorInLine(
        `the file includes ${options.get("input")}. Name that file if it has the mesh, or put its text here`,
      );
    const isRound = keyword === "node" && !/^r?$/i.test(options.get("system") ?? "");
    if (keyword === "system") return (fields) => fields && this.refuse(keyword);
    if (keyword === "nset" && options.has("elset")) this.refuse("nset, elset");
    if (GENERATORS.includes(keyword) || isRound) this.refuse(isRound ? "node, system" : keyword);

    switch (keyword) {
      case "part":
        this.current = newPart();
        this.parts.set(required("name").toUpperCase(), this.current);
        return undefined;
      case "instance":
        return this.openInstance(required("name"), required("part"));
      case "end part":
      case "end instance":
        this.current = this.model;
        return undefined;
      case "node":
        return this.openNodes(options.get("nset"));
      case "element":
        return this.openElements(required("type").toUpperCase(), options.get("elset"));
      case "nset":
      case "elset":
      case "surface": {
        const listing: Listing = {
          kind: keyword,
          name: required(keyword === "surface" ? "name" : keyword),
          options,
          rows: [],
        };
        current.listings.push(listing);
        return (fields) => fields && listing.rows.push(fields);
      }
      default:
        return undefined;
    }
  }

  private refuse(keyword: string): never {
    throw this.cursor.errorInLine(
      `*${keyword.toUpperCase()} is not supported. Have the mesh written out, node by node`,
    );
  }

  /** An instance may have a mesh or sets of its own. */
  private openInstance(name: string, partName: string): DeckReader["take"] {
    const given = this.parts.get(partName.toUpperCase());
    if (!given) throw this.cursor.errorInLine(`there is no part "${partName}"`);
    const nodes = given.nodes.length > 0 ? given.nodes : growingDoubles();
    this.current = { nodes, elements: [...given.elements], listings: [...given.listings] };
    const instance: Instance = { name, part: this.current, placement: [] };
    if (this.instances.push(instance) > MAX_INSTANCES)
      throw new InputError(`the file has more than ${MAX_INSTANCES} instances`);
    return (fields) => {
      if (!fields) return;
      const [numbers, isFirst] = [this.numbers(fields), instance.placement.length === 0];
      if (isFirst ? numbers.length > 3 : numbers.length !== 7 || instance.placement.length > 3)
        throw this.cursor.errorInLine("expected a translation, and then perhaps an axis and an angle");
      instance.placement.push(...(isFirst ? [...numbers, 0, 0, 0].slice(0, 3) : numbers));
    };
  }

  private openNodes(set: string | undefined): DeckReader["take"] {
    const { nodes, listings } = this.current;
    const members: string[] = [];
    if (set) listings.push({ kind: "nset", name: set, options: new Map(), rows: [members] });
    return (fields) => {
      if (!fields) return;
      if (fields.length < 3)
        throw this.cursor.errorInLine("expected the number of a node, and two or three coordinates");
      const at = nodes.extend(4);
      nodes.items.set(this.numbers(fields.slice(0, 4)), at);
      if (set) members.push(fields[0]);
    };
  }

  private openElements(name: string, set: string | undefined): DeckReader["take"] {
    const isCurvedLine = CURVED_LINES.test(name);
    const type = isCurvedLine ? simplexType(1) : TYPES.find(([pattern]) => pattern.test(name))?.[1];
    if (typeof type === "string") {
      this.otherShapes.add(type);
      return undefined;
    }
    if (!type && !NO_CELLS.test(name))
      throw this.cursor.errorInLine(
        `the element type ${name} is not supported. Use triangles or tetrahedra of order 1 or 2`,
      );
    const block = { type, set, width: type ? 1 + nodeCountOf(type) : 1, rows: growingDoubles() };
    this.current.elements.push(block);
    let row: number[] = [];
    return (fields) => {
      row = type ? [...row, ...this.numbers(fields ?? [])] : this.numbers(fields?.slice(0, 1) ?? []);
      // A line element may name a further node for its orientation.
      const [least, most] = type?.dimension === 1 ? [3 + Number(isCurvedLine), 5] : [block.width, block.width];
      if (row.length > most || (!fields && row.length > 0))
        throw this.cursor.errorInLine(`an element of type ${name} has ${row.length - 1} nodes`);
      if (row.length < least) return;
      const at = block.rows.extend(block.width);
      block.rows.items.set((isCurvedLine ? row.toSpliced(2, 1) : row).slice(0, block.width), at);
      row = [];
    };
  }
}

export function readDeck(source: Source): Deck {
  return new DeckReader(source).read();
}
