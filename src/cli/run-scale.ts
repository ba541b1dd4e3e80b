import { basename } from "node:path";
import { blaming, sourceFromFile, withSettings } from "../io/config/document.js";
import { resolveConfig } from "../io/config/resolve.js";
import { prepareFolder } from "../io/files.js";
import { SCALING_FILES, writeScaling } from "../io/report/scaling-report.js";
import { exhibitsOf, type Scaling, STUDY_TITLES } from "../io/studies/scaling.js";
import { toText } from "../io/table.js";
import { TRACE_FILE, writeTrace } from "../io/trace.js";
import { MAX_WORKERS } from "../runtime/resources.js";
import { type ScaleOptions, scale } from "../studies/scaling/scale.js";
import { folderFor } from "../studies/solve-files.js";
import { InputError, SolveError } from "../support/errors.js";
import {
  type CommonArguments,
  countList,
  defaultFolder,
  printJson,
  type QueueArguments,
  queueOf,
  wholeNumber,
} from "./options.js";
import { closingLines, observed } from "./study.js";

export interface ScaleArguments extends CommonArguments, QueueArguments {
  config: string;
  workers?: string;
  repeats: number;
  warmups: number;
  weak: boolean;
  "grow-subdomains": boolean;
  ceiling?: boolean;
  trace: boolean;
}

const MAX_RUNS = 1000;

function optionsOf({
  workers,
  repeats,
  warmups,
  weak,
  ceiling,
  "grow-subdomains": growsSubdomains,
}: ScaleArguments): ScaleOptions {
  if (weak && growsSubdomains) throw new InputError("--weak and --grow-subdomains are different studies; choose one");
  return {
    study: weak ? "weak" : growsSubdomains ? "subdomains" : "strong",
    workers: countList("workers", workers, MAX_WORKERS),
    repeats: wholeNumber("repeats", repeats, 1, MAX_RUNS),
    warmups: wholeNumber("warmups", warmups, 0, MAX_RUNS),
    ceiling,
  };
}

function describeScaling(scaling: Scaling): string {
  const exhibits = exhibitsOf(scaling).map(
    ({ title, notes, render }) => `${title}\n${render(toText)}${notes.map((note) => `${note}\n`).join("")}\n`,
  );
  return `${STUDY_TITLES[scaling.study]}\n\n${exhibits.join("")}`;
}

export async function runScale(given: ScaleArguments): Promise<void> {
  const { config: file, out = defaultFolder(file, "scale") } = given;
  const options = { ...optionsOf(given), queue: queueOf(given) };
  const source = withSettings(sourceFromFile(file), given.set);
  const config = await blaming(source, () => resolveConfig(source));
  const files = [...SCALING_FILES, ...(given.trace ? [TRACE_FILE] : [])];
  const folder = folderFor("scale", out, config, file);
  folder.reserve(files);
  prepareFolder(out);
  const {
    scaling: found,
    traces,
    pictures,
  } = await observed("scale", given["log-level"], (observer) =>
    blaming(source, () => scale(config, options, observer)),
  );
  folder.claim();
  const scaling = { ...found, warnings: [...found.warnings, ...folder.warnings] };
  writeScaling(out, basename(file), scaling, traces, pictures);
  if (given.trace)
    writeTrace(
      out,
      traces.map((trace) => [`workers: ${trace.workers}`, trace]),
    );
  folder.finish();

  if (given.json) printJson(scaling);
  else process.stdout.write(describeScaling(scaling) + closingLines(out, files, scaling.warnings));
  if (!scaling.checksumsAgree)
    throw new SolveError(
      "Runs of one problem gave different solutions. That is a fault of patchfem or of the machine.",
    );
}
