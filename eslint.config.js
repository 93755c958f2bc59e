import js from "@eslint/js";
import ts from "typescript-eslint";

/** What the source of each package may import: values from `uses`, and only types from `types`. */
const layers = {
  syntax: { uses: [] },
  symbolic: { uses: ["syntax"] },
  numeric: { uses: [] },
  model: { uses: ["syntax", "symbolic", "numeric"] },
  checker: { uses: ["syntax", "symbolic", "numeric"] },
  report: { uses: ["syntax"], types: ["symbolic", "numeric", "model", "checker", "paper"] },
  paper: { uses: [] },
};
const workspaces = [...Object.keys(layers), "cli", "web", "test"];

const layerRules = Object.entries(layers).map(([name, { uses, types = [] }]) => ({
  files: [`packages/${name}/src/**`],
  rules: {
    "no-restricted-syntax": ["error", { selector: "ImportExpression", message: "Packages import statically." }],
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
