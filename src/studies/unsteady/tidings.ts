import type { Reporter, SolverRole } from "../../runtime/team.js";

/** Figures aside, but for those in names, so that what every step would say is said once. */
const kindOf = (message: string): string => message.replace(/(?<![\w.-])-?\d[\d.]*(e[+-]?\d+)?/g, "#");

/** A reporter for many steps. It keeps what it has passed on, for a run that resumes to pass on again. */
export class Tidings implements Reporter {
  readonly told: { readonly warnings: string[]; readonly solvers: [SolverRole, string][] } = {
    warnings: [],
    solvers: [],
  };

  constructor(private readonly reporter: Reporter) {}

  readonly warn = (message: string): void => {
    if (this.told.warnings.some((other) => kindOf(other) === kindOf(message))) return;
    this.told.warnings.push(message);
    this.reporter.warn(message);
  };

  readonly ran = (role: SolverRole, solver: string): void => {
    if (this.told.solvers.some((other) => other[0] === role && other[1] === solver)) return;
    this.told.solvers.push([role, solver]);
    this.reporter.ran(role, solver);
  };

  readonly step: Reporter["step"] = (message, figures) => this.reporter.step(message, figures);

  repeat({ warnings, solvers }: Tidings["told"]): void {
    for (const message of warnings) this.warn(message);
    for (const [role, solver] of solvers) this.ran(role, solver);
  }
}
