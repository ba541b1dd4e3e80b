import { parentPort } from "node:worker_threads";
import { jobHandler } from "../src/runtime/thread-job.js";
import { TASKS } from "./tasks.js";

const handle = jobHandler(TASKS);

parentPort?.on("message", (job) => parentPort?.postMessage(handle(job)));
