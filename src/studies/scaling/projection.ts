import type { ModelCheck, ProjectedRow, ScalingKind } from "../../io/studies/scaling.js";
import { range } from "../../support/arrays.js";
import type { PlannedRow } from "./plan.js";
import { type Conditions, replay } from "./replay.js";
import { median } from "./statistics.js";
import type { Trial } from "./trial.js";

/** 4, 8, …, 1024. */
const PROJECTED_COUNTS = range(9).map((k) => 4 << k);

const BASES: Readonly<Record<ScalingKind, string>> = {
  strong: "The task times of the first row are replayed on more workers, with its serial work.",
  weak: "Each worker repeats the tasks of the first row, and all serial work grows in proportion to the problem.",
  subdomains:
    "The one-worker task times of each split are replayed on more workers, with its serial work. Beyond the last split, the subdomains stay as they are.",
};

/** What the model knows of the machine. None of it comes from a run on more workers than the basis has. */
type Machine = Omit<Conditions, "growth">;

/** `measuredCores` is the largest number of workers whose ceiling is known. */
export function projectionNotes(study: ScalingKind, measuredCores?: number): string[] {
  return [
    BASES[study],
    measuredCores
      ? `Tasks slow each other as separate runs did on up to ${measuredCores} cores. Left out: what more cores lose to memory bandwidth, shared caches and lower clock rates, and messaging the threads. Expect real runs to be slower.`
      : "Left out: memory bandwidth, shared caches, lower clock rates, and messaging the threads. Expect real runs to be slower.",
  ];
}

/** The median over the basis's runs, so that the prediction is as steady as the measurement. */
function predictedSeconds(basis: Trial, workers: number, conditions: Conditions): number {
  return median(basis.runs.map(({ trace }) => replay(trace, workers, conditions).seconds));
}

export function project(study: ScalingKind, rows: readonly PlannedRow[], machine: Machine): ProjectedRow[] {
  const baseline = rows[0].basis;
  const splits = study === "subdomains" ? rows.map(({ trial }) => trial.workers).filter((count) => count >= 4) : [];
  const counts = [...new Set([...PROJECTED_COUNTS, ...splits])].filter(
    (count) => count >= rows[0].trial.workers && count > baseline.workers,
  );
  return counts
    .sort((a, b) => a - b)
    .map((workers) => {
      const { basis } = rows.findLast(({ trial }) => trial.workers <= workers) as PlannedRow;
      const ideal = workers / baseline.workers;
      const growth = study === "weak" ? ideal : 1;
      const seconds = predictedSeconds(basis, workers, { ...machine, growth });
      const typical = replay(basis.typical.trace, workers, { ...machine, growth });
      const speedup = (growth * baseline.timing.seconds) / seconds;
      return {
        workers,
        projected: true,
        seconds,
        speedup,
        efficiency: speedup / ideal,
        subdomains: Math.round(growth * basis.typical.result.subdomains),
        serialShare: typical.serialSeconds / typical.seconds,
        limit: typical.limit,
        serialPhase: typical.serialPhase,
      };
    });
}

/** Predicts each run that had a core for every worker from the traces of its basis, and never from its own. */
export function checkModel(
  study: ScalingKind,
  rows: readonly PlannedRow[],
  cores: number,
  machine: Machine,
): ModelCheck[] {
  return rows
    .filter(({ trial, basis }) => trial !== basis && trial.workers <= cores)
    .map(({ trial: { workers, timing }, basis }) => {
      const growth = study === "weak" ? workers / basis.workers : 1;
      const predicted = predictedSeconds(basis, workers, { ...machine, growth });
      return {
        workers,
        predictedSeconds: predicted,
        measuredSeconds: timing.seconds,
        relativeError: predicted / timing.seconds - 1,
      };
    });
}
