/** Makes dist/: the library by tsc, and the command line as a bundle. */
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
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

rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
if (spawnSync(process.execPath, [tsc], { stdio: 'inherit' }).status !== 0) process.exit(1);

// Unbundled, Node spends longer finding 250 small modules than solving a problem.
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
