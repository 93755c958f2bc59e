// Runs a range of trajectories on this machine. The sums are exact, so who computes what leaves no trace.
import type { TallyData } from "@qderive/numeric/internal";
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { Tinypool } from "tinypool";
import { Point, type ParsedStudy } from "./study.js";
import type { Task } from "./worker.js";

/** In milliseconds: the length of one task, and the least work that repays starting threads. */
const [taskTime, worthThreads] = [100, 1500];

async function startPool(threads: number): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  return new Tinypool({
    filename: new URL("./worker.js", import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: 3,
  });
}

/**
 * What `conclude` makes of each point's tally. A point holds its compiled kernel, so none is kept beyond that call.
 * Without `threads` it takes every core, if the work is long enough.
 */
export async function runRange<Result>(
  { study, models }: ParsedStudy,
  [start, stop]: readonly [number, number],
  threads: number | undefined,
  onProgress: (share: number) => void,
  conclude: (tally: TallyData, point: Point) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  const helpers = Math.min(threads ?? availableParallelism(), Math.ceil((stop - start) / 2)) - 1;
  const total = models.length * (stop - start);
  let [pool, done] = [undefined as Tinypool | undefined, 0];
  try {
    for (const [index, model] of models.entries()) {
      const point = new Point(study, model);
      const tally = point.simulation.emptyTally();
      const running = new Set<Promise<void>>();
      const failures: unknown[] = [];
      let [next, size] = [start, 2];
      const take = (): Task => {
        // Tasks shrink towards the end, so that all threads finish together.
        const count = Math.min(size, 2 * Math.ceil((stop - next) / (pool ? 8 * (helpers + 1) : 1)));
        return { study, index, first: next, end: (next = Math.min(stop, next + count)) };
      };
      const add = (share: TallyData): void => {
        tally.merge(share);
        onProgress((done += share.count) / total);
      };
      const delegate = (to: Tinypool): void => {
        const task = take();
        // An error loses its class between threads, so a failed task is run again here.
        const result: Promise<void> = (to.run(task) as Promise<TallyData>)
          .catch(() => point.run(task.first, task.end))
          .then(add)
          .catch((error: unknown) => void failures.push(error))
          .finally(() => running.delete(result));
        running.add(result);
      };
      while (next < stop && failures.length === 0) {
        while (pool && next < stop && running.size < 3 * helpers) delegate(pool);
        const [{ first, end }, began] = [take(), performance.now()];
        add(point.run(first, end));
        const each = (performance.now() - began) / Math.max(1, end - first);
        size = Math.min(8 * size, 2 * Math.ceil(taskTime / each / 2));
        // The first tasks pay for compiling, so only a task of full length is a guide.
        const long = each * (end - first) > taskTime / 2 && each * (total - done) > worthThreads;
        if (!pool && helpers > 0 && (threads !== undefined || long)) pool = await startPool(helpers);
        await setImmediate();
      }
      await Promise.all(running);
      if (failures.length > 0) throw failures[0];
      results.push(conclude(tally, point));
    }
  } finally {
    await pool?.destroy();
  }
  return results;
}
