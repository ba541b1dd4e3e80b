import { fingerprint } from "../expression/fingerprint.js";
import { withoutNumbers } from "../expression/numbers.js";
import type { Scalar } from "../expression/scalar.js";
import { remember } from "../support/arrays.js";
import { digest } from "../support/digest.js";
import { RecentMap } from "../support/recent.js";
import { allIntegrands, type Form } from "./form.js";

/** What the kernels of a form are compiled from. */
export interface Source<Integrand> {
  readonly integrands: readonly Integrand[];
  /** Parameters that stand for its numbers. */
  readonly numbers: Readonly<Record<string, number>>;
  /** Equal for sources that give the same kernels. */
  readonly content: string;
}

const sources = new RecentMap<Source<unknown>>(256);

/** A kernel looks its parameters up by name while it is compiled. */
const MAX_NUMBERS = 256;

/**
 * The same problem on another mesh has the same source. So has a small problem with other numbers: for that, compiling costs
 * more than the operations that it would fold.
 */
export function sourceOf<Integrand>(form: Form<Integrand>): Source<Integrand> {
  return remember(sources, form.id, () => {
    const own = allIntegrands(form);
    const given = { formulas: own.map((integrand) => [integrand].flat() as Scalar[]), values: {} };
    const general = form.isSmall ? withoutNumbers(given.formulas) : given;
    const { formulas, values: numbers } = Object.keys(general.values).length <= MAX_NUMBERS ? general : given;
    const names = Object.keys({ ...form.parameters, ...numbers });
    return {
      integrands: formulas.map((list, k) => (Array.isArray(own[k]) ? list : list[0])),
      numbers,
      content: digest(JSON.stringify([formulas.map(fingerprint), form.cellRule, form.foreign?.jets, names])),
    };
  }) as Source<Integrand>;
}
