import { defineConfig } from "vitest/config";

/** Lets the source import a Markdown document as text, as the bundler does. */
const markdownAsText = {
  name: "markdown-as-text",
  transform: (text, id) => (id.endsWith(".md") ? `export default ${JSON.stringify(text)};` : undefined),
};

const tags = [
  {
    name: "sweep",
    description: "Long sweeps and slow runs of the command, which `npm test` leaves to `npm run test:sweeps`.",
  },
];

export default defineConfig({
  plugins: [markdownAsText],
  // All state belongs to one check, so test files can share their modules, which are slow to load.
  test: { tags, isolate: false, testTimeout: 600_000, hookTimeout: 600_000 },
});
