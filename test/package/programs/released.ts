/** Written against version 0.1.0, whose types it both reads and writes. It is compiled, never run. */
import { compile, LayerfitError, solve, study } from 'layerfit';
import type { ErrorCode, Layer, Model, Place, Problem, Scheme, Solution } from 'layerfit';
import type { SolveOptions, Study, StudyOptions, StudyRow } from 'layerfit';
import { builtinDeclaration, derive, deriveScheme, writeFiles } from 'layerfit/generator';
import type { Derivation, SchemeDeclaration, WriteOptions } from 'layerfit/generator';
import { ilin, solveAdaptive, solveTridiagonal, solveWithKernel } from 'layerfit/kernels';
import type { Kernel, KernelOptions, NumericSolution } from 'layerfit/kernels';
import type { PlainEquation, TridiagonalSystem } from 'layerfit/kernels';

type Same<A, B> = [A, B] extends [B, A] ? true : false;
type Mesh = 'uniform' | 'shishkin' | 'bakhvalov';
type Value = number | string;
type Named = Readonly<Record<string, Value>>;

export const fields: true[] = [
  true as Same<Problem['equation'], string>,
  true as Same<Problem['domain'], readonly Value[]>,
  true as Same<Problem['left' | 'right'], Value>,
  true as Same<Problem['exact' | 'guess'], Value | undefined>,
  true as Same<Problem['parameters'], Named | undefined>,
  true as Same<Solution['equation' | 'left' | 'right' | 'scheme'], string>,
  true as Same<Solution['parameters'], Readonly<Record<string, number>>>,
  true as Same<SolveOptions['mesh'], Mesh | undefined>,
  true as Same<SolveOptions['guess'], Value | NumericSolution | undefined>,
  true as Same<SolveOptions['set' | 'options'], Named | undefined>,
  true as Same<SolveOptions['scheme'], string | Scheme | undefined>,
  true as Same<StudyOptions['mesh'], Mesh | readonly Mesh[] | undefined>,
  true as Same<KernelOptions['mesh'], Mesh | undefined>,
  true as Same<NonNullable<SchemeDeclaration['fit']>['factor' | 'exact-on'], string | undefined>,
];

const problem: Problem = { equation: "y'' = 1", domain: [0, 1], left: 0, right: 'y = 1' };
const model = compile(problem);

export const signatures: true[] = [
  true as Same<Parameters<typeof solve>, [Problem, SolveOptions?]>,
  true as Same<Parameters<typeof compile>, [Problem]>,
  true as Same<Parameters<typeof study>, [Problem, StudyOptions]>,
  true as Same<Parameters<typeof solveWithKernel>, [Kernel, PlainEquation, KernelOptions?]>,
  true as Same<Parameters<Model['solve']>, [SolveOptions?]>,
  true as Same<Parameters<typeof model.solve>, [SolveOptions?]>,
  true as Same<ReturnType<typeof solve>, Solution>,
  true as Same<ReturnType<typeof compile>, Model>,
  true as Same<ReturnType<typeof builtinDeclaration>, SchemeDeclaration>,
];

// Values that a program makes itself, as a cache or a mock does.
const layer: Layer = { kind: 'left', x: 0, width: 1e-3 };
const numeric: NumericSolution = {
  x: new Float64Array(2),
  y: new Float64Array(2),
  at: (x) => x,
  slopeAt: () => 1,
  errorEstimate: undefined,
  layers: [layer],
  warnings: [],
};
const made: Solution = {
  ...numeric,
  ...{ equation: '', reducedEquation: undefined, left: '', right: '', scheme: '', parameters: {} },
};
const mock: Model = { equation: '', solve: (options) => (options?.n ? made : solve(problem)) };
const options: SolveOptions = { scheme: 'ilin', n: 16, mesh: 'shishkin', guess: numeric };
const inferred = { equation: "y'' = k", domain: [0, 1], parameters: { k: 1 }, left: 0, right: 1 };

// An inferred type must still take them.
export const solutions = [
  [solve(problem)].concat(made),
  [solve(inferred, options)].concat(made),
  [solve({ ...problem, right: 2 }, { tol: 1e-6, guess: solve(problem) })].concat(made),
  [solve({ equation: "y'' = 1", domain: [0, 1], left: 0, right: 1 }, { n: 4 })].concat(made),
  [solve(JSON.parse('{}'), JSON.parse('{}'))].concat(made),
  [model.solve(), model.solve(options)].concat(made),
  [options].map(model.solve).concat(made),
];
export const models = [
  [model].concat(mock),
  [compile(inferred)].concat(mock),
  [problem].map(compile).concat(mock),
];
export const wrapped: typeof model = { equation: '', solve: (given) => model.solve(given) };
export const functions: [(p: Problem, o?: SolveOptions) => Solution, (p: Problem) => Model] = [
  solve,
  compile,
];
export const forwarded = (...args: Parameters<typeof solve>) => solve(...args);
export const values: number[] = [0, 1].map(solve(problem).at).map(solve(problem).slopeAt);

const plan: StudyOptions = { scheme: ['ilin'], mesh: ['uniform', 'shishkin'], n: '16..64' };
const result: Study = study(problem, plan);
export const rows: StudyRow[] = result.rows.map((row) => ({ ...row, error: row.order }));

const equation: PlainEquation = { eps: 1, a: (x) => x, from: 0, to: 1, left: 0, right: 1 };
const settings: KernelOptions = { n: options.n, mesh: options.mesh };
const kernel: Kernel = ilin;
export const shared: SolveOptions = settings;
export const plain = [
  solveWithKernel(kernel, equation, settings),
  solveAdaptive(equation),
  numeric,
];
export const eliminate = (system: TridiagonalSystem): Float64Array => solveTridiagonal(system);

const declaration: SchemeDeclaration = { name: 's', fit: { factor: 's', 'exact-on': 'exp(-x)' } };
const derivation: Derivation = derive({ ...builtinDeclaration('ilin'), ...declaration });
export const schemes: Scheme[] = [derivation.scheme, deriveScheme(declaration)];
export const write = (how: WriteOptions): void => writeFiles('out', new Map(), how);

export const error = (code: ErrorCode, place: Place): LayerfitError =>
  new LayerfitError(code, 'reason', place);
