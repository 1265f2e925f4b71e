import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "prefer-const": ["error", { destructuring: "all" }],
      // Users' text must stay text.
      "no-restricted-properties": ["error", { property: "innerHTML" }, { property: "insertAdjacentHTML" }],
    },
  },
  { files: ["**/page/**"], languageOptions: { globals: globals.browser } },
  { files: ["**/browser/**"], languageOptions: { globals: { ...globals.node, apf: "readonly", playground: "readonly" } } },
];
