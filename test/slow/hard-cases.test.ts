import { testCasesIn } from "../cases/check.js";

testCasesIn("hard");
