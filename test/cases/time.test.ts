import { testCasesIn } from "./check.js";

testCasesIn("time");
