import javascript from "@eslint/js";
import typescript from "typescript-eslint";

export default typescript.config({ ignores: ["out"] }, javascript.configs.recommended, typescript.configs.strict);
