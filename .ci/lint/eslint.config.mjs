import js from '@eslint/js';
import globals from 'globals';

const page = 'src/Hems.Web/Page/**';

export default [
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: [page], languageOptions: { globals: globals.browser } },
  { ignores: [page], languageOptions: { globals: globals.node } },
];
