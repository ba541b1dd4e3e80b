import type { Scalar } from "../expression/scalar.js";
import type { ElementName } from "../fem/element.js";
import type { ShapeName, Value } from "./values.js";

/** An unknown field, and the config keys that hold its data. A key may be a dotted path. */
export interface Unknown {
  readonly shape: "scalar" | "vector";
  /** The name of its test function in the residual. */
  readonly test: string;
  /** Set for a Lagrange multiplier, such as a pressure. */
  readonly multiplier?: boolean;
  /** The problem key of the right side f. The residual gains −f·v. */
  readonly source?: string;
  /** The boundary key of a prescribed value. */
  readonly value?: string;
  /** The boundary key of a prescribed flux g. The residual gains −g·v there. */
  readonly flux?: string;
  /** The boundary key of the true stress of a fluid. Its `flux` is viscosity · ∂u/∂n − p n, whatever the weak form. */
  readonly stress?: string;
  /** A formula for what the weak form's flux lacks of the physical one, because convection was integrated by parts. */
  readonly carried?: string;
  /** The boundary key of a Robin condition: flux + coefficient · u = value. */
  readonly robin?: string;
  /** The boundary key of an exchange with the surroundings: flux = coefficient · (ambient − u). */
  readonly exchange?: string;
  /** Set if it may jump across a contact. */
  readonly takesContact?: boolean;
  /** The boundary key of a weak form. The residual gains those of its terms that have this unknown's test function. */
  readonly term?: string;
  /** The boundary keys that prescribe one part of a vector, and the coefficient of its highest derivatives. */
  readonly parts?: { readonly normal: string; readonly tangential: string; readonly stiffness: string };
  /** The boundary key that is short for a flux of zero. */
  readonly open?: string;
  /** The boundary key of a wall along which a vector may slip, and the coefficient that resists its shear. */
  readonly slip?: { readonly key: string; readonly stiffness: string };
  /** Set for a projection of another unknown that a stabilisation needs. It takes that one's boundary values. */
  readonly projects?: string;
  /** Set if silence about a part of the boundary is more likely a slip than a wish for zero flux. */
  readonly needsCondition?: boolean;
  /** Set if the boundary must fix the level of every component. It says how. */
  readonly needsAnchor?: string;
}

export interface Coefficient {
  /** The problem key, if that is not the coefficient's name. */
  readonly key?: string;
  /** By default any. */
  readonly shapes?: readonly ShapeName[];
  /** The value if the config gives none. */
  readonly fallback: number | ((dimension: number) => Value);
  /** It must be positive, or positive definite, everywhere. */
  readonly positive?: true | "or zero";
  /** It may use the cell size h. */
  readonly meshDependent?: boolean;
}

export interface ElementChoice {
  readonly elements: Readonly<Record<string, ElementName>>;
  /** A term that this choice adds to the residual. It may use the sources and the cell size h. Manufactured sources ignore it. */
  readonly stabilisation?: string;
  /** The problem key of that term's weight, if the elements are unstable without it. */
  readonly weightKey?: string;
}

/** What the data must satisfy when an unknown is determined only up to a constant. */
export interface Balance {
  /**
   * The integrands, over cells and over the boundary, that must add up to zero.
   * They may use the source, the boundary keys and the normal n.
   */
  readonly cell: string;
  readonly facet: string;
  /** A coefficient that, unless it is zero, weights the balance in a way that only the solve reveals. */
  readonly skewedBy?: string;
  readonly describe: (net: string) => string;
}

/** What to know about an equation that carries its unknown along a given velocity, without stabilisation. */
export interface Transport {
  /** The cell Péclet number, as a formula of the coefficients and the spacing h of the nodes. */
  readonly peclet: string;
  /** How to switch the stabilisation on. */
  readonly remedy: string;
}

/** A sign, in a finished solution, that it is not the one that the user is after. */
export interface Caution {
  /** Formulas of the solution, to be averaged over the domain. */
  readonly means: readonly string[];
  /** `width` is the least side of the mesh's bounding box. */
  readonly warning: (means: readonly number[], width: number) => string | undefined;
}

/** An equation in weak form. The residual holds the operator alone: sources and boundary terms are added to it. */
export interface Equation {
  readonly unknowns: Readonly<Record<string, Unknown>>;
  readonly coefficients: Readonly<Record<string, Coefficient>>;
  /** Names for formulas of the fields and the coefficients. Each may use those before it. */
  readonly definitions?: Readonly<Record<string, Value>>;
  readonly residual: string;
  /** A term that the config adds to the residual. Manufactured sources ignore it. */
  readonly stabilisation?: string;
  /** By the config's `element`. The first is the default. */
  readonly elements: Readonly<Record<string, ElementChoice>>;
  /** The unknown that is a velocity, if there is one. */
  readonly velocity?: string;
  /** Set if the velocity bears the true stress. The residual states its gradient part alone. */
  readonly hasTrueStress?: boolean;
  readonly transport?: Transport;
  /** The unknown that is a temperature, and the coefficient of its conduction. */
  readonly heat?: { readonly temperature: string; readonly conductivity: string };
  /** By default it is derived from the residual. */
  readonly balance?: Balance;
  readonly cautions?: readonly Caution[];
  /** Set if the user wrote the residual. It refuses one that makes no sense, and is shown the sum over all materials. */
  readonly check?: (residual: Scalar) => void;
}
