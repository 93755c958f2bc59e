export const exitCodes = { ok: 0, refuted: 1, usage: 2, internal: 3 } as const;

/** Bad usage or bad input. Its message is all that the user needs. */
export class UsageError extends Error {}
