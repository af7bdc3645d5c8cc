/**
 * Joins the command line into a few files. Node spends longer finding 250 small modules
 * than solving a problem. The library stays as tsc wrote it.
 */
import { chmodSync, copyFileSync, readFileSync, rmSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';

const OUT = 'dist/bin';
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/** To import CommonJS, Node first scans all its text for exports; `require` does not. */
const requireMathjs: Plugin = {
  name: 'require-mathjs',
  setup(bundler) {
    bundler.onResolve({ filter: /^mathjs\// }, ({ path }) => ({ path, namespace: 'required' }));
    bundler.onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `import { createRequire } from 'node:module';
        export default createRequire(import.meta.url)(${JSON.stringify(path)});`,
    }));
  },
};

rmSync(OUT, { recursive: true, force: true });
await build({
  entryPoints: { layerfit: 'src/cli/main.ts' },
  outdir: OUT,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // zod alone is taken in: it is 90 modules, of which we use a few.
  external: Object.keys(dependencies).filter((name) => name !== 'zod'),
  plugins: [requireMathjs],
  logLevel: 'warning',
});
copyFileSync('node_modules/zod/LICENSE', `${OUT}/LICENSE-zod`);
chmodSync(`${OUT}/layerfit.js`, 0o755);
