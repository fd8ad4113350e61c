import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", "outputs", "fuzz"] },
  js.configs.recommended,
  { files: ["src/**"], languageOptions: { globals: globals.browser } },
  // A driver runs in Node, and hands some functions to the browser.
  { files: ["tests/**", "benches/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { rules: { eqeqeq: "error", "prefer-const": "error" } },
];
