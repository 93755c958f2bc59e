// What the applications use. It is not published.
export * from "./index.js";
export { located } from "./problem.js";
export { formatTable } from "./tables.js";
export { simulateMoments } from "./derive/integrate.js";
export { evenTimes, numberIn } from "./model.js";
export { toQutip } from "./qutip.js";
export { evolveWatched, unwatched, watched } from "./top-levels.js";
