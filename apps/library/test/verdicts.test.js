import { claims } from "./claims.js";
import { testClaims } from "./table.js";

testClaims(claims);
