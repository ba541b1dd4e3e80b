import { assembleMatrix, type PatchMatrix, projectMatrix } from "../../fem/assembly.js";
import type { Form } from "../../fem/form.js";
import type { SpaceSpec } from "../../fem/macro-element.js";
import { multigridLevels } from "../../fem/patch-solver.js";
import { cellByCell } from "../../linalg/cellwise.js";
import { subdomainTask } from "../subdomain.js";

/** The Galerkin projection onto the coarse mesh of a fine matrix at the input `state`, one cell after the other. */
export const coarseMatrixTask = subdomainTask("project", (block, { form, spec }: { form: Form; spec: SpaceSpec }) => {
  const matrix = assembleMatrix(form, { patch: block, spec, inputs: block.fields("state") });
  const coarser = multigridLevels(block, spec) ?? [{ ...spec, refine: 1 }];
  return cellByCell(projectMatrix(block, matrix, coarser).at(-1) as PatchMatrix, block.cells.length);
});
