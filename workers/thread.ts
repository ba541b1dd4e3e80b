import { pieceTask } from "../src/io/vtu-piece.js";
import { estimateTask } from "../src/methods/estimators/task.js";
import { SOLVER_TASKS } from "../src/parallel/tasks/index.js";
import { jobHandler } from "../src/parallel/thread-job.js";

export default jobHandler([...SOLVER_TASKS, estimateTask, pieceTask]);
