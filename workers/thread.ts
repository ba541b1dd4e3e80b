import { pieceTask } from "../src/io/vtu-piece.js";
import { SOLVER_TASKS } from "../src/parallel/tasks/index.js";
import { jobHandler } from "../src/parallel/thread-job.js";

export default jobHandler([...SOLVER_TASKS, pieceTask]);
