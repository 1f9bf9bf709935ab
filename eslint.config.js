import js from "@eslint/js";
import globals from "globals";

import { UNLINTED } from "./.ci/older-files.js";

export default [
  { ignores: [".venv/", "build/", ...UNLINTED] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["assets/**"],
    languageOptions: { globals: { ...globals.browser, PLAIN_PYTHON: "readonly" } },
  },
  { files: ["tests/**", ".ci/**"], languageOptions: { globals: globals.node } },
];
