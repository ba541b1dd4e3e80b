import type { Spot, SpotTerms, Terms } from "../fem/form.js";
import type { Mesh } from "../mesh/mesh.js";
import { remember, sharedInt32 } from "../support/arrays.js";
import type { Condition } from "./condition.js";
import type { Materials } from "./materials.js";
import type { Participant } from "./participant.js";

/** Where a problem's conditions and materials lie. */
interface Setting {
  readonly mesh: Mesh;
  readonly materials: Materials;
  readonly participants: readonly Participant[];
}

/** One integrand for each combination of material and conditions that some side has. */
export function facetTerms<Integrand>(
  { mesh, materials, participants }: Setting,
  counts: (condition: Condition) => boolean,
  integrandOf: (material: number, conditions: readonly (Condition | undefined)[]) => Integrand,
): Terms<Integrand> {
  const conditionsOfSide = new Map<number, number[]>();
  participants.forEach(({ conditions }, k) => {
    conditions.forEach((condition, index) => {
      for (const side of counts(condition) ? condition.sides : [])
        remember(conditionsOfSide, side, () => participants.map(() => -1))[k] = index;
    });
  });
  const integrands: Integrand[] = [];
  if (conditionsOfSide.size === 0) return { integrands };
  const corners = mesh.dimension + 1;
  const choice = sharedInt32(mesh.topology.cellCount * corners, -1);
  const known = new Map<string, number>();
  for (const [side, indices] of conditionsOfSide) {
    const material = materials.materialOfCell?.[Math.floor(side / corners)] ?? 0;
    const conditions = indices.map((index, k) => participants[k].conditions[index]);
    choice[side] = remember(
      known,
      `${material} ${indices}`,
      () => integrands.push(integrandOf(material, conditions)) - 1,
    );
  }
  return { integrands, choice };
}

/** One integrand for each load on points or curves, in each material that it touches. */
export function spotTerms<Integrand>(
  { materials, participants }: Setting,
  integrandOf: (participant: Participant, condition: Condition, material: number) => Integrand,
): SpotTerms<Integrand> | undefined {
  const [integrands, spots, choice]: [Integrand[], Spot[], number[]] = [[], [], []];
  for (const participant of participants) {
    for (const condition of participant.conditions.filter(({ load }) => load)) {
      const known = new Map<number, number>();
      for (const spot of condition.spots ?? []) {
        const material = materials.materialOfCell?.[spot.cell] ?? 0;
        const add = (): number => integrands.push(integrandOf(participant, condition, material)) - 1;
        choice[spots.push(spot) - 1] = remember(known, material, add);
      }
    }
  }
  return spots.length > 0 ? { integrands, spots, choice: Int32Array.from(choice) } : undefined;
}
