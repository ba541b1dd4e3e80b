import { parentPort } from "node:worker_threads";
import { SubdomainTenant } from "../src/domain/remote/tenant.js";
import { Host } from "../src/runtime/queue/host.js";
import { TASKS } from "./tasks.js";

const host = new Host((premises) => new SubdomainTenant(premises, TASKS));

parentPort?.on("message", async (job) => {
  const { reply, letters } = await host.serve(job);
  parentPort?.postMessage(
    { reply, letters },
    [reply, ...letters].flatMap((bytes) => bytes?.buffer ?? []),
  );
});
parentPort?.on("messageerror", (error) => {
  throw error;
});
parentPort?.postMessage("started");
