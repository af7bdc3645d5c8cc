import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  // The examples in the docs import the package by name, and get its source.
  resolve: {
    alias: [
      { find: /^layerfit$/, replacement: source('src/index.ts') },
      { find: 'layerfit/kernels', replacement: source('src/kernels.ts') },
      { find: 'layerfit/generator', replacement: source('generator/index.ts') },
    ],
  },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: {
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: ['test/package/**', 'test/sweeps/**'],
        },
      },
      {
        extends: true,
        test: { name: 'sweeps', include: ['test/sweeps/*.test.ts'], testTimeout: 900_000 },
      },
      // These install the package, so they take minutes and need the npm registry.
      {
        extends: true,
        test: {
          name: 'package',
          include: ['test/package/*.test.ts'],
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
