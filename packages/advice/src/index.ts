// All that guesses. It proposes, and decides nothing. It is not published.
export { linksIn, surroundingsOf, type Surroundings } from "./caveats.js";
export { isOtherNormalisation, ownDefinitions } from "./conventions.js";
export type { Evidence } from "./kinds/guess.js";
export { assumedConstant, guessesBehind } from "./kinds/guesses-behind.js";
export { Inferrer, type KindProposal } from "./kinds/inferrer.js";
export { DENSITY_MATRICES } from "./kinds/letters.js";
export { statedBy } from "./kinds/statements.js";
export { headOf, startsSection, type Survey } from "./kinds/survey.js";
export type { Caveat, Topic } from "./mentions.js";
export { DOUBT, introducesDefinition, opensCondition } from "./prose.js";
export type { Fault } from "./repairs/faults.js";
export { findRepairs, type Failure, type SourceEdit } from "./repairs/search.js";
