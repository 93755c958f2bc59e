import { expect, test } from "vitest";
import { documents } from "../src/index.js";

const tags = documents.flatMap(({ text }) =>
  [...text.matchAll(/\\tag\{(.*?)\}/g)].flatMap((match) => match[1].split(",")),
);

test("no equation number is used twice", () => {
  expect(tags.filter((tag, at) => tags.indexOf(tag) !== at)).toEqual([]);
});

test("every corrected twin follows its misprint", () => {
  const twins = tags.filter((tag) => tag.endsWith("'"));
  expect(twins.length).toBeGreaterThan(0);
  expect(twins.filter((twin) => !tags.slice(0, tags.indexOf(twin)).includes(twin.slice(0, -1)))).toEqual([]);
});
