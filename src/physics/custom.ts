import { type Scalar, variablesOf } from "../expression/scalar.js";
import type { ElementName } from "../fem/element.js";
import { equationsOf, isTestedBy, reads } from "../fem/equations.js";
import { InputError } from "../support/errors.js";
import { mapValues } from "../support/records.js";
import type { ElementChoice, Equation } from "./equation.js";
import type { Value } from "./values.js";

interface CustomField {
  readonly test: string;
  readonly shape?: "scalar" | "vector";
  readonly element?: ElementName;
  readonly multiplier?: boolean;
}

interface CustomOptions {
  readonly fields: Readonly<Record<string, CustomField>>;
  readonly coefficients?: Readonly<Record<string, unknown>>;
  readonly definitions?: Readonly<Record<string, Value>>;
  readonly residual: string;
  readonly stabilisation?: string;
}

/** Formulas, probes and output files give these a meaning of their own. */
const RESERVED = ["x", "y", "z", "pi", "n", "exact", "at", "region"];

function checkNames({ fields, coefficients = {}, definitions = {} }: CustomOptions, taking: readonly string[]): void {
  const taken = new Map<string, string>([
    ...RESERVED.map((name) => [name, "reserved"] as const),
    ...taking.map((key) => [key.slice(key.indexOf(".") + 1), `taken by ${key}`] as const),
  ]);
  const claim = (name: string, key: string): void => {
    if (taken.has(name)) throw new InputError(`the name "${name}" is ${taken.get(name)}; choose another`, key);
    taken.set(name, `taken by ${key}`);
  };
  for (const [name, { test }] of Object.entries(fields)) {
    claim(name, `problem.fields.${name}`);
    claim(test, `problem.fields.${name}.test`);
  }
  for (const name of Object.keys(coefficients)) claim(name, `problem.coefficients.${name}`);
  for (const name of Object.keys(definitions)) claim(name, `problem.definitions.${name}`);
}

/** Refuses a residual that cannot determine its fields, or that the elements cannot represent. */
function checkResidual({ fields }: CustomOptions, residual: Scalar): void {
  const refuse = (cause: string): InputError => new InputError(cause, "problem.residual");
  const steep = variablesOf([residual]).find(({ jet }) => jet && jet.derivative.length > 1)?.jet;
  if (steep) {
    const name = steep.role === "test" ? fields[steep.field].test : steep.field;
    throw refuse(`it has a second derivative of ${name}, which these elements lack; integrate by parts`);
  }
  for (const [name, { test, multiplier }] of Object.entries(fields)) {
    if (!isTestedBy(residual, name)) throw refuse(`no term has the test function ${test}, so ${name} has no equation`);
    if (!reads(residual, name)) throw refuse(`no term has the field ${name}, so nothing determines it`);
    if (multiplier === undefined && !reads(equationsOf(residual, [name]), name))
      throw new InputError(
        `${name} is in no term with ${test}. If it enforces a constraint, as a pressure does, set multiplier: true; otherwise set it to false`,
        `problem.fields.${name}`,
      );
  }
}

/** The user's own equation. `taking` are the keys by which the config has already given out names. */
export function custom(options: CustomOptions, taking: readonly string[]): Equation {
  checkNames(options, taking);
  const { fields, coefficients, definitions, residual, stabilisation } = options;
  const choiceWith = (usual: ElementName): ElementChoice => ({
    elements: mapValues(fields, ({ element = usual }) => element),
  });
  return {
    unknowns: mapValues(fields, ({ shape = "scalar", test, multiplier }, name) => ({
      shape,
      test,
      multiplier,
      source: `fields.${name}.source`,
      term: "residual",
      ...(multiplier ? {} : { value: `dirichlet.${name}`, flux: `neumann.${name}`, takesContact: true }),
    })),
    coefficients: mapValues(coefficients, (_, name) => ({
      key: `coefficients.${name}`,
      fallback: 0,
      meshDependent: true,
    })),
    definitions,
    residual,
    stabilisation,
    elements: { P1: choiceWith("P1"), P2: choiceWith("P2") },
    check: (operator) => checkResidual(options, operator),
  };
}
