import { readFileSync } from "node:fs";
import { Script } from "node:vm";

/** The start of a cache, in which V8 records its version and its flags. */
const HEADER_BYTES = 16;

/** Where the bytecode of a bundle lies, if the build made it for this Node and the V8 flags that hold now. */
export function cacheFileOf(bundle: string): string {
  const engine = new Script("").createCachedData().toString("hex", 0, HEADER_BYTES);
  return `${bundle}.${process.version}-${process.arch}-${engine}.cache`;
}

function cacheOf(bundle: string): Buffer | undefined {
  try {
    return readFileSync(cacheFileOf(bundle));
  } catch {
    return undefined;
  }
}

/** A bundle is one function expression, in ASCII. Without a cache that V8 accepts, it is compiled as any script is. */
export function compileBundle(bundle: string): Script {
  return new Script(readFileSync(bundle, "latin1"), { filename: bundle, cachedData: cacheOf(bundle) });
}

/** `load` serves the bundle as `require`. */
export function runBundle(script: Script, bundle: string, load: NodeJS.Require): void {
  script.runInThisContext()(load, bundle);
}
