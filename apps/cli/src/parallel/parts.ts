// A part is one share of a study's trajectories, as a file that can vouch for itself.
import type { TallyData } from "@qderive/numeric/internal";
import { createHash } from "node:crypto";
import { UsageError } from "../exit.js";
import { readText } from "../files.js";
import type { Series } from "../series.js";
import { parseStudy, Point, type ParsedStudy, type Study } from "./study.js";
import { runRange } from "./threads.js";

declare const QDERIVE_VERSION: string;

export interface Part {
  /** The release that computed it. Two releases may draw different trajectories, so their parts do not mix. */
  readonly release: string;
  readonly study: Study;
  /** From 1 to `of`. */
  readonly shard: number;
  readonly of: number;
  /**
   * One for each point. For each time it has a cell for each column of the observables, the top levels included, and
   * then one for the pace. Every later release merges stored parts, so another layout needs another format version.
   */
  readonly tallies: readonly TallyData[];
}

const format = "qderive part";

function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex");
}

/** Equal for parts that belong together. The model's file name and the order of --set play no role. */
export function fingerprint({
  study,
  of,
  release = QDERIVE_VERSION,
}: Pick<Part, "study" | "of"> & { release?: string }): string {
  const { text, set, sweep, trajectories, seed, method, linear } = study;
  return digest([release, of, text, Object.entries(set).sort(), sweep, trajectories, seed, method, linear]).slice(
    0,
    16,
  );
}

export async function computePart(
  parsed: ParsedStudy,
  shard: number,
  of: number,
  threads: number | undefined,
  onProgress: (share: number) => void,
): Promise<Part> {
  const { study } = parsed;
  const edge = (at: number): number => Math.floor((study.trajectories * at) / of);
  return {
    release: QDERIVE_VERSION,
    study,
    shard,
    of,
    tallies: await runRange(parsed, [edge(shard - 1), edge(shard)], threads, onProgress, (tally) => tally),
  };
}

export function formatPart(part: Part): string {
  return `${JSON.stringify({ format, version: 1, checksum: digest(part), part })}\n`;
}

export function readPart(file: string): Part {
  const text = readText(file, 5e8);
  let stored: { format?: unknown; version?: unknown; checksum?: unknown; part?: Part } | null;
  try {
    stored = JSON.parse(text) as typeof stored;
  } catch {
    throw new UsageError(`${file} is truncated, or is not a part: it is not whole JSON`);
  }
  if (stored?.format !== format) throw new UsageError(`${file} is not a part that simulate --shard wrote`);
  if (stored.version !== 1)
    throw new UsageError(`${file} has format version ${String(stored.version)}, which needs a later qderive`);
  if (!stored.part || stored.checksum !== digest(stored.part))
    throw new UsageError(`${file} is damaged: its checksum does not match`);
  return stored.part;
}

/** The series of each point, from all parts of one study. They must share a release, which need not be this one. */
export function joinParts(files: readonly string[]): { study: Study; series: Series[] } {
  const parts = files.map(readPart);
  const [{ study, of }, owners] = [parts[0]!, new Map<number, string>()];
  parts.forEach((part, at) => {
    if (fingerprint(part) !== fingerprint(parts[0]!))
      throw new UsageError(
        `${files[at]} is foreign to ${files[0]}: the model, an option, the number of shards or the release differs`,
      );
    if (owners.has(part.shard))
      throw new UsageError(`part ${part.shard}/${of} is repeated, in ${owners.get(part.shard)} and ${files[at]}`);
    owners.set(part.shard, files[at]!);
  });
  const missing = shardsOf(of).filter((shard) => !owners.has(shard));
  if (missing.length > 0) throw new UsageError(`${nameParts(missing, of)} missing`);
  return {
    study,
    series: parseStudy(study).models.map((model, index) =>
      new Point(study, model).summarise(parts.map(({ tallies }) => tallies[index]!)),
    ),
  };
}

export function shardsOf(count: number): number[] {
  return Array.from({ length: count }, (_, at) => at + 1);
}

/** "part 2/4 is", or "parts 2/4, 3/4 are". */
export function nameParts(shards: readonly number[], of: number): string {
  const names = shards
    .slice(0, 20)
    .map((shard) => `${shard}/${of}`)
    .join(", ");
  return shards.length === 1
    ? `part ${names} is`
    : `parts ${names}${shards.length > 20 ? ` and ${shards.length - 20} more` : ""} are`;
}
