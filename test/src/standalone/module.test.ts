import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { MARK } from '../../../generator/emit/generated-mark.js';
import { writeFiles } from '../../../generator/emit/write.js';
import { parseProblem } from '../../../generator/language/problem/parse.js';
import {
  solve,
  type GeneralProblem,
  type GeneralSolveOptions,
  type Problem,
} from '../../../src/index.js';
import { builtinScheme, builtinSchemes } from '../../../src/model/builtin-schemes.js';
import { standaloneFiles, standaloneSources } from '../../../src/standalone/index.js';
import { failure } from '../../support/manufactured.js';
import {
  AWKWARD_SYSTEM,
  BEAM,
  BRATU_PAIR,
  DELAYED_PAIR,
  MEAN,
  PAIR,
  STRING,
} from '../../support/systems.js';

const require = createRequire(import.meta.url);

const SMALL_SHIFTS: Problem = {
  equation: "eps*y'' + (1 + x^2)*y' - exp(-x)*y(x - delta) - 2*y = erf(x)/cosh(x)",
  domain: [0, 'length'],
  parameters: { delta: 'eps/4', eps: 0.05, length: 1 },
  left: 'y = 1 + x',
  right: 'y = 2',
};
const LARGE_DELAY: Problem = {
  equation: "-eps*y'' + (3 + x)*y - y(x - 1) = 1",
  domain: [0, 2],
  parameters: { eps: 0.01 },
  left: 'y = 1',
  right: 'y = 2',
};
const BRATU: Problem = {
  equation: "y'' + exp(y) = 0",
  domain: [0, 1],
  left: 'y = 0',
  right: 'y = 0',
};
const AWKWARD_NAMES: Problem = {
  equation: "(eps + Math*x^2)*y'' + class*y' - constructor*y = p + n + __proto__",
  domain: [0, 1],
  parameters: JSON.parse(
    '{"eps": 0.1, "Math": 1, "class": 2, "constructor": 3, "p": 4, "n": 5, "__proto__": 6}',
  ),
  left: "y - y' = 1",
  right: 'y = 0',
  name: '*/ process.exit(7) /*\nprocess.exit(7)',
};

type Fixed = Pick<GeneralSolveOptions, 'shifts' | 'mesh' | 'options' | 'set'> & { scheme?: string };
const MODULES: Record<string, [GeneralProblem, Fixed]> = {
  ...Object.fromEntries(
    builtinSchemes().map(({ name, shifts, without }) => [
      name,
      without
        ? [LARGE_DELAY, { scheme: name, shifts: 'exact' }]
        : [shifts === 'exact' ? LARGE_DELAY : SMALL_SHIFTS, { scheme: name }],
    ]),
  ),
  adaptive: [SMALL_SHIFTS, {}],
  'adaptive-taylor': [SMALL_SHIFTS, { shifts: 'taylor' }],
  'taylor-too-far': [LARGE_DELAY, { shifts: 'taylor' }],
  'adaptive-nonlinear': [BRATU, {}],
  'adaptive-names': [AWKWARD_NAMES, {}],
  names: [AWKWARD_NAMES, { scheme: 'van-veldhuizen' }],
  spike: [
    { ...LARGE_DELAY, equation: "eps*y'' + y' = 1e4*exp(-((x - 0.3137)/1e-4)^2)" },
    { scheme: 'ilin' },
  ],
  nonlinear: [BRATU, { scheme: 'fitted-fourth-order' }],
  graded: [LARGE_DELAY, { scheme: 'central', mesh: 'shishkin', shifts: 'exact' }],
  'graded-fused': [SMALL_SHIFTS, { scheme: 'upwind', mesh: 'bakhvalov' }],
  options: [SMALL_SHIFTS, { scheme: 'mixed-spline', options: { alpha: '1/6', beta: '2/3 + h' } }],
  pair: [PAIR, {}],
  'pair-replaced': [PAIR, { set: { 'f(x)': 'piecewise(1, x < 1/2, erf(x))' } }],
  'pair-scheme': [PAIR, { scheme: 'central', mesh: 'shishkin' }],
  'pair-delayed': [DELAYED_PAIR, {}],
  'pair-taylor': [DELAYED_PAIR, { scheme: 'upwind', set: { delta: 'eps/4' } }],
  'pair-nonlinear': [BRATU_PAIR, {}],
  'system-names': [AWKWARD_SYSTEM, {}],
  beam: [BEAM, {}],
  mean: [MEAN, {}],
  fin: [{ equation: "x*y'' + y' = 4*y", domain: [0, 1], right: 1 }, {}],
  blasius: [
    { equation: "f''' + f*f''/2 = 0", domain: [0, 'inf'], left: "f = f' = 0", right: "f' = 1" },
    {},
  ],
  wall: [
    { equation: "((2 + sign(x - 1/2))*y')' = 1", domain: [0, 1], left: 0, right: "y' = 1" },
    {},
  ],
  memory: [
    { equation: "y' = y(x/2) - int(exp(9*(s - x))*y(s)^2, s, 0, x)", domain: [0, 1], left: 1 },
    {},
  ],
  digits: [
    {
      equation: "y'' = k + erfc(x + 9)/(1 + exp(x)) + (sqrt(1 + eps*x) - 1)/eps",
      domain: [0, '(sqrt(1 + d) - 1)*2/d'],
      parameters: { eps: 0.1, d: 0.1, k: '(1 - cos(eps))/eps^2' },
      left: 0,
      right: 0,
    },
    {},
  ],
  string: [{ ...STRING, guess: 'sin(sqrt(lambda)*x)/sqrt(lambda)' }, { set: { λ: 4.2 } }],
};

const requestOf = (name: string) => {
  const [problem, { scheme, ...fixed }] = MODULES[name];
  return [
    parseProblem(problem),
    scheme ? builtinScheme(scheme) : undefined,
    { name, ...fixed },
  ] as const;
};

const folder = mkdtempSync(join(tmpdir(), 'layerfit-standalone-'));
const load = (name: string) => require(join(folder, 'built', `${name}.js`));
let compiler: ReturnType<typeof spawnSync>;

beforeAll(async () => {
  // Each call of standaloneFiles type-checks the whole runtime; the one tsc below does for the rest.
  const unchecked = Object.keys(MODULES)
    .flatMap((name) => standaloneSources(...requestOf(name)).flatMap((files) => [...files]))
    .map(([path, text]) => [path, `${MARK}\n${text}`] as const);
  writeFiles(
    folder,
    new Map([...unchecked, ...(await standaloneFiles(...requestOf('nonlinear')))]),
  );
  const compilerOptions = {
    strict: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    target: 'es2022',
    lib: ['es2022'],
    types: [],
    module: 'nodenext',
    outDir: 'built',
    skipLibCheck: true,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  compiler = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc')], {
    cwd: folder,
    encoding: 'utf8',
  });
});

afterAll(() => rmSync(folder, { recursive: true }));

describe('a standalone module', () => {
  it('compiles under strict tsc in an empty folder', () => {
    expect(compiler.stdout).toBe('');
    expect(compiler.status).toBe(0);
  });

  it.each(Object.keys(MODULES))('agrees with solve: %s', (name) => {
    const [problem, fixed] = MODULES[name];
    const request = {
      ...(fixed.scheme ? { n: 96 } : { tol: 1e-9 }),
      set: problem.parameters?.eps ? { eps: 0.02 } : {},
    };
    const own = load(name).solve(request);
    const expected = solve(problem, {
      ...fixed,
      ...request,
      set: { ...fixed.set, ...request.set },
    });
    expect(Object.keys(own)).toEqual(Object.keys(expected));
    for (const key of [
      'warnings',
      'unknowns',
      'equation',
      'conditions',
      'reducedEquation',
      'scheme',
    ])
      expect(own[key]).toEqual(expected[key]);
    expect([...own.x]).toEqual([...expected.x]);
    for (const unknown of expected.unknowns) {
      const [mine, theirs] = [own.of(unknown), expected.of(unknown)];
      theirs.y.forEach((value, i) => expect(mine.y[i]).toBeCloseTo(value, 12));
      expect(mine.at(0.3)).toBeCloseTo(theirs.at(0.3), 12);
      expect(mine.slopeAt(0.3)).toBeCloseTo(theirs.slopeAt(0.3), 9);
      for (const key of ['layers', 'errorEstimate', 'measuredError', 'measuredErrorIsBound'])
        expect(mine[key]).toEqual(theirs[key]);
    }
    expect(Object.entries(own.parameters)).toEqual(Object.entries(expected.parameters));
  });

  it('works out dependent parameters unless they are set', () => {
    const { solve: run } = load('ilin');
    expect(run({ set: { eps: 0.5 } }).parameters.delta).toBe(0.125);
    expect(run({ set: { delta: 0, length: 2 } }).parameters).toEqual({
      delta: 0,
      eps: 0.05,
      length: 2,
    });
  });

  it('keeps the digits of parameters and equations, and refuses a place that loses them', () => {
    const { solve: run } = load('digits');
    const { parameters, x, at } = run({ set: { eps: 1e-15 } });
    const length = x.at(-1);
    expect(parameters.k).toBe(0.5);
    expect(at(0.5)).toBeCloseTo((0.5 - length) / 8 + (0.25 - length ** 2) / 24, 9);
    expect(() => run({ set: { d: 1e-12 } })).toThrow(/cancellation/);
  });

  it('starts from an earlier solution', () => {
    const guess = solve(BRATU, { guess: '4*sin(pi*x)' });
    for (const name of ['nonlinear', 'adaptive-nonlinear', 'pair-nonlinear'])
      expect(load(name).solve({ guess }).at(0.5)).toBeCloseTo(4.0914672, 5);
  });

  it('searches for a constant from its default, from a start that is set, or from a solution', () => {
    const { solve: run } = load('string');
    const third = run({ set: { lambda: 9.5 } });
    expect([run(), third, run({ guess: third })].map((s) => s.parameters)).toEqual(
      [4, 9, 9].map((value) => ({ lambda: expect.closeTo(value, 6) })),
    );
  });

  it.each([
    [
      'ilin',
      { set: { epsilon: 1 } },
      'invalid-option',
      /unknown parameter "epsilon"; did you mean "eps"/,
    ],
    ['ilin', { set: { eps: '1' } }, 'invalid-option', /eps must be a finite number/],
    ['ilin', { tol: 1e-6 }, 'invalid-option', /unknown option "tol"/],
    ['ilin', { n: 2.5 }, 'invalid-option', /whole number/],
    ['ilin', { set: { length: -1 } }, 'invalid-problem', /reversed/],
    ['adaptive', { set: { eps: 0 } }, 'invalid-problem', /vanishes/],
    ['adaptive', { tol: 0 }, 'invalid-option', /tol must be/],
    ['names', { set: { Math: -1 } }, 'invalid-problem', /changes sign/],
    ['pair', { set: { eps: 0 } }, 'invalid-problem', /coefficient of u'' vanishes/],
    ['mean', { set: { c: 2 } }, 'invalid-problem', /stated at 2, outside the domain/],
    ['graded', { n: 3 }, 'invalid-option', /cannot be shared/],
    ['nonlinear', { guess: 'x' }, 'invalid-option', /earlier solution/],
  ])('refuses bad input: %s, %j', (name, options, code, message) => {
    expect(() => load(name).solve(options)).toThrow(
      expect.objectContaining(failure(code, message)),
    );
  });

  it('has its coefficients inlined, and makes no code at run time', () => {
    expect(readFileSync(join(folder, 'nonlinear.ts'), 'utf8')).toContain('Math.exp(');
    const [, runtime] = standaloneSources(...requestOf('nonlinear'));
    for (const text of runtime.values()) expect(text).not.toMatch(/new Function|\beval\(/);
  });

  it('is not made for a problem that solve would refuse', async () => {
    const problem = parseProblem({ ...BRATU, equation: "y'' = 1/(x - 0.5)" });
    await expect(standaloneFiles(problem, undefined, { name: 'bad' })).rejects.toMatchObject(
      failure('invalid-problem', /not finite/),
    );
  });
});
