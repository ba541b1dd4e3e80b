import { basename } from "node:path";
import { blaming, sourceFromFile, withSettings } from "../io/config/document.js";
import { resolveConfig } from "../io/config/resolve.js";
import { prepareFolder } from "../io/files.js";
import { CONVERGENCE_FILES, writeConvergence } from "../io/report/convergence-report.js";
import { abscissaOf, convergenceNotes, convergenceTable, formatSize } from "../io/studies/convergence.js";
import { toText } from "../io/table.js";
import { startExecutor } from "../runtime/resources.js";
import { converge } from "../studies/convergence/converge.js";
import { MAX_COUNT } from "../studies/convergence/levels.js";
import { folderFor } from "../studies/solve-files.js";
import { SolveError } from "../support/errors.js";
import { tuneJit } from "./jit.js";
import { type CommonArguments, countList, defaultFolder, lengthList, printJson } from "./options.js";
import { closingLines, observed } from "./study.js";

export interface ConvergeArguments extends CommonArguments {
  config: string;
  refine?: string;
  cells?: string;
  relation?: string;
  step?: string;
  workers?: number;
}

export async function runConverge(given: ConvergeArguments): Promise<void> {
  const { config: file, out = defaultFolder(file, "converge") } = given;
  const levels = {
    refine: countList("refine", given.refine, MAX_COUNT),
    cells: countList("cells", given.cells, MAX_COUNT),
    step: lengthList("step", given.step),
    relation: given.relation?.toString(),
  };
  const source = withSettings(sourceFromFile(file), given.set);
  const config = await blaming(source, () => resolveConfig(source));
  const folder = folderFor("converge", out, config, file);
  folder.reserve(CONVERGENCE_FILES);
  prepareFolder(out);
  const executor = startExecutor(given.workers);
  tuneJit();
  const { convergence: found, pictures } = await observed("converge", given["log-level"], (observer) =>
    blaming(source, () => converge(config, levels, executor, observer)),
  ).finally(() => executor.close());
  folder.claim();
  const convergence = { ...found, warnings: [...found.warnings, ...folder.warnings] };
  writeConvergence(out, basename(file), convergence, pictures);
  folder.finish();

  if (given.json) printJson(convergence);
  else {
    const text = `${toText(convergenceTable(convergence))}\n${convergenceNotes(convergence).join("\n")}\n\n`;
    process.stdout.write(text + closingLines(out, CONVERGENCE_FILES, convergence.warnings));
  }
  const failed = convergence.rows.find(({ converged }) => !converged);
  const { symbol, sizeOf } = abscissaOf(convergence.rows);
  if (failed) throw new SolveError(`At ${symbol} = ${formatSize(sizeOf(failed))}: ${failed.failure}`);
}
