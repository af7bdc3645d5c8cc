import { dirname, join, relative, sep } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const within = (parent, folders) => folders.split(' ').map((folder) => `${parent}/${folder}`);

/** Every source folder, from the top down. A file imports from its own folder and those below. */
const LAYERS = [
  ...within('src', 'cli/main cli/program cli/commands cli report report/plot report/explain'),
  'src',
  ...within('src', 'study/formats study study/plan study/reference standalone'),
  ...within('src', 'model plain runtime document'),
  'src/numeric/fixed-mesh',
  ...within('src/numeric/fixed-mesh', 'warnings drivers three-point collocation mesh'),
  ...within('src/numeric/adaptive', 'plain-functions solve slopes ends'),
  'src/numeric/adaptive',
  ...within(
    'src/numeric/adaptive',
    'nonlinear/solve nonlinear/routes nonlinear accuracy mesh elements',
  ),
  ...within('src/numeric/adaptive', 'elements/general elements/scalar elements/element problem'),
  'src/numeric/linear',
  'src/numeric',
  'generated',
  'generated/adaptive',
  'generated/cell',
  'generator/index',
  ...within('generator', 'emit emit/specialise/adaptive emit/specialise derive'),
  ...within('generator/derive', 'collocation simplify verify fit rows cells safe'),
  ...within('generator/derive', 'context cas algebra declaration'),
  'generator/optimise',
  ...within('generator/language', 'problem/checks problem/parse problem/entries problem'),
  ...within('generator/language', 'mesh reading reading/doubts reading/foreign reading/tokens'),
  ...within('generator/language', 'expression digits input'),
  'generator',
];

/** A file that is listed itself, or else its folder. */
function layerOf(file) {
  const path = relative(import.meta.dirname, file).replaceAll(sep, '/');
  const name = path.replace(/\.[jt]s$/, '');
  return LAYERS.includes(name) ? name : dirname(path);
}

const layers = {
  create(context) {
    const own = layerOf(context.filename);
    const rank = LAYERS.indexOf(own);
    return {
      Program(node) {
        if (rank < 0) context.report({ node, message: `Give ${own} its place in LAYERS.` });
      },
      'Literal.source[value=/^\\./]'(node) {
        const target = layerOf(join(dirname(context.filename), node.value));
        if (LAYERS.indexOf(target) < rank)
          context.report({ node, message: `${own} may not import ${target}: it is not below.` });
      },
    };
  },
};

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
  // A narrow last overload is what `Parameters<typeof study>` reads, so it cannot be merged away.
  { rules: { '@typescript-eslint/unified-signatures': 'off' } },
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
  {
    files: ['{src,generator,generated}/**/*.ts'],
    plugins: { layerfit: { rules: { layers } } },
    rules: { 'layerfit/layers': 'error' },
  },
  forbidImports(
    ['generated/**'],
    ['**/generator/**'],
    'Generated code imports nothing from outside its folder.',
  ),
  forbidImports(
    ['src/numeric/**'],
    ['**/generator/*/**'],
    'Numeric code works on plain numbers, and knows no expressions.',
  ),
  forbidImports(
    ['test/reference/**'],
    ['**/src/**', '**/generator/**', '**/generated/**'],
    'A reference shares no code with what it checks.',
  ),
);
