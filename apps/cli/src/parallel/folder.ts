// The folder in which the finished parts of a study are kept, so that a run can resume.
import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { UsageError } from "../exit.js";
import { causeOf, writeAtomically } from "../files.js";
import { computePart, fingerprint, formatPart, readPart, shardsOf } from "./parts.js";
import type { ParsedStudy, Study } from "./study.js";

export class PartsFolder {
  readonly path: string;
  readonly study: Study;

  constructor(
    parent: string,
    private readonly parsed: ParsedStudy,
    readonly of: number,
  ) {
    this.study = parsed.study;
    this.path = resolve(parent, fingerprint(this));
    try {
      mkdirSync(this.path, { recursive: true });
    } catch (error) {
      throw new UsageError(`cannot make the folder ${this.path}: ${causeOf(error)}`);
    }
  }

  fileOf(shard: number): string {
    return join(this.path, `part-${shard}.json`);
  }

  missing(): number[] {
    return shardsOf(this.of).filter((shard) => !existsSync(this.fileOf(shard)));
  }

  /** Refuses a bad part before any time is spent on the others. */
  checkKept(): void {
    for (const shard of shardsOf(this.of).filter((own) => existsSync(this.fileOf(own)))) {
      try {
        const part = readPart(this.fileOf(shard));
        if (fingerprint(part) !== fingerprint(this) || part.shard !== shard)
          throw new UsageError(`${this.fileOf(shard)} is foreign to this run`);
      } catch (error) {
        throw error instanceof UsageError
          ? new UsageError(`${error.message}; remove it, and the same command computes it again`)
          : error;
      }
    }
  }

  async compute(shard: number, threads: number | undefined, onProgress: (share: number) => void): Promise<void> {
    writeAtomically(
      this.fileOf(shard),
      formatPart(await computePart(this.parsed, shard, this.of, threads, onProgress)),
    );
  }
}
