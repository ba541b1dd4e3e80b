import { describe, expect, test } from "vitest";
import { solved } from "../helpers.js";
import { ELLIPTIC, hasRedis, launchPatchfem, solveOnQueue, startRedis, startWorker } from "../queue-helpers.js";

async function redisWithUser(...rules) {
  const redis = await startRedis();
  await redis.client.acl("SETUSER", "fem", "on", ">secret", "~patchfem:*", "+@all", "-@dangerous", ...rules);
  return { ...redis, restricted: `redis://fem:secret@127.0.0.1:${redis.port}` };
}

describe.skipIf(!hasRedis)("under an ACL", () => {
  test("a queue needs no dangerous command, and no key but its own", async () => {
    const { restricted } = await redisWithUser();
    const worker = await startWorker(restricted);
    expect((await solveOnQueue(restricted, ELLIPTIC)).checksum).toBe((await solved(ELLIPTIC)).checksum);
    expect(worker.stdout + worker.stderr).not.toMatch(/NOPERM/);
  });

  test("a worker that may not wait for jobs says so, and the run ends with that cause", async () => {
    const { url, restricted } = await redisWithUser("-bzpopmin");
    const worker = await startWorker(restricted);
    await worker.says("NOPERM");
    await expect(solveOnQueue(url, ELLIPTIC, { timeout: 1 })).rejects.toThrow(/cannot use the queue: NOPERM.*bzpopmin/);
  });

  test("a run goes on without a worker that may not reply", async () => {
    const { url, restricted } = await redisWithUser("-setex");
    await Promise.all([startWorker(restricted), startWorker(url)]);
    const warnings = [];
    const { checksum } = await solveOnQueue(url, ELLIPTIC, { warn: (text) => warnings.push(text) });
    expect(checksum).toBe((await solved(ELLIPTIC)).checksum);
    expect(warnings).toEqual([expect.stringMatching(/NOPERM.*setex/)]);
  });

  test("a worker that may not announce itself ends at once", async () => {
    const { restricted } = await redisWithUser("-sadd");
    const worker = launchPatchfem(["worker", "--queue", restricted, "--workers", "1"]);
    expect(await worker.ended).toBe(2);
    expect(worker.stderr).toMatch(/cannot use Redis.*NOPERM/);
  });
});
