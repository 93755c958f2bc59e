export const exitCodes = { ok: 0, refuted: 1, usage: 2, internal: 3 } as const;

/** Bad usage or bad input. Its message is all that the user needs. */
export class UsageError extends Error {}

/** Prints an error, without a stack trace unless it is a fault of qderive, and sets the exit code. */
export function reportError(error: unknown): void {
  const name = error instanceof Error ? error.name : "";
  const expected = error instanceof UsageError || /^(Model|Input|Solver|NotUnique|Document)Error$/.test(name);
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  const text = expected ? message : `internal error, please report it: ${stack}`;
  console.error(`qderive: ${text.replace(/[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu, "\ufffd")}`);
  process.exitCode = expected ? exitCodes.usage : exitCodes.internal;
}
