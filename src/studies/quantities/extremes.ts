import { macroElement } from "../../fem/macro-element.js";
import type { MeshField } from "../../fem/sample.js";
import { numberingOf, unknownsOfCell } from "../../fem/space.js";
import type { Extremes } from "../../io/result.js";

/** The least and the greatest of the values from the `first` on, with their places. A later NaN has no say. */
export function extremesOf(values: ArrayLike<number>, placeOf: (index: number) => number[], first = 0): Extremes {
  let [least, most] = [first, first];
  for (let i = first + 1; i < values.length; i++) {
    if (values[i] < values[least]) least = i;
    if (values[i] > values[most]) most = i;
  }
  return { min: values[least], minAt: placeOf(least), max: values[most], maxAt: placeOf(most) };
}

/** The extremes of a scalar field over its nodes. */
export function nodalExtremes({ mesh, spec, values }: MeshField): Extremes {
  const macro = macroElement(spec);
  const numbering = numberingOf(mesh.topology.entityStart, spec);
  const unknowns = new Int32Array(macro.size);
  return extremesOf(values, (index) => {
    let cell = -1;
    do unknownsOfCell(mesh.topology, macro, numbering, ++cell, unknowns, 0);
    while (!unknowns.includes(index));
    const point = new Float64Array(mesh.dimension);
    macro.components[0].refined.position(mesh, cell, unknowns.indexOf(index), point, 0);
    return [...point];
  });
}
