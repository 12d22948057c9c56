import javascript from "@eslint/js";
import typescript from "typescript-eslint";

const MARKUP = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default typescript.config(
  { ignores: ["out", "eslint.config.mjs"] },
  javascript.configs.recommended,
  typescript.configs.recommendedTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // Programs, their output and their names come from strangers, and must stay text.
      "no-restricted-properties": ["error", ...MARKUP.map((property) => ({ property }))],
    },
  },
);
