import yargs from "yargs";
import { withoutCredentials } from "../runtime/queue/address.js";
import { InputError, SolveError } from "../support/errors.js";
import { packageVersion } from "../support/package.js";
import { batchCommand } from "./batch.js";
import { convergeCommand } from "./converge.js";
import { exitOnceFlushed, outliveClosedPipes } from "./exit.js";
import { initCommand } from "./init.js";
import { meshCommand } from "./mesh.js";
import { spreadSettings } from "./options.js";
import { printable } from "./printable.js";
import { reproduceCommand } from "./reproduce.js";
import { scaleCommand } from "./scale.js";
import { solveCommand } from "./solve.js";
import { workerCommand } from "./worker.js";

// Each command imports what it needs once it runs, so that no command waits for another's libraries.
const parser = yargs(spreadSettings(process.argv.slice(2)))
  .parserConfiguration({ "greedy-arrays": false })
  .scriptName("patchfem")
  .usage("Parallel two-grid finite-element solver.\n\nUsage: $0 <command> [options]")
  .command(solveCommand)
  .command(scaleCommand)
  .command(convergeCommand)
  .command(batchCommand)
  .command(workerCommand)
  .command(meshCommand)
  .command(initCommand)
  .command(reproduceCommand)
  .demandCommand(1, "give a command")
  .recommendCommands()
  .strict()
  .locale("en")
  .version(packageVersion())
  .fail((message, error) => {
    throw message ? new InputError(`${message}\nRun "patchfem --help" for the usage.`) : error;
  });

async function run(): Promise<void> {
  try {
    await parser.parseAsync();
  } catch (error) {
    const isExpected = error instanceof InputError || error instanceof SolveError;
    const message = isExpected ? error.message : `internal error: ${(error as Error).stack}`;
    process.stderr.write(`patchfem: ${printable(withoutCredentials(message))}\n`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}

outliveClosedPipes();
void run().then(exitOnceFlushed);
