import { isZero, NORMAL, type Scalar, variablesOf } from "../expression/scalar.js";
import { product, scalar, type Tensor, vector } from "../expression/tensor.js";
import type { Spot } from "../fem/form.js";
import type { FieldSpec } from "../fem/macro-element.js";
import type { Place } from "../mesh/mesh.js";
import { placeIn } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { atPath } from "../support/records.js";
import type { Domain } from "./domain.js";
import type { Unknown } from "./equation.js";
import type { Selector } from "./selection.js";
import type { HeldPart } from "./slip.js";
import { differentiable, withUnknowns } from "./state-dependence.js";
import { filled, readValue, type Value, withLocalNames } from "./values.js";

/** An entry of the config's `boundary`. Its other keys are those that the equation's unknowns name. */
export type BoundaryEntry = { readonly on: Selector; readonly periodic?: Selector } & Readonly<Record<string, unknown>>;

/** The keyword for data that follow from the exact solution. */
export const EXACT = "exact";

/** What one entry says about one unknown. */
export interface Condition {
  readonly key: string;
  /** Per component; undefined leaves it free. */
  readonly values: readonly (Scalar | undefined)[];
  /** flux + transfer · u = load */
  readonly transfer?: Scalar;
  readonly load?: Tensor | typeof EXACT;
  /** Set if the load is the true stress of a fluid. */
  readonly isStress?: boolean;
  /** Set if the sides lie inside the mesh. */
  readonly isInterior?: boolean;
  /** Set if one part of a vector is prescribed. If no value says so, Nitsche's terms must. */
  readonly held?: HeldPart;
  /** Set if the sides of a held part follow a curve. */
  readonly isCurved?: boolean;
  /** Set on a wall along which a fluid slips. */
  readonly slip?: { readonly friction?: Scalar };
  /** Per material, a weak form that the residual gains. */
  readonly terms?: readonly Scalar[];
  /** Set if the field may jump across the sides. The flux is this times the jump. */
  readonly contact?: Tensor;
  /** The sides on which no later entry overrides it. */
  readonly sides: Int32Array;
  /** In place of sides: points and lines, with those of them that are entities; or the cells of regions, ascending. */
  readonly spots?: readonly Spot[];
  readonly places?: readonly Place[];
  readonly cells?: Int32Array;
}

export function coversCell({ cells }: Condition, cell: number): boolean {
  return cells !== undefined && cells[placeIn(cells, cell)] === cell;
}

export function normalVector(dimension: number): Tensor {
  return vector(NORMAL.slice(0, dimension));
}

/** What is needed to read the conditions on one unknown. */
export interface Subject {
  readonly name: string;
  readonly unknown: Unknown;
  readonly exact: Tensor | undefined;
  /** The unknowns, on which fluxes may depend. */
  readonly fields: readonly FieldSpec[];
  /** Reads a weak form on the boundary. Per material, it gives the terms with the unknown's test function. */
  readonly readTerms: (text: string, key: string) => Scalar[];
}

function conditionKeys({ value, flux, stress, robin, exchange, open, slip, parts }: Unknown): string[] {
  return [value, flux, stress, robin, exchange, open, slip?.key, parts?.normal, parts?.tangential].filter(
    (key) => key !== undefined,
  );
}

export function isWhollyFixed(values: Condition["values"]): boolean {
  return values.length > 0 && !values.includes(undefined);
}

/** Reads what entries of `boundary` say about one unknown. */
export class ConditionReader {
  private readonly unknown: Unknown;
  private readonly exact: Tensor | undefined;

  constructor(
    private readonly domain: Domain,
    private readonly subject: Subject,
  ) {
    this.unknown = subject.unknown;
    this.exact = subject.exact;
  }

  /** Undefined if the entry says nothing about this unknown. */
  read(entry: BoundaryEntry, key: string): Omit<Condition, "sides"> | undefined {
    const { term = "", multiplier } = this.unknown;
    const condition = multiplier ? undefined : this.named(entry, key);
    const contact = this.contact(entry, key);
    if (contact && condition)
      throw new InputError(`contact and ${condition.key.slice(key.length + 1)} contradict each other; keep one`, key);
    if (contact) return contact;
    const text = entry[term] as string | undefined;
    const terms = text === undefined ? [] : this.subject.readTerms(text, `${key}.${term}`);
    if (terms.every(isZero)) return condition;
    if (condition && isWhollyFixed(condition.values))
      throw new InputError(
        `${this.unknown.value} fixes ${this.subject.name}, so its terms in ${term} have no effect`,
        key,
      );
    return { key: `${key}.${term}`, values: [], load: this.exact ? EXACT : this.zero, ...condition, terms };
  }

  private named(entry: BoundaryEntry, key: string): Omit<Condition, "sides"> | undefined {
    const { value = "", flux, stress, robin, exchange, open, slip, parts } = this.unknown;
    if (Object.keys(entry).length === 1) {
      if (!this.exact) throw new InputError(`give one of ${conditionKeys(this.unknown).join(", ")}`, key);
      return { key, values: this.exact.entries };
    }
    const given = conditionKeys(this.unknown).filter((name) => atPath(entry, name) !== undefined);
    if (given.length === 0) return undefined;
    const values = given.includes(value) ? this.values(atPath(entry, value), `${key}.${value}`) : [];
    if (given.length > (values.length > 0 && !isWhollyFixed(values) ? 2 : 1))
      throw new InputError(`${given.join(" and ")} contradict each other; keep one`, key);
    const condition = { key: `${key}.${given[0]}`, values };
    const kind = given[given.length - 1];
    const [data, own] = [atPath(entry, kind), `${key}.${kind}`];
    switch (kind) {
      case flux:
        return { ...condition, load: this.load(data as Value, own) };
      case stress:
        return { ...condition, load: this.load(data as Value, own), isStress: true };
      case open:
        return { ...condition, load: this.zero };
      case robin:
      case exchange:
        return { ...condition, ...this.transfer(data as object, own, kind === exchange) };
      case slip?.key:
        if (values.length > 0) throw new InputError("a wall that slips takes no other condition", own);
        return this.slip(data as object, own);
      case parts?.normal:
      case parts?.tangential:
        if (values.length > 0) throw new InputError(`${given.join(" and ")} contradict each other; keep one`, key);
        return this.part(kind === parts?.normal ? "normal" : "tangential", data as Value, own);
      default:
        return condition;
    }
  }

  /** One conductance for every field that takes one, or a map of them by field. */
  private contact({ contact }: BoundaryEntry, entry: string): Omit<Condition, "sides"> | undefined {
    const { name, fields } = this.subject;
    const isByField = typeof contact === "object" && !Array.isArray(contact);
    const given = (isByField ? atPath(contact as object, name) : contact) as Value | undefined;
    if (given === undefined || !this.unknown.takesContact) return undefined;
    const key = `${entry}.contact${isByField ? `.${name}` : ""}`;
    const shapes = this.unknown.shape === "vector" ? (["scalar", "matrix"] as const) : (["scalar"] as const);
    const conductance = differentiable(readValue(given, withUnknowns(this.domain.scope, fields), key, shapes), key);
    if (variablesOf(conductance.entries).some(({ jet }) => jet?.derivative.length))
      throw new InputError("it may use the solution, but not its gradient", key);
    return { key, values: [], contact: conductance };
  }

  private get zero(): Tensor {
    return filled(this.unknown.shape, this.domain.mesh.dimension, 0);
  }

  private transfer(given: object, key: string, hasAmbient: boolean): Pick<Condition, "transfer" | "load"> {
    const name = hasAmbient ? "ambient" : "value";
    const { coefficient, [name]: level = this.exact ? EXACT : 0 } = given as Record<string, Value>;
    const [transfer] = this.onFacet(coefficient, `${key}.coefficient`, ["scalar"], this.subject.fields).entries;
    const load = this.load(level, `${key}.${name}`);
    return { transfer, load: hasAmbient && load !== EXACT ? product(scalar(transfer), load) : load };
  }

  private slip(given: object, key: string): Omit<Condition, "sides"> {
    const { traction, stress, friction } = given as Record<string, Value | undefined>;
    if (traction !== undefined && stress !== undefined)
      throw new InputError("traction and stress contradict each other; keep one", key);
    const isStress = traction === undefined;
    const threshold =
      friction === undefined ? undefined : this.onFacet(friction, `${key}.friction`, ["scalar"]).entries[0];
    const load = this.load(traction ?? stress ?? 0, `${key}.${isStress ? "stress" : "traction"}`);
    return {
      key,
      values: [],
      load,
      isStress,
      held: { part: "normal", target: this.zero },
      slip: { friction: threshold },
    };
  }

  private part(part: HeldPart["part"], given: Value, key: string): Omit<Condition, "sides"> {
    if (given === EXACT) return { key, values: [], load: EXACT, held: { part, target: this.exactSolution(key) } };
    const value = this.onFacet(given, key, part === "normal" ? ["vector", "scalar"] : ["vector"]);
    const target = value.shape.length > 0 ? value : product(value, normalVector(this.domain.mesh.dimension));
    return { key, values: [], load: this.zero, held: { part, target } };
  }

  private exactSolution(key: string): Tensor {
    if (!this.exact) throw new InputError(`"${EXACT}" needs problem.exact`, key);
    return this.exact;
  }

  private values(given: unknown, key: string): readonly (Scalar | undefined)[] {
    if (given === EXACT) return this.exactSolution(key).entries;
    const isOpen = (item: unknown): boolean => item === null || item === EXACT;
    const items: readonly unknown[] = Array.isArray(given) ? given : [];
    const closed = Array.isArray(given) ? items.map((item) => (isOpen(item) ? 0 : item)) : given;
    return readValue(closed as Value, this.domain.scope, key, [this.unknown.shape]).entries.map((value, k) =>
      items[k] === null ? undefined : items[k] === EXACT ? this.exactSolution(key).entries[k] : value,
    );
  }

  private onFacet(
    given: Value,
    key: string,
    shapes: readonly Unknown["shape"][],
    fields: readonly FieldSpec[] = [],
  ): Tensor {
    const scope = withUnknowns(this.domain.scope, fields);
    return differentiable(
      readValue(given, withLocalNames(scope, { n: normalVector(scope.dimension) }), key, shapes),
      key,
    );
  }

  private load(given: Value, key: string): Tensor | typeof EXACT {
    if (given !== EXACT) return this.onFacet(given, key, [this.unknown.shape], this.subject.fields);
    this.exactSolution(key);
    return EXACT;
  }
}

/** Whether it lies on the boundary, is no wall, and leaves some component free: then the flow may carry the field across. */
export function isOpen({ values, held, isInterior, contact, sides }: Condition): boolean {
  const isFree = !isWhollyFixed(values);
  return isFree && sides.length > 0 && !held && !isInterior && !contact;
}
