import { expect, test } from "vitest";
import { documents } from "../src/index.js";
import { faults } from "../src/internal.js";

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

test("the faults stand in the paper's order", () => {
  const position = ({ places: [place] }) => {
    const [, after, appendix, number] = /^(after )?(A)?(\d+)/.exec(place);
    return (appendix ? 1000 : 0) + Number(number) + (after ? 0.5 : 0);
  };
  expect(faults.map(position)).toEqual(faults.map(position).toSorted((a, b) => a - b));
});

test("a fault has checks, unless it leaves no formula to judge", () => {
  expect(faults.filter(({ checks, mended }) => checks.length > 0 === Boolean(mended))).toEqual([]);
});
