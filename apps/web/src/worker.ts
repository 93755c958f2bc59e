// Runs jobs away from the page. A job gives way to a newer one between its updates.
import type { Hint, Job, Reply, Request, Update } from "./messages.js";

let newest = 0;
const reply = (message: Reply): void => postMessage(message);

async function updatesOf(job: Job): Promise<Iterable<Update>> {
  if (job.kind === "trajectories") return (await import("./jobs/trajectories.js")).trajectories(job);
  const { check, equations } = await import("./jobs/verdicts.js");
  return job.kind === "check" ? check(job) : equations(job);
}

function hintOf(error: unknown): Hint {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  if (!/^(Model|Input|Solver|Document)Error$/.test(name))
    return { message: `a fault in qderive, please report it: ${message}` };
  const [, line, column, rest] = /^[^:\s]*:(\d+):(\d+): (.*)$/s.exec(message) ?? [];
  return rest ? { message: rest, line: Number(line), column: Number(column) } : { message };
}

addEventListener("message", async ({ data: { id, job } }: MessageEvent<Request>) => {
  reply({ id: (newest = id) });
  try {
    const updates = await updatesOf(job);
    if (newest !== id) return;
    for (const update of updates) {
      reply({ id, update });
      await new Promise((resume) => setTimeout(resume));
      if (newest !== id) return;
    }
  } catch (error) {
    reply({ id, update: { hints: [hintOf(error)] } });
  }
  reply({ id, done: true });
});
