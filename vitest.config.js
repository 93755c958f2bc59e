import { defineConfig } from "vitest/config";

/** Lets the source import a Markdown document as text, as the bundler does. */
const markdownAsText = {
  name: "markdown-as-text",
  transform: (text, id) => (id.endsWith(".md") ? `export default ${JSON.stringify(text)};` : undefined),
};

export default defineConfig({ plugins: [markdownAsText], test: { testTimeout: 600_000, hookTimeout: 600_000 } });
