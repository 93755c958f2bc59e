import { Buffer } from "node:buffer";
import { expect, test } from "vitest";
import { decode } from "../src/files.js";

const text = "Schrödinger\n$$ x $$\n";

test.each([
  ["UTF-8 with a byte-order mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE without a mark", Buffer.from(text, "utf16le").swap16()],
  ["Latin-1", Buffer.from(text, "latin1")],
  ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
])("%s gives the same text", (_, bytes) => expect(decode(bytes, "a.md")).toBe(text));

test("a binary file is refused", () => {
  expect(() => decode(Buffer.from("%PDF-1.7 some header \0 and more"), "a.pdf")).toThrow(
    /a\.pdf: it is not a text file/,
  );
});
