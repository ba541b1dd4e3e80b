// Each check takes a function that solves the workload with further settings. It gives the result that it has judged,
// the figure to show, and whether that is accurate enough. Without a reference, a solve to a tight tolerance gives one.

const TIGHT = "method.tolerance=1e-9";

export const h1Error = (reference) => (solveWith) => {
  const measure = (...settings) => solveWith("output.errors=true", ...settings);
  const result = measure();
  const { h1 } = result.errors.u;
  const galerkinError = reference ?? measure(TIGHT).errors.u.h1;
  return { result, figure: `H¹ error ${h1.toExponential(4)}`, isMet: h1 <= 1.05 * galerkinError };
};

/** An error in time shows in L² long before it does in H¹. */
export const bothErrors = (l2Reference, h1Reference) => (solveWith) => {
  const result = solveWith("output.errors=true");
  const { l2, h1 } = result.errors.u;
  return {
    result,
    figure: `L² error ${l2.toExponential(4)}`,
    isMet: l2 <= 1.05 * l2Reference && h1 <= 1.05 * h1Reference,
  };
};

export const integral = (label, integrand, reference) => (solveWith) => {
  const measure = (...settings) => solveWith(`output.integrals.checked=${integrand}`, ...settings);
  const result = measure();
  const { checked } = result.integrals;
  const wanted = reference ?? measure(TIGHT).integrals.checked;
  return { result, figure: `${label} ${checked.toPrecision(6)}`, isMet: Math.abs(checked / wanted - 1) <= 1e-3 };
};

export const residual = (largest) => (solveWith) => {
  const result = solveWith();
  return { result, figure: `residual ${result.residual.toExponential(1)}`, isMet: result.residual <= largest };
};
