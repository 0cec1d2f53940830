// Paths are from the repository's root, where .ci/steps/site.sh runs ESLint.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { curly: "error", eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
  { files: ["tests/browser/*.js"], languageOptions: { globals: globals.node } },
  { files: ["generated/docs/site.js"], languageOptions: { sourceType: "script" } },
];
