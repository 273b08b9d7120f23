import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/testing/**', 'e2e/**'];
const NOT_PORTABLE = ['random', 'pow', 'exp', 'log', 'log2', 'log10', 'sin', 'cos', 'tan', 'cbrt', 'hypot'];

export default defineConfig(
  { ignores: ['dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      eqeqeq: 'error',
    },
  },
  // These files are joined into one script, which runs inside the sandbox.
  { files: ['src/adapters/sandbox/guest/*.js'], languageOptions: { sourceType: 'script' } },
  { files: ['src/ui/**'], ...reactHooks.configs.flat.recommended },
  { rules: { 'react-hooks/incompatible-library': 'off' } }, // it is about the React Compiler, which is not used
  {
    // A run must be the same in every engine: no wall time, and no arithmetic that engines round differently.
    files: ['src/core/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-globals': ['error', 'Date', 'Intl', 'Promise'],
      'no-restricted-properties': [
        'error',
        ...NOT_PORTABLE.map((property) => ({ object: 'Math', property })),
      ],
      'no-restricted-syntax': ['error', 'BinaryExpression[operator="**"]'],
    },
  },
);
