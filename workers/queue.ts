import { move } from "piscina";
import { TaskHandler, type TaskJob } from "../src/parallel/queue/task-handler.js";

const handler = new TaskHandler();

export default (job: TaskJob): unknown => move(handler.answer(job) as never);

export const forget = (run: string): void => handler.forget(run);
