// For the page's scripts. Run: npm --prefix .ci install --no-package-lock && npm --prefix .ci run lint

import js from "@eslint/js";
import globals from "globals";

export default [js.configs.recommended, { languageOptions: { globals: globals.browser } }];
