import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const forbidImports = (files, group, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] },
});

export default defineConfig(
  { ignores: ['dist', 'scratch'] },
  js.configs.recommended,
  ts.configs.strict,
  // As in tsc, a leading _ marks an argument that only the signature needs.
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['examples/**'], languageOptions: { globals: { console: 'readonly' } } },
  {
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  forbidImports(
    ['generator/**'],
    ['**/src/**', '**/generated/**'],
    'The generator must run without src/ and generated/.',
  ),
  forbidImports(
    ['generated/**'],
    ['**/src/**', '**/generator/**'],
    'Generated code imports nothing from outside its folder.',
  ),
  forbidImports(
    ['test/reference/**'],
    ['**/src/**', '**/generator/**', '**/generated/**'],
    'A reference shares no code with what it checks.',
  ),
);
