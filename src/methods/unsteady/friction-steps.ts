import { named, type Vector } from "../../domain/level.js";
import type { WeakProblem } from "../../fem/discretisation.js";
import { ITERATION_FOR_FRICTION } from "../../methods/papers/coarse-steps.js";
import type { Problem } from "../../physics/problem.js";
import type { Reason } from "../../solvers/solver.js";
import { System } from "../../solvers/system.js";
import { Friction } from "../steps/friction.js";

/** Uzawa's iteration around the solves of a time step. */
export class FrictionSteps {
  private readonly friction: Friction;
  private readonly template: System;

  constructor(plain: System<Problem>) {
    const { problem, level } = plain;
    this.friction = new Friction(plain);
    this.template = System.of<WeakProblem>(level, {
      ...problem,
      known: [...(problem.known ?? []), ...this.friction.load.level.spec.fields],
      residual: { ...problem.residual, nodal: this.friction.terms },
    });
  }

  restart(): void {
    this.friction.restart();
  }

  /** `solve` takes `u` to the solution of a system with a given friction. */
  async solve(step: System<Problem>, u: Vector, solve: (system: System) => Promise<Reason>): Promise<Reason> {
    const { friction, template } = this;
    await friction.moveTo(step);
    const system = template.with(step.parameters, [...step.known, named(friction.load)]);
    for (let count = 0; count < ITERATION_FOR_FRICTION.maxSteps; count++) {
      const reason = await solve(system);
      if (reason !== "converged" || (await friction.update(u)) <= ITERATION_FOR_FRICTION.relative) return reason;
    }
    return "out of steps";
  }
}
