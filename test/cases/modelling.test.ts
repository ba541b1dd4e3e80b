import { testCasesIn } from "./check.js";

testCasesIn("modelling");
