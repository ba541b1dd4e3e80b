import { move } from "piscina";
import { TaskHandler, type TaskJob } from "../src/runtime/queue/task-handler.js";
import { TASKS } from "./tasks.js";

const handler = new TaskHandler(TASKS);

export default (job: TaskJob): unknown => move(handler.answer(job) as never);

export const forget = (run: string): void => handler.forget(run);
