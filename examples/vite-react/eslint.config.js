import { defineConfig, globalIgnores } from 'eslint/config';
import sweet from 'sweet-rs/eslint';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['.expanded', 'coverage', 'dist']),
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  { files: ['test/**/*.tsx'], extends: [typescript.configs.recommended] },
  sweet.configs.recommended,
);
