import { existsSync, readFileSync } from "node:fs";
import asc from "assemblyscript/asc";

/** Reads NAME.as.ts in place of NAME.ts where there is one. Imports are spelt as TypeScript wants them, with ".js". */
function readSource(name) {
  const stem = name.replace(/(\.js)?\.ts$/, "");
  const file = [`${stem}.as.ts`, `${stem}.ts`].find((candidate) => existsSync(candidate));
  return file ? readFileSync(file, "utf8").replace(/\btype (?=\{|\w+\s*[,}])/g, "") : null;
}

/** Compiles src/kernels to WebAssembly. Its memory is imported, and all of it is the scratch arena. */
export async function buildKernels(outFile) {
  const options =
    "-O3 --enable simd,threads,nontrapping-f2i --runtime stub --noAssert --uncheckedBehavior always " +
    "--importMemory --sharedMemory --initialMemory 1 --maximumMemory 65536";
  const names = process.env.PATCHFEM_PROFILE ? ["--debug"] : [];
  const { error, stderr } = await asc.main(
    ["src/kernels/index.ts", "--outFile", outFile, ...options.split(" "), ...names],
    { readFile: readSource },
  );
  if (error) throw new Error(`${error.message}\n${stderr}`);
}
