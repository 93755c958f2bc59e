// The page's end of a worker. Only the newest job counts.
import type { Job, Reply, Update } from "./messages.js";

/** A busy worker that has not taken up a new job by then is replaced. */
const patienceMilliseconds = 500;

export class Runner {
  busy = false;
  private worker: Worker | undefined;
  private id = 0;
  private job: Job | undefined;
  /** Whether the worker has taken up a job that it has not finished. */
  private working = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onUpdate: (update: Update) => void) {}

  run(job: Job): void {
    clearTimeout(this.timer);
    this.busy = true;
    (this.worker ??= this.started()).postMessage({ id: ++this.id, job });
    this.job = job;
    if (this.working) this.replaceSoon();
  }

  private replaceSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.cancel();
      this.run(this.job!);
    }, patienceMilliseconds);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.worker?.terminate();
    [this.worker, this.busy, this.working] = [undefined, false, false];
    this.id++;
  }

  private started(): Worker {
    const worker = new Worker("worker.js", { type: "module" });
    worker.addEventListener("message", ({ data: { id, update, done } }: MessageEvent<Reply>) => {
      if (id !== this.id) return this.replaceSoon();
      clearTimeout(this.timer);
      this.busy = this.working = !done;
      this.onUpdate(update ?? {});
    });
    worker.addEventListener("error", () => {
      this.cancel();
      this.onUpdate({
        hints: [{ message: "the worker stopped; the page must be served over HTTP, as by `qderive serve`" }],
      });
    });
    return worker;
  }
}
