export { figures, type SteadyFigure, type TrajectoryFigure } from "./figures.js";
export { faults, parameters, type Fault } from "./faults.js";
