import { testCasesIn } from "./check.js";

testCasesIn("numbers");
