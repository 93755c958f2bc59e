/** The source of each subpath: users import NAME as `qderive/NAME`. Each has its entry in the `exports` of package.json. */
export const subpaths = {
  syntax: "packages/syntax/src/index.ts",
  symbolic: "packages/symbolic/src/index.ts",
  checker: "apps/library/src/checker.ts",
  report: "packages/report/src/index.ts",
  paper: "packages/paper/src/index.ts",
  numeric: "packages/numeric/src/index.ts",
  model: "packages/model/src/index.ts",
  vitest: "apps/cli/src/vitest.ts",
};
