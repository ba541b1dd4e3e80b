import { join } from "node:path";
import type { Vector } from "../domain/level.js";
import { numberingOf } from "../fem/space.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import { prepareFolder, writeInParts, writeJson } from "../io/files.js";
import { writeGmsh } from "../io/mesh/write-gmsh.js";
import type { OutputFolder } from "../io/output/folder.js";
import { lineFilesOf } from "../io/output/line-files.js";
import { provenance, type Result } from "../io/result.js";
import { FIELD_FILE, writeFields } from "../io/vtu.js";
import type { Solution } from "../methods/solution.js";
import type { Problem } from "../physics/problem.js";
import type { Executor } from "../runtime/executor.js";
import type { Reporter, SolverRole } from "../runtime/team.js";
import { Team } from "../runtime/team.js";
import { Timeline } from "../runtime/timeline.js";
import type { System } from "../solvers/system.js";
import { MiB } from "../support/bytes.js";
import { lacksWebAssembly } from "../support/wasm.js";
import { type Adapted, adapt } from "./adapt/adapt.js";
import { keepCheckpoints } from "./checkpoints.js";
import { idleKeyWarnings } from "./idle-keys.js";
import { type PassContext, setUp, solvePass } from "./pass.js";
import { overrunOf, peakBytes } from "./peak-memory.js";
import { planQuantities } from "./quantities/quantities.js";
import { ADAPTED_MESH, plannedFilesOf, RESULT_FILE } from "./solve-files.js";
import { runUnsteady } from "./unsteady/run.js";

const UNSTEADY_CHECKPOINT_SECONDS = 60;
/** A result may hold typed arrays down to config.mesh.arrays.groups.NAME. */
const LEVELS_TO_ARRAYS = 6;

/** What a solve runs on, and where it reports to. The caller closes the executor. */
interface SolveContext {
  readonly executor: Executor;
  /** The folder for result.json and the fields, which the caller finishes. Without it, nothing is written. */
  readonly out?: OutputFolder;
  /** The budget in bytes. The default is the memory of the machine. */
  readonly memory?: number;
  readonly reporter?: Partial<Pick<Reporter, "warn" | "step">>;
  readonly timeline?: Timeline;
  /** The seconds between two checkpoints in `out`. Unless they are given, only an unsteady problem has any. */
  readonly checkpointSeconds?: number;
  /** Set on the way to a finer mesh, on which keys that do nothing here may act. */
  readonly isPreliminary?: boolean;
}

/** A finished solve, with the means to look further into it while the executor lives. */
export interface Solved {
  readonly result: Result;
  readonly system: System<Problem>;
  readonly solution: Solution;
  /** The vorticity and the stream function, as far as the config asks for them. */
  readonly derived: readonly Vector[];
}

/** Solves one config. A method that does not converge still gives a result, which says so. */
export async function solveConfig(
  config: ResolvedConfig,
  { executor, out, memory, reporter, timeline = new Timeline(), checkpointSeconds, isPreliminary }: SolveContext,
): Promise<Solved> {
  const peakBefore = peakBytes();
  const warnings: string[] = [];
  const warn = (message: string): void => {
    warnings.push(message);
    reporter?.warn?.(message);
  };
  const solvers: Partial<Record<SolverRole, string[]>> = {};
  const ran = (role: SolverRole, solver: string): void => {
    if (!solvers[role]?.includes(solver)) solvers[role] = [...(solvers[role] ?? []), solver].sort();
  };
  const step: Reporter["step"] = (kind, figures) => {
    timeline.noteStep(kind, figures);
    reporter?.step?.(kind, figures);
  };
  const team = new Team(executor, { warn, ran, step }, timeline);
  const context: PassContext = { team, memory, writesFields: out !== undefined && config.output.fields };
  const setup = await setUp(config, context);
  const planned = planQuantities(setup.forms.problem, config.output);
  if (out) {
    out.reserve(plannedFilesOf(config));
    if (config.output.fields) out.check([FIELD_FILE]);
    prepareFolder(out.path);
  }
  const ofErrands =
    out && checkpointSeconds !== undefined && !config.time
      ? keepCheckpoints(config, setup.plan, team, out, checkpointSeconds)
      : undefined;
  const unsteady =
    config.time &&
    (await runUnsteady(config, config.time, setup, {
      ...context,
      out,
      checkpointSeconds: checkpointSeconds ?? UNSTEADY_CHECKPOINT_SECONDS,
    }));
  const { pass, adaptation, failure }: Partial<Adapted> & Pick<Adapted, "pass"> =
    unsteady ??
    (config.adapt
      ? await adapt(config, setup, { ...context, forgetWarnings: () => warnings.splice(0) })
      : { pass: await solvePass(config, setup, context) });
  const { system, solution, plan, measured, estimate, indicators } = pass;
  const { problem, level } = system;
  const measureQuantities = problem === setup.forms.problem ? planned : planQuantities(problem, config.output);
  if (!isPreliminary) idleKeyWarnings(config, pass, adaptation?.steps.length ?? 1).forEach(warn);
  if (executor.lacksWebAssembly || lacksWebAssembly) {
    warn(
      "WebAssembly memory could not be had, so the solver ran in JavaScript, several times slower. Raise `ulimit -v` to avoid that.",
    );
  }

  const { checksum, files, values, derived } = await timeline.phase("output", async () => {
    const { values, derived, tables } = await measureQuantities({ system, field: solution.field });
    const files: string[] = [];
    if (out) {
      if (config.output.fields)
        files.push(await writeFields([solution.field, ...derived, ...(indicators ? [indicators] : [])], out));
      files.push(...(unsteady?.finishFiles(files[0]) ?? []));
      out.claim();
      for (const warning of out.warnings) warn(warning);
      for (const [line, file] of lineFilesOf(config)) {
        if (file !== `${line}.csv`)
          warn(`The line "${line}" is written to ${file}, since not every file system can give it a file of its name.`);
        writeInParts(join(out.path, file), tables[line]);
        files.push(file);
      }
      if (config.adapt?.saveMesh) {
        await team.share(writeGmsh(join(out.path, ADAPTED_MESH), problem.domain.given));
        files.push(ADAPTED_MESH);
      }
    }
    return { checksum: await solution.field.level.checksum(solution.field), files, values, derived };
  });

  const overrun = overrunOf(memory, peakBefore);
  if (overrun) warn(overrun);

  const result: Result = {
    formatVersion: 1,
    converged: (solution.failure ?? failure) === undefined,
    failure: solution.failure ?? failure,
    warnings,
    unknowns: {
      coarse: numberingOf(problem.domain.given.topology.entityStart, { ...level.spec, refine: 1 }).size,
      fine: system.level.size,
    },
    coarseRefine: plan.coarseRefine,
    subdomains: solution.layout?.count ?? 1,
    workers: executor.workers,
    queue: executor.cluster?.report,
    solvers,
    iterations: solution.iterations,
    residual: solution.residual,
    ...measured,
    estimate,
    adapt: adaptation,
    time: unsteady?.time,
    ...values,
    checksum,
    seconds: timeline.seconds(),
    peakMiB: Math.round(peakBytes() / MiB),
    files,
    config,
    ...provenance(),
  };
  if (out) writeJson(join(out.path, RESULT_FILE), result, config.mesh.arrays ? LEVELS_TO_ARRAYS : 0);
  (ofErrands ?? unsteady?.checkpoints)?.remove();
  return { result, system, solution, derived };
}
