import { parentPort } from "node:worker_threads";
import { jobHandler } from "../src/runtime/thread-job.js";
import { TASKS } from "./tasks.js";

const handle = jobHandler(TASKS);

parentPort?.on("message", (job) => parentPort?.postMessage(handle(job)));
// A message that cannot be read gets no answer, and the coordinator would wait for ever.
parentPort?.on("messageerror", (error) => {
  throw error;
});
