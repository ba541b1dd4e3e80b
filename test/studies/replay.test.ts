import { expect, test } from "vitest";
import { defaultWorkerCounts } from "../../src/studies/scaling/plan.js";
import { imbalanceOf, replay } from "../../src/studies/scaling/replay.js";
import { karpFlatt, timingOf } from "../../src/studies/scaling/statistics.js";
import { checksumsAgree, Trial } from "../../src/studies/scaling/trial.js";
import { fc } from "../helpers.js";

/** A run on one worker: serial work, and then batches of tasks with these milliseconds. */
function traceOf(serial, durationsByBatch, affinity?) {
  let time = serial;
  const batches = durationsByBatch.map((durations) => {
    const start = time;
    const tasks = durations.map((duration) => {
      time += duration;
      return { worker: 0, start: time - duration, end: time };
    });
    return { task: "sweep", phase: "local", start, end: time, affinity, tasks };
  });
  const spans = [
    { phase: "coarse", start: 0, end: serial },
    { phase: "local", start: serial, end: time },
  ];
  return { workers: 1, spans, batches };
}

test("equal tasks follow Amdahl's law, which Karp and Flatt's fraction inverts", () => {
  const trace = traceOf(160, [Array(64).fill(10)]);
  expect(replay(trace, 8)).toMatchObject({ seconds: 0.24, limit: "serial work", serialPhase: "coarse" });
  expect(karpFlatt(0.8 / replay(trace, 8).seconds, 8)).toBeCloseTo(0.2, 12);
});

test.each([
  ["too few tasks", [100, 100], 0.101],
  ["uneven tasks", [10, 10, 10, 10, 100], 0.111],
  ["worker warm-up", [110, 10, 10, 10], 0.111],
])("four workers can be limited by %s", (limit, durations, seconds) => {
  expect(replay(traceOf(1, [durations]), 4)).toMatchObject({ limit, seconds });
});

test("tasks with an affinity stay with their first worker", () => {
  const sweeps = [
    [10, 10, 10, 10],
    [30, 10, 30, 10],
  ];
  expect(replay(traceOf(0, sweeps), 2).seconds).toBe(0.06);
  expect(replay(traceOf(0, sweeps, "layout"), 2).seconds).toBe(0.08);
});

test("in weak scaling the serial work grows and each worker's tasks stay", () => {
  expect(replay(traceOf(10, [[50, 50]]), 8, 8).seconds).toBe(0.18);
});

test("a replay gives back the trace's own time, and never beats the ideal speedup", () => {
  const batches = fc.array(fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 1 }));
  fc.assert(
    fc.property(batches, fc.integer({ min: 2, max: 40 }), (durations, workers) => {
      const trace = traceOf(7, durations);
      const seconds = trace.spans[1].end / 1000;
      expect(replay(trace, 1).seconds).toBeCloseTo(seconds, 9);
      expect(replay(trace, workers).seconds).toBeGreaterThan(seconds / workers);
      expect(replay(trace, workers).seconds).toBeLessThan(seconds + 1e-9);
    }),
  );
});

test("the imbalance sets the busiest worker against the mean", () => {
  const tasks = [30, 10].map((end, worker) => ({ worker, start: 0, end }));
  expect(imbalanceOf({ workers: 2, spans: [], batches: [{ tasks }] })).toBe(0.5);
});

test("medians, spreads and default counts", () => {
  expect(timingOf([10, 2, 4, 6])).toMatchObject({ seconds: 5, spread: 1.6 });
  expect([1, 8, 12].map(defaultWorkerCounts)).toEqual([[1], [1, 2, 4, 8], [1, 2, 4, 8, 12]]);
});

test("checksums must agree within a config, and only there", () => {
  const trial = (config, ...checksums) =>
    Object.assign(new Trial(config, 1), {
      runs: checksums.map((checksum) => ({ result: { checksum, seconds: { total: 1 } } })),
    });
  const config = {};
  expect(checksumsAgree([trial(config, "a", "a"), trial(config, "a"), trial({}, "b")])).toBe(true);
  expect(checksumsAgree([trial(config, "a"), trial(config, "a", "b")])).toBe(false);
});
