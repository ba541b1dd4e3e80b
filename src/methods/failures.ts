import type { Problem } from "../physics/problem.js";
import type { Team } from "../runtime/team.js";
import type { Reason } from "../solvers/solver.js";
import type { System } from "../solvers/system.js";
import { InputError, SolveError } from "../support/errors.js";
import { isFlow } from "./starts.js";

// What the user is told when a solve falls short.

export const ILL_CONDITIONED =
  "The matrix is so ill-conditioned that rounding spoils the solution. Look for coefficients more than 1e12 apart, a part " +
  "that is barely held, or cells that are nearly flat.";

export function noSolution(system: System): string {
  return isFlow(system)
    ? "Use more cells or a better problem.initial, or check that a steady solution exists at this viscosity."
    : "Check that a solution exists for these data, or give a problem.initial that is near it.";
}

/** `hasLastResort` tells whether memory allowed for a direct solver. */
export function failureOf(reason: Reason, sweeps: number, system: System, hasLastResort: boolean): string | undefined {
  if (reason === "converged") return undefined;
  const newton = `Newton's method found no solution. ${noSolution(system)}`;
  const advice: Record<typeof reason, string> = {
    "out of sweeps": "Raise method.maxSweeps.",
    stagnated: hasLastResort
      ? ILL_CONDITIONED
      : "The residual has stopped falling, and the memory does not allow for a stronger solver. Raise --memory, lower " +
        "mesh.refine, or use more coarse cells or a larger method.overlap.",
    "out of steps": newton,
    diverged: newton,
    singular: "The matrix is singular. Check the boundary conditions and the coefficients.",
    "ill-conditioned": ILL_CONDITIONED,
  };
  return `The solver did not converge in ${sweeps} sweeps. ${advice[reason]}`;
}

/** A solve that has converged may have left a larger residual than was asked for. */
export function warnOfRounding({ reporter }: Team, residual: number | undefined, tolerance: number | "auto"): void {
  if (residual === undefined || tolerance === "auto" || residual <= tolerance) return;
  reporter.warn(
    `Rounding keeps the relative residual at ${residual.toPrecision(2)}, above method.tolerance. Further sweeps no longer change the solution.`,
  );
}

export function singular(which: "coarse" | "fine"): SolveError {
  return new SolveError(
    `The ${which} matrix is singular, so the solution is not determined. Check the boundary conditions and the coefficients; ` +
      "a flow also needs a mesh in which no cell has all its edges on walls.",
  );
}

/** For a method that builds meshes of its own, which know of no seams and no spots. */
export function requirePlainMesh({ mesh, domain, residual }: Problem, method: string): void {
  const obstacle =
    mesh !== domain.mesh
      ? "contacts or walls inside the mesh"
      : mesh.drawn
        ? "periodic sides"
        : residual.spot && "loads on points or curves";
  if (obstacle) throw new InputError(`${method} takes no ${obstacle}; use the default method`, "method.name");
}
