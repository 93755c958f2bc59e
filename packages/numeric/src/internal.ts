// What the other workspaces use. It is not published.
export * from "./index.js";
export { requireMemory, show, type Path } from "./checks.js";
export { hermitianFunction } from "./linear/functions.js";
export type { Pair } from "./linear/mathjs.js";
export { lindbladRate } from "./master/flow.js";
export { normalAt, threefry, uniformAt } from "./random.js";
export { allJumps, generatorOf, unravel } from "./system.js";
export { TimeDependent as Varying, type Signal } from "./time/varying.js";
export { Simulation } from "./trajectories/simulate.js";
export { Tally, type TallyData } from "./trajectories/tally.js";
export { fixedStepEngine as referenceEngine } from "./trajectories/fixed-step.js";
export { Integrator, plainFlow } from "./time/integrator.js";
export { findLandmarks } from "./time/landmarks.js";
