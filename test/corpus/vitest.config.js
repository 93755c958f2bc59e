import { mergeConfig } from "vitest/config";
import base from "../../vitest.config.js";

export default mergeConfig(base, {
  test: { root: import.meta.dirname, include: ["*.check.js"], testTimeout: 1_800_000, maxWorkers: "100%" },
});
