import js from "@eslint/js";
import ts from "typescript-eslint";

/** What the source of each package may import: values from `uses`, and only types from `types`. */
const layers = {
  syntax: { uses: [] },
  symbolic: { uses: ["syntax"] },
  numeric: { uses: [] },
  model: { uses: ["syntax", "symbolic", "numeric"] },
  meaning: { uses: ["syntax"] },
  judge: { uses: ["meaning", "symbolic", "numeric"] },
  advice: { uses: ["syntax", "meaning", "judge"] },
  checker: { uses: ["syntax", "meaning", "judge", "advice"] },
  report: {
    uses: ["syntax"],
    types: ["symbolic", "numeric", "model", "meaning", "judge", "advice", "checker", "paper"],
  },
  paper: { uses: [] },
};
const workspaces = [...Object.keys(layers), "library", "cli", "web", "test"];

/** The judges see closed claims only, and handle every operation in them. */
const judgeRules = [
  { selector: "ImportDeclaration[source.value='@qderive/meaning']", message: "Import @qderive/meaning/core." },
  { selector: "Identifier[name='inferred']", message: "The judges know nothing of guesses." },
  { selector: "SwitchCase[test=null]", message: "List every case, so that the compiler names a missing one." },
];

const layerRules = Object.entries(layers).map(([name, { uses, types = [] }]) => ({
  files: [`packages/${name}/src/**`],
  rules: {
    "no-restricted-globals": [
      "error",
      ...["Date", "performance"].map((clock) => ({ name: clock, message: "Limits count work, not time." })),
    ],
    "no-restricted-syntax": [
      "error",
      { selector: "ImportExpression", message: "Packages import statically." },
      ...(name === "judge" ? judgeRules : []),
    ],
    "@typescript-eslint/no-restricted-imports": [
      "error",
      {
        patterns: [
          ...workspaces
            .filter((other) => !uses.includes(other))
            .map((other) => ({
              regex: `^(@qderive|qderive)/${other}(/|$)`,
              allowTypeImports: types.includes(other),
              message: `${name} may not import ${other}; see docs/architecture.md.`,
            })),
          { regex: "^\\.\\./.*/(src|dist)/", message: "Import another workspace by its name." },
          { regex: "^node:", message: "Packages run in a browser too." },
        ],
      },
    ],
  },
}));

export default ts.config(
  { ignores: ["**/dist/", "**/.turbo/"] },
  js.configs.recommended,
  ts.configs.recommended,
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: { console: false, process: false, performance: false } } },
  {
    files: ["**/src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layerRules,
);
