import { join } from "node:path";
import { numberingOf } from "../fem/space.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import { prepareFolder, writeInParts, writeJson } from "../io/files.js";
import { writeGmsh } from "../io/mesh/write-gmsh.js";
import type { OutputFolder } from "../io/output/folder.js";
import { provenance, type Result } from "../io/result.js";
import { FIELD_FILE, writeFields } from "../io/vtu.js";
import type { Reporter, Run, Solution } from "../methods/run.js";
import type { Executor } from "../parallel/executor.js";
import { Timeline } from "../parallel/timeline.js";
import type { Problem } from "../physics/problem.js";
import { lacksWebAssembly } from "../support/wasm.js";
import { type Adapted, adapt } from "./adapt/adapt.js";
import { idleKeyWarnings } from "./idle-keys.js";
import { admit } from "./memory.js";
import { type PassContext, solvePass } from "./pass.js";
import { planQuantities } from "./quantities/quantities.js";
import { setUp } from "./setup.js";
import { ADAPTED_MESH, lineFilesOf, plannedFilesOf, RESULT_FILE } from "./solve-files.js";

/** What a solve runs on, and where it reports to. The caller closes the executor. */
export interface SolveContext {
  readonly executor: Executor;
  /** The folder for result.json and the fields, which the caller finishes. Without it, nothing is written. */
  readonly out?: OutputFolder;
  /** The budget in bytes. The default is the memory of the machine. */
  readonly memory?: number;
  readonly reporter?: Partial<Reporter>;
  readonly timeline?: Timeline;
  /** Set on the way to a finer mesh, on which keys that do nothing here may act. */
  readonly isPreliminary?: boolean;
}

/** A finished solve, with the means to look further into it while the executor lives. */
export interface Solved {
  readonly result: Result;
  readonly run: Run<Problem>;
  readonly solution: Solution;
}

/** Solves one config. A method that does not converge still gives a result, which says so. */
export async function solveConfig(
  config: ResolvedConfig,
  { executor, out, memory, reporter, timeline = new Timeline(), isPreliminary }: SolveContext,
): Promise<Solved> {
  const warnings: string[] = [];
  const warn = (message: string): void => {
    warnings.push(message);
    reporter?.warn?.(message);
  };
  const context: PassContext = {
    executor,
    timeline,
    reporter: { warn, step: (message, figures) => reporter?.step?.(message, figures) },
    writesFields: out !== undefined && config.output.fields,
  };
  const setup = setUp(config, warn, undefined, admit(config, executor, memory));
  const planned = planQuantities(setup.problem, config.output);
  if (out) {
    out.reserve(plannedFilesOf(config));
    if (config.output.fields) out.check([FIELD_FILE]);
    prepareFolder(out.path);
  }

  const { pass, adaptation, failure }: Partial<Adapted> & Pick<Adapted, "pass"> = config.adapt
    ? await adapt(config, setup, { ...context, memory, forgetWarnings: () => warnings.splice(0) })
    : { pass: await solvePass(config, setup, context) };
  const { run, solution, coarseRefine, measured, estimate, indicators } = pass;
  const { problem, scheduler } = run;
  const measureQuantities = problem === setup.problem ? planned : planQuantities(problem, config.output);
  if (!isPreliminary) idleKeyWarnings(config, pass, adaptation?.steps.length ?? 1).forEach(warn);
  if (executor.lacksWebAssembly || lacksWebAssembly) {
    warn(
      "WebAssembly memory could not be had, so the solver ran in JavaScript, several times slower. Raise `ulimit -v` to avoid that.",
    );
  }

  const blocks = solution.pieces ?? run.blocks;
  const { checksum, files, values } = await timeline.phase("output", async () => {
    const { values, derived, tables } = await measureQuantities({ run, field: solution.field, blocks });
    const files: string[] = [];
    if (out) {
      if (config.output.fields)
        files.push(
          await writeFields(
            scheduler,
            blocks.mesh,
            [solution.field, ...derived, ...(indicators ? [indicators] : [])],
            out,
          ),
        );
      out.claim();
      for (const warning of out.warnings) warn(warning);
      for (const [line, file] of lineFilesOf(config.output)) {
        if (file !== `${line}.csv`)
          warn(`The line "${line}" is written to ${file}, since not every file system can give it a file of its name.`);
        writeInParts(join(out.path, file), tables[line]);
        files.push(file);
      }
      if (config.adapt?.saveMesh) {
        writeGmsh(join(out.path, ADAPTED_MESH), problem.domain.given);
        files.push(ADAPTED_MESH);
      }
    }
    return { checksum: await scheduler.checksum(solution.field), files, values };
  });

  const result: Result = {
    formatVersion: 1,
    converged: (solution.failure ?? failure) === undefined,
    failure: solution.failure ?? failure,
    warnings,
    unknowns: {
      coarse: numberingOf(problem.domain.given.topology.entityStart, run.coarse.level.spec).size,
      fine: run.fine.numbering.size,
    },
    coarseRefine,
    subdomains: solution.layout?.count ?? 1,
    workers: executor.workers,
    queue: executor.queue,
    iterations: solution.iterations,
    residual: solution.residual,
    ...measured,
    estimate,
    adapt: adaptation,
    ...values,
    checksum,
    seconds: timeline.seconds(),
    peakMiB: Math.round(process.resourceUsage().maxRSS / 1024),
    files,
    config,
    ...provenance(),
  };
  if (out) writeJson(join(out.path, RESULT_FILE), result);
  return { result, run, solution };
}
