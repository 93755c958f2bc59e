export { figures, type SteadyFigure, type TrajectoryFigure } from "./figures.js";
