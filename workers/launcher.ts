import { join } from "node:path";
import { compileBundle, runBundle } from "../src/support/code-cache.js";

/** The build makes one launcher for each bundle, and fills in its name. */
declare const BUNDLE: string;

const file = join(__dirname, "bundles", BUNDLE);
runBundle(compileBundle(file), file, require);
