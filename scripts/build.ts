/** Makes dist/: the library by tsc, and the command line as a bundle, which starts much sooner. */
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { build, type Metafile, type Plugin } from 'esbuild';

const OUT = 'dist/bin';
/** What every solve needs. The other packages are large, and are loaded when a command uses them. */
const BUNDLED = ['commander', 'decimal.js', 'mathjs', 'yaml', 'zod'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const leanMathjs: Plugin = {
  name: 'lean-mathjs',
  setup(bundler) {
    // Reading a problem needs little of it. The exact algebra elsewhere keeps the whole of mathjs.
    bundler.onResolve({ filter: /\/mathjs\.js$/ }, ({ importer }) =>
      importer.startsWith(resolve('generator/language'))
        ? { path: resolve('scripts/lean-mathjs.ts') }
        : undefined,
    );
  },
};

function licences({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap(
    (path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(folders)]
    .sort()
    .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
    .filter((path) => /\/(licen[cs]e|notice)[^/]*$/i.test(path))
    .map((path) => `== ${path.replace(/.*node_modules\//, '')}\n\n${readFileSync(path, 'utf8')}`)
    .join('\n');
}

rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
if (spawnSync(process.execPath, [tsc], { stdio: 'inherit' }).status !== 0) process.exit(1);

const { metafile } = await build({
  entryPoints: { layerfit: 'src/cli/main.ts' },
  outdir: OUT,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: [
    ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
    'mathjs/lib/browser/*',
  ],
  // commander and yaml are CommonJS, and require Node's own modules.
  banner: {
    js: "import nodeModule from 'node:module'; const require = nodeModule.createRequire(import.meta.url);",
  },
  plugins: [leanMathjs],
  metafile: true,
  logLevel: 'warning',
});
writeFileSync(`${OUT}/LICENSES.txt`, licences(metafile));
chmodSync(`${OUT}/layerfit.js`, 0o755);
