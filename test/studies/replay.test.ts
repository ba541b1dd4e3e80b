import { expect, test } from "vitest";
import { Copies, contentionOf, obstacleToCopies } from "../../src/studies/scaling/ceiling.js";
import { defaultWorkerCounts } from "../../src/studies/scaling/plan.js";
import { imbalanceOf, replay as replayInPool, serialShareOf } from "../../src/studies/scaling/replay.js";
import { karpFlatt, timingOf } from "../../src/studies/scaling/statistics.js";
import { checksumsAgree, Trial } from "../../src/studies/scaling/trial.js";
import { fc } from "../helpers.js";

const replay = (trace, workers, conditions = {}) =>
  replayInPool(trace, workers, { hasReadyThreads: true, ...conditions });

/** A run on one worker: serial work, and then batches of tasks with these milliseconds. */
function traceOf(serial, durationsByBatch, affinity?, isPinned = true) {
  let time = serial;
  const batches = durationsByBatch.map((durations) => {
    const start = time;
    const tasks = durations.map((duration) => {
      time += duration;
      return { worker: 0, start: time - duration, end: time };
    });
    return { task: "sweep", phase: "local", start, end: time, affinity, isPinned, tasks };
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

test("pinned tasks stay with their first worker, and others are taken over", () => {
  const sweeps = [
    [10, 10, 10, 10],
    [30, 10, 30, 10],
  ];
  expect(replay(traceOf(0, sweeps), 2).seconds).toBe(0.06);
  expect(replay(traceOf(0, sweeps, "layout"), 2).seconds).toBe(0.08);
  expect(replay(traceOf(0, sweeps, "layout", false), 2).seconds).toBe(0.07);
});

test("the calling thread works alone until the others have started", () => {
  const tasks = [Array(100).fill(10)];
  expect(replayInPool(traceOf(50, tasks), 2).seconds).toBeCloseTo(0.05 + 0.1 + 0.45, 12);
  expect(replayInPool(traceOf(200, tasks), 2).seconds).toBeCloseTo(0.2 + 0.5, 12);
});

test("threads start only for work that repays them", () => {
  expect(replayInPool(traceOf(200, [Array(20).fill(10)]), 8).seconds).toBeCloseTo(0.4, 12);
  expect(replayInPool(traceOf(0, [Array(60).fill(10)]), 64)).toMatchObject({ seconds: 0.3, limit: "worker warm-up" });
});

test("a thread warms up when it first meets a task, however late", () => {
  const trace = traceOf(0, [[40, 30, 10, 10, 10], Array(100).fill(10)]);
  // The first batch is over after 100 ms. The second thread starts at 150 ms, and warms up for 50.
  expect(replayInPool(trace, 2).seconds).toBeCloseTo(0.2 + 0.45, 12);
});

test("busy cores slow the tasks, but neither serial work nor a lone task", () => {
  const contention = contentionOf([{ workers: 1 }, { workers: 2, ceiling: 1.6 }]);
  expect(replay(traceOf(100, [Array(8).fill(100), [100]]), 2, { contention }).seconds).toBeCloseTo(0.1 + 0.5 + 0.1, 12);
});

test("contention is linear between the ceilings, level beyond them, and never a gain", () => {
  const contention = contentionOf([{ workers: 2, ceiling: 2.1 }, { workers: 4, ceiling: 2 }, { workers: 8 }]);
  expect([1, 2, 3, 4, 64].map(contention)).toEqual([1, 1, 1.5, 2, 2]);
});

test("the ceiling is N times one run alone, over the group", () => {
  const copies = new Copies({ timing: { seconds: 10 } }, 4);
  copies.samples.push(12, 30, 16);
  expect(copies.ceiling).toBe(2.5);
});

test("copies need a core each, and room in memory", () => {
  const GiB = 2 ** 30;
  expect(obstacleToCopies(4, GiB, 4, 8 * GiB)).toBeUndefined();
  expect(obstacleToCopies(4, GiB, 2, 8 * GiB)).toMatch(/usable cores are 2/);
  expect(obstacleToCopies(4, 2 * GiB, 4, 8 * GiB)).toMatch(/would not fit/);
});

test("the serial share is what no batch covers", () => {
  expect(serialShareOf(traceOf(25, [[50, 25]]))).toBe(0.25);
});

test("in weak scaling the serial work grows and each worker's tasks stay", () => {
  expect(replay(traceOf(10, [[50, 50]]), 8, { growth: 8 }).seconds).toBe(0.18);
});

test("a replay gives back the trace's own time, and never beats the ideal speedup", () => {
  const batches = fc.array(fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 1 }));
  fc.assert(
    fc.property(batches, fc.integer({ min: 2, max: 40 }), (durations, workers) => {
      const trace = traceOf(7, durations);
      const seconds = trace.spans[1].end / 1000;
      expect(replay(trace, 1).seconds).toBeCloseTo(seconds, 9);
      expect(replay(trace, workers).seconds).toBeGreaterThan(seconds / workers);
      // A thread that first meets a task in a later batch warms up then, so here each batch has a task of its own.
      const distinct = { ...trace, batches: trace.batches.map((batch, k) => ({ ...batch, task: `${k}` })) };
      expect(replay(distinct, workers).seconds).toBeLessThan(seconds + 1e-9);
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
