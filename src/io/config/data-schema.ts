import { z } from "zod";
import { count, interval, name, section } from "./building-blocks.js";

const counts = (least: number) => z.array(count.min(least)).min(1).max(3).optional();

const entry = section({
  file: z.string().describe("Relative to the config"),
  columns: z
    .array(z.union([z.string(), count]))
    .length(2)
    .optional()
    .describe("Of a table: the headings or the numbers of the argument's column and the value's"),
  decimal: z.enum([".", ","]).optional().describe("Of a text file: its decimal mark, if the numbers leave that open"),
  cells: counts(1).describe("Of a grid with a value for each cell: their number along each axis"),
  nodes: counts(2).describe("Of a grid with a value for each node: their number along each axis"),
  box: z
    .array(interval)
    .min(1)
    .max(3)
    .optional()
    .describe("Of a grid: its coordinate ranges. By default those of the mesh"),
  field: z.string().optional().describe("Of a Gmsh or VTU file: the name of its values"),
}).check(({ value, issues }) => {
  const refuse = (message: string, key: string): number =>
    issues.push({ code: "custom", message, path: [key], input: undefined });
  const [kind, other] = (["columns", "cells", "nodes", "field"] as const).filter((key) => value[key] !== undefined);
  const grid = value.cells ?? value.nodes;
  if (other) refuse(`it does not go with ${kind}`, other);
  else if (value.box && value.box.length !== grid?.length)
    refuse("a box needs cells or nodes, with a count for each of its ranges", "box");
});

export const dataSchema = () =>
  z.record(name, entry).describe("Names for measured data: tables of one argument, and fields on a grid or a mesh");
