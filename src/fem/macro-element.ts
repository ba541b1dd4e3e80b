import { type BlockSum, densePattern, sumOfBlocks } from "../linalg/block-sum.js";
import { type Lattice, latticeOf } from "../mesh/lattice.js";
import { range, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import type { ElementName } from "./element.js";
import { type RefinedElement, refinedElement } from "./refined-element.js";

export interface FieldSpec {
  readonly name: string;
  readonly components: number;
  readonly element: ElementName;
  /** A Lagrange multiplier, such as a pressure: it takes no boundary values, on the domain or on a subdomain. */
  readonly multiplier?: boolean;
  /** A field that only serves a stabilisation. Stopping rules ignore it. */
  readonly auxiliary?: boolean;
}

/** A finite-element space, apart from the coarse mesh that carries it. */
export interface SpaceSpec {
  readonly dimension: number;
  readonly refine: number;
  readonly fields: readonly FieldSpec[];
}

/** One scalar component of one field. */
export interface Component {
  readonly field: FieldSpec;
  readonly index: number;
  readonly refined: RefinedElement;
  /** Where its unknowns start among those of the coarse cell, and among those of a fine cell. */
  readonly offset: number;
  readonly localOffset: number;
}

/** All unknowns of one refined coarse cell, component by component. Every coarse cell shares these tables. */
export class MacroElement {
  readonly lattice: Lattice;
  readonly components: Component[] = [];
  readonly size: number = 0;
  /** The number of unknowns of one fine cell. */
  readonly localSize: number = 0;
  /** The unknowns of each fine cell. */
  readonly cellUnknowns: Int32Array;
  /** Equal for the same fields at any refinement. */
  readonly fieldsKey: string;
  /** Equal for spaces that differ only in their names, and so number their unknowns alike. */
  readonly elementsKey: string;
  /** Per component, the number of unknowns inside a coarse entity of each dimension. */
  readonly perEntity: readonly (readonly number[])[];
  /** The dimensions whose entities have any. */
  readonly dimensions: readonly number[];
  private matrixStructure?: BlockSum;

  constructor(
    readonly spec: SpaceSpec,
    readonly key: string,
  ) {
    this.lattice = latticeOf(spec.dimension, spec.refine);
    for (const field of spec.fields) {
      const refined = refinedElement(field.element, spec.dimension, spec.refine);
      for (let index = 0; index < field.components; index++) {
        this.components.push({ field, index, refined, offset: this.size, localOffset: this.localSize });
        this.size += refined.size;
        this.localSize += refined.element.nodes.length;
      }
    }
    this.perEntity = this.components.map(({ refined }) => refined.perEntity);
    this.dimensions = range(spec.dimension + 1).filter((k) => this.perEntity.some((counts) => counts[k] > 0));
    this.fieldsKey = key.replace(/\/\d+/, "");
    this.elementsKey = `${spec.dimension}D/${spec.refine}/${this.components.map(({ field }) => field.element)}`;
    this.cellUnknowns = new Int32Array(this.lattice.cellCount * this.localSize);
    for (const { refined, offset, localOffset } of this.components) {
      const count = refined.element.nodes.length;
      for (let k = 0; k < refined.cellNodes.length; k++) {
        this.cellUnknowns[Math.floor(k / count) * this.localSize + localOffset + (k % count)] =
          offset + refined.cellNodes[k];
      }
    }
  }

  /** The pattern of the coarse cell's matrix, and where fine cells add to it. Unrefined, it is dense by rows. */
  get structure(): BlockSum {
    this.matrixStructure ??= this.buildStructure();
    return this.matrixStructure;
  }

  private buildStructure(): BlockSum {
    const { size, localSize, cellUnknowns } = this;
    const block = densePattern(localSize);
    if (this.spec.refine > 1) return sumOfBlocks(block, cellUnknowns, size);
    const slots = block.columns.map((column, k) => cellUnknowns[Math.floor(k / size)] * size + cellUnknowns[column]);
    return { pattern: block, slots };
  }

  componentOf(field: string, index: number): Component | undefined {
    return this.components.find((component) => component.field.name === field && component.index === index);
  }
}

const macroElements = new RecentMap<MacroElement>(64);

/** Spelling out a key takes longer than many a kernel, and the spaces of one task have their list of fields in common. */
const byFields = new WeakMap<SpaceSpec["fields"], MacroElement[]>();

export function macroElement(spec: SpaceSpec): MacroElement {
  const known = remember(byFields, spec.fields, () => []);
  for (const macro of known)
    if (macro.spec.refine === spec.refine && macro.spec.dimension === spec.dimension) return macro;
  return known[known.push(byKey(spec)) - 1];
}

function byKey(spec: SpaceSpec): MacroElement {
  const fields = spec.fields.map(
    ({ name, components, element, multiplier }) => `${name}:${components}${element}${multiplier ? "*" : ""}`,
  );
  const key = `${spec.dimension}D/${spec.refine}/${fields}`;
  return remember(macroElements, key, () => new MacroElement(spec, key));
}

/** A space of one scalar field. */
export function scalarSpec(
  { dimension, refine }: Omit<SpaceSpec, "fields">,
  name: string,
  element: ElementName,
): SpaceSpec {
  return { dimension, refine, fields: [{ name, components: 1, element }] };
}

/** Whether a space has unknowns at the coarse vertices alone, as P1 on an unrefined mesh does. */
export function isOnVertices({ refine, fields }: SpaceSpec): boolean {
  return refine === 1 && fields.every(({ element }) => element === "P1");
}
