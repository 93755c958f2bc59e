/** The source of each subpath. Each has its entry in the `exports` of package.json. */
export const subpaths = {
  index: "apps/library/src/index.ts",
  syntax: "packages/syntax/src/index.ts",
  symbolic: "packages/symbolic/src/index.ts",
  checker: "apps/library/src/checker.ts",
  report: "packages/report/src/index.ts",
  paper: "packages/paper/src/index.ts",
  numeric: "packages/numeric/src/index.ts",
  model: "packages/model/src/index.ts",
  vitest: "apps/cli/src/vitest.ts",
};

/** Its key in `exports`: users import NAME as `qderive/NAME`, and the index as `qderive`. */
export const exportKey = (name) => (name === "index" ? "." : `./${name}`);
