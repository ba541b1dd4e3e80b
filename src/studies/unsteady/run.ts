import type { ResolvedConfig } from "../../io/config/schema.js";
import { HISTORY_FILE } from "../../io/history.js";
import type { OutputFolder } from "../../io/output/folder.js";
import type { TimeSummary } from "../../io/result.js";
import { SERIES_FILE } from "../../io/series.js";
import { significant } from "../../io/table.js";
import { ILL_CONDITIONED } from "../../methods/failures.js";
import { March, type MarchOptions, type Setback } from "../../methods/unsteady/march.js";
import type { Problem } from "../../physics/problem.js";
import type { System } from "../../solvers/system.js";
import { InputError, SolveError } from "../../support/errors.js";
import { undefinedDatumAt, withCheckedData } from "../checked-data.js";
import { checkStaysPositive } from "../checked-solution.js";
import { steppingOptions } from "../methods.js";
import { assessed, type Pass, type PassContext, plannedEstimate, type Setup, systemOf } from "../pass.js";
import { planReadings, planWatched } from "../quantities/quantities.js";
import { MarchCheckpoints } from "./checkpoints.js";
import { Frames } from "./frames.js";
import { History } from "./history.js";
import { Tidings } from "./tidings.js";

/** The timeline keeps the tasks of so many steps. */
const TRACED_STEPS = 10;

interface UnsteadyContext extends PassContext {
  readonly out?: OutputFolder;
  /** The seconds between two checkpoints in `out`. */
  readonly checkpointSeconds: number;
}

/** A run through time that has ended. */
interface Unsteady {
  readonly pass: Pass;
  readonly time: TimeSummary;
  /** Ends the series with the file of the last fields, if there is one. Returns what the run has written, besides the frames. */
  finishFiles(fields?: string): string[];
  readonly checkpoints?: MarchCheckpoints;
}

const when = (time: number): string => `t = ${significant(time, 6)}`;

function failureOf({ cause, step, time }: Setback, system: System<Problem>, config: ResolvedConfig): string {
  const blowsUp =
    time > step
      ? "The solution may blow up there, or leave the range in which the formulas hold."
      : "Give a problem.initial at which the formulas hold and which has the boundary values, or let those rise with t.";
  const advice: Record<typeof cause, () => string> = {
    undefined: () => undefinedDatumAt(time, system, config.problem) ?? `A formula has no value. ${blowsUp}`,
    "too fast": () => `The solution changes too fast for time.tolerance. ${blowsUp}`,
    diverged: () => `Newton's method found no solution. ${blowsUp}`,
    "out of steps": () => advice.diverged(),
    "out of sweeps": () => "Raise method.maxSweeps.",
    stagnated: () => "The residual has stopped falling. Check the boundary conditions and the coefficients.",
    singular: () => advice.stagnated(),
    "ill-conditioned": () => ILL_CONDITIONED,
  };
  return `The run cannot get past ${when(time - step)}, even with a step of ${significant(step, 2)}. ${advice[cause]()}`;
}

/** Runs an action, and says in its errors how far the run has come. */
async function dated<T>(march: March, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof InputError || error instanceof SolveError)
      error.message = `${error.message.replace(/\.$/, "")}. The run had reached ${when(march.times[0])}.`;
    throw error;
  }
}

/** Takes an unsteady problem to its end, from the checkpoint in `out` if there is one. */
export async function runUnsteady(
  config: ResolvedConfig,
  time: NonNullable<ResolvedConfig["time"]>,
  setup: Setup,
  { team: outer, out, checkpointSeconds, writesFields }: UnsteadyContext,
): Promise<Unsteady> {
  const tidings = new Tidings(outer.reporter);
  const team = outer.reportingTo(tidings);
  const estimate = plannedEstimate(config, setup.forms.problem);
  const template = await systemOf(setup, team);
  const checkpoints = out && new MarchCheckpoints(config, template.level, out, checkpointSeconds);
  const earlier = checkpoints?.earlier;
  const options: MarchOptions = {
    ...time,
    order: time.scheme === "bdf2" ? 2 : 1,
    method: steppingOptions(template, config),
    readingsOf: planReadings(template.problem, config.output),
  };
  const watch = planWatched(template.problem, config.output);

  const run = async (): Promise<Unsteady> => {
    const resumption = earlier && { course: earlier.course, restore: () => checkpoints.restore() };
    const march = await March.of(template, setup.plan, options, resumption);
    const history = new History(out, checkpoints?.history, { ...earlier?.extremes });
    const frames = out && writesFields ? new Frames(config.output, time, out, earlier?.frames.slice()) : undefined;
    if (earlier) tidings.repeat(earlier.tidings);
    for (const file of frames?.missing ?? [])
      tidings.warn(`${file} of the earlier run is gone, so the series lacks it.`);
    const stepsBefore = march.counts.steps;

    const takeStep = async (): Promise<Setback | undefined> => {
      const setback = await march.advance();
      if (setback) return setback;
      const { system, solution, times, counts } = march;
      team.timeline.simulated = [times[0], time.end];
      team.reporter.step("time step", { t: times[0], step: counts.steps, sweeps: counts.sweeps });
      await checkStaysPositive(system, solution);
      await team.phase("output", async () => {
        history.add(times[0], await watch({ system, field: solution.field }), counts.steps === 1);
        await frames?.catchUp(march);
      });
      if (counts.steps === stepsBefore + TRACED_STEPS) team.timeline.abridge();
      const course = march.pause();
      if (!course || !checkpoints?.isDue) return undefined;
      const standing = { course, extremes: history.extremes, frames: frames?.written ?? [], tidings: tidings.told };
      await team.phase("output", () => checkpoints.save(standing, march.states, history.file as string));
      return undefined;
    };
    team.timeline.simulated = [march.times[0], time.end];
    await team.phase("output", () => frames?.catchUp(march));
    let setback: Setback | undefined;
    while (!march.isOver && !setback) setback = await dated(march, takeStep);
    team.timeline.simulated = undefined;

    const { system, times, counts } = march;
    const { steps, repeated: repeatedSteps, shortestStep, longestStep } = counts;
    if (repeatedSteps > 0 && time.tolerance === undefined && !setback)
      tidings.warn(`Some steps failed, and were taken again in shorter ones, down to ${significant(shortestStep)}.`);
    const solution = { ...march.solution, failure: setback && failureOf(setback, system, config) };
    const resumedAt = earlier?.course.times[0];
    return {
      pass: await assessed(config, { system, plan: setup.plan, solution }, estimate, { team, writesFields }),
      time: {
        reached: times[0],
        steps,
        repeatedSteps,
        shortestStep,
        longestStep,
        resumedAt,
        extremes: history.extremes,
      },
      checkpoints,
      finishFiles(file): string[] {
        if (file) frames?.endWith({ time: times[0], file });
        return [...(frames ? [SERIES_FILE] : []), HISTORY_FILE];
      },
    };
  };
  return withCheckedData(template, config.problem, run).catch((error) => {
    checkpoints?.close();
    throw error;
  });
}
