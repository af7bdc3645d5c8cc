/** What a standalone module imports from the runtime that is copied beside it. */
import type { FunctionSource } from '../../generator/optimise/source.js';
import { fileOfType, importClosure, specifierOf } from './runtime.js';

const VALUES = {
  standaloneSolver: 'src/runtime/standalone-solver.ts',
  runScheme: 'src/runtime/run-method.ts',
  runAdaptive: 'src/runtime/run-method.ts',
  reductionCheck: 'src/runtime/taylor-reduction.ts',
  carefulSolver: 'src/runtime/careful-solver.ts',
  compileBounds: 'generator/language/digits/bounds.ts',
  erf: 'generator/language/digits/erf.ts',
  erfc: 'generator/language/digits/erf.ts',
  logistic: 'generator/language/digits/erf.ts',
} as const;

export interface Imports {
  readonly statements: readonly string[];
  /** The runtime, by each file's path in the package. */
  readonly files: ReadonlyMap<string, string>;
}

export function importsOf(
  functions: readonly FunctionSource[],
  uses: { readonly scheme: boolean; readonly reduction: boolean; readonly guess: boolean },
): Imports {
  const calls = (name: string): boolean =>
    functions.some(({ body }) => body.some((line) => new RegExp(`\\b${name}\\(`).test(line)));
  const isUsed: Record<keyof typeof VALUES, boolean> = {
    standaloneSolver: true,
    runScheme: uses.scheme,
    runAdaptive: !uses.scheme && uses.reduction,
    reductionCheck: uses.reduction,
    carefulSolver: true,
    compileBounds: true,
    erf: calls('erf'),
    erfc: calls('erfc'),
    logistic: calls('logistic'),
  };
  const values = Object.entries(VALUES).filter(([name]) => isUsed[name as keyof typeof VALUES]);
  const files = importClosure(values.map(([, path]) => path));
  const signatures = functions.flatMap(({ parameters, returns }) => [
    ...Object.values(parameters),
    returns,
  ]);
  const types = new Set([
    'Frame',
    'GeneralSolution',
    ...(uses.guess ? ['EarlierSolution'] : []),
    ...(uses.scheme ? ['SchemeKernel', 'MeshRule'] : []),
    ...(signatures.join().match(/\b[A-Z]\w+/g) ?? []),
  ]);
  // A name that no file exports is the language's own, such as Float64Array.
  const typeFiles = [...types].map((name) => [`type ${name}`, fileOfType(files, name)]);
  const statements = [...files.keys()].sort().flatMap((path) => {
    const names = [...values, ...typeFiles]
      .filter((entry) => entry[1] === path)
      .map(([name]) => name);
    return names.length > 0 ? [`import { ${names.join(', ')} } from '${specifierOf(path)}';`] : [];
  });
  return { statements, files };
}
