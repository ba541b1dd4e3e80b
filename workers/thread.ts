import { jobHandler } from "../src/runtime/thread-job.js";
import { TASKS } from "./tasks.js";

export default jobHandler(TASKS);
