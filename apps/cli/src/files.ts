// Reading text files, however they were saved.
import { randomUUID } from "node:crypto";
import { accessSync, constants, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { UsageError } from "./exit.js";

const causes: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  ENOSPC: "the disk is full",
};

export function causeOf(error: unknown): string {
  return causes[(error as NodeJS.ErrnoException).code ?? ""] ?? (error as Error).message;
}

/** UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Windows-1252. Line ends become \n. */
export function decode(bytes: Uint8Array, file: string): string {
  const start = bytes.subarray(0, 4000);
  const zeros = [0, 1].map((parity) => start.filter((byte, at) => byte === 0 && at % 2 === parity).length);
  const wide = Math.max(...zeros) > start.length / 8;
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe
      ? "utf-16le"
      : bytes[0] === 0xfe && bytes[1] === 0xff
        ? "utf-16be"
        : wide
          ? zeros[1]! > zeros[0]!
            ? "utf-16le"
            : "utf-16be"
          : "utf-8";
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  if (text.includes("\0"))
    throw new UsageError(`cannot read ${file}: it is not a text file in UTF-8, UTF-16 or Latin-1`);
  return text
    .replace(/^\ufeff+/, "")
    .replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)));
}

/** The text of a file, or of standard input for "-". */
export function readText(file: string, mostBytes: number): string {
  try {
    const size = file === "-" ? 0 : statSync(file).size;
    const bytes = size > mostBytes ? undefined : readFileSync(file === "-" ? 0 : file);
    if (!bytes || bytes.length > mostBytes)
      throw new UsageError(`cannot read ${file}: it is larger than the limit of ${mostBytes / 1e6} MB`);
    return decode(bytes, file);
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`cannot read ${file}: ${causeOf(error)}`);
  }
}

/** Fails now, and not after a long run, if a file cannot be written or would replace an input. */
export function checkWritable(file: string, inputs: readonly string[]): void {
  if (inputs.some((input) => resolve(input) === resolve(file)))
    throw new UsageError(`cannot write ${file}: this command already uses that file`);
  try {
    accessSync(dirname(file), constants.W_OK);
  } catch (error) {
    throw new UsageError(`cannot write ${file}: ${causeOf(error)}`);
  }
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory())
    throw new UsageError(`cannot write ${file}: it is a folder`);
}

/** Writes beside the file and then renames, so that it is whole or not there. */
export function writeAtomically(file: string, text: string): void {
  const special = statSync(file, { throwIfNoEntry: false })?.isFile() === false;
  const temporary = `${file}.${randomUUID()}.tmp`;
  try {
    writeFileSync(special ? file : temporary, text, { flush: !special });
    if (!special) renameSync(temporary, file);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw new UsageError(`cannot write ${file}: ${causeOf(error)}`);
  }
}
