import type { Equation } from "./equation.js";

/**
 * Variational multiscale stabilisation: extra diffusion, of the given coefficient, on the small scales of one unknown.
 * The large scales are the gradient's mean on each cell, or the gradient of the unknown's elliptic projection onto P1.
 * That projection becomes an unknown itself; it is lagged, so an Oseen iteration treats it as the papers do.
 */
export function withSubgridDiffusion(
  equation: Equation,
  name: string,
  coefficient: string,
  projection: "cell-mean" | "continuous" = "cell-mean",
): Equation {
  const { unknowns, coefficients, elements, stabilisation = "0" } = equation;
  const { shape, test } = unknowns[name];
  const weighted: Equation = {
    ...equation,
    coefficients: { ...coefficients, [coefficient]: { shapes: ["scalar"], fallback: 0, meshDependent: true } },
  };
  if (projection === "cell-mean") {
    const energy = `inner(grad(${name}), grad(${test}))`;
    return { ...weighted, stabilisation: `${stabilisation} + ${coefficient}*(${energy} - centroid(${energy}))` };
  }
  const [large, largeTest] = [`${name}Projected`, `${test}Projected`];
  return {
    ...weighted,
    unknowns: { ...unknowns, [large]: { shape, test: largeTest, projects: name } },
    elements: Object.fromEntries(
      Object.entries(elements).map(([key, choice]) => [
        key,
        { ...choice, elements: { ...choice.elements, [large]: "P1" } },
      ]),
    ),
    stabilisation: `${stabilisation} + ${coefficient}*inner(grad(${name} - lag(${large})), grad(${test})) + inner(grad(${large} - ${name}), grad(${largeTest}))`,
  };
}
