/** No text in a file can act as code, or as markup, wherever it ends up. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { deriveScheme } from '../../../generator/index.js';
import { solve } from '../../../src/index.js';
import { layerfit } from '../../support/cli.js';
import { PROBLEM, refusal, scratchFolder } from '../../support/input.js';
import { AWKWARD_SYSTEM, AWKWARD_UNKNOWNS, PAIR, STRING } from '../../support/systems.js';

const { folder, save } = scratchFolder();
const UPWIND = 'eps*(y[-1] - 2*y[0] + y[1])/h^2 + a*(y[1] - y[0])/h + b*y[0] = f';
const INJECTED = [
  '*/ injected(); /*',
  '\ninjected();',
  '\u2028injected();',
  '${injected()}',
].join();
const MARKUP = '</title></text><script>injected()</script> \\input{injected} $ % &';

describe('a parameter may have any name', () => {
  const names =
    'constructor class Math h a __proto__ toString eval arguments p i NaN E gamma sin Pi D diff np';
  const equation = "eps*y'' + (k + x)*y' - k*y(x - k/8) = k";

  it.each(names.split(' '))('%s', (name) => {
    const named = (k) => ({
      ...PROBLEM,
      equation: equation.replaceAll('k', k),
      parameters: { eps: 0.01, [k]: 1 },
    });
    for (const options of [{}, { scheme: 'fitted-fourth-order', n: 16 }]) {
      const s = solve(named(name), { ...options, set: { [name]: 2 } });
      expect(s.y).toEqual(solve(named('k'), { ...options, set: { k: 2 } }).y);
      expect(Object.entries(s.parameters)).toContainEqual([name, 2]);
    }
  });
});

it.each('constructor class Math __proto__ toString p int inf piecewise'.split(' '))(
  'an unknown, a function, an argument, a dummy or a found constant may be called %s',
  (name) => {
    const text = JSON.stringify({
      equations: ["u' = @V", "@V' = @F(x)*u + @C"],
      domain: [0, 1],
      functions: { '@F(@A)': '1 + @A' },
      find: { '@C': 0 },
      guess: { '@V': 1 },
      conditions: [
        'u(0) = 0',
        '@V(1) = 2',
        name === 'int' ? 'u(1) = 1' : 'int(u(@S), @S, 0, 1) = 1',
      ],
    });
    const solved = (role) =>
      solve(JSON.parse(text.replaceAll(`@${role}`, name).replaceAll('@', '')));
    const expected = solved('none').y;
    for (const role of 'VFACS') expect(solved(role).y).toEqual(expected);
    expect(Object.keys(solved('C').parameters)).toEqual([name]);
  },
);

it.each('constructor Math __proto__ p gaps xBase offset i inf oo ds'.split(' '))(
  'beside non-local terms and an infinite end, a parameter or a dummy may be called %s',
  (name) => {
    const text = JSON.stringify({
      equation: "((2 + sign(x - @P))*y')' = y + int(@P*exp(@S - 2*x)*y(@S), @S, 0, x)/9 + y(x/2)/9",
      domain: [0, '∞'],
      parameters: { '@P': 1 },
      conditions: ['y(0) = 1', 'y(∞) = 0'],
    });
    const solved = (role) =>
      solve(JSON.parse(text.replaceAll(`@${role}`, name).replaceAll('@', '')), { tol: 1e-3 });
    expect(solved('P').y).toEqual(solved('S').y);
  },
);

describe('an unknown may have any name', () => {
  const names = AWKWARD_UNKNOWNS;
  const file = () => save('unknowns.json', JSON.stringify(AWKWARD_SYSTEM));
  const printed = async (...flags) =>
    (await layerfit('solve', file(), '--at', '1', ...flags)).stdout;

  it('in JSON', async () => {
    const result = JSON.parse(await printed('--slope', '--format', 'json'));
    const byName = (start) => names.map((name, k) => [name, [expect.closeTo(start + k, 9)]]);
    expect([result.values, result.slopes].map(Object.entries)).toEqual([byName(1), byName(0)]);
    expect([result.x, Object.keys(result.of)]).toEqual([[1], names]);
  });

  it('in CSV, in a table and in a plot', async () => {
    const plot = join(folder, 'unknowns.svg');
    expect(await printed('--format', 'csv')).toContain(`t,${names}\n`);
    expect(await printed('--plot', plot)).toMatch(new RegExp(`^# t +${names.join(' +')}$`, 'm'));
    expect(readFileSync(plot, 'utf8').match(/class="mark-line/g)).toHaveLength(names.length);
  });
});

it.each('constructor class Math NaN v0 erf mapFor piecewise'.split(' '))(
  "a mesh's local value may be called %s",
  (name) => {
    const mesh = { name: 'class', local: { [name]: 2 }, map: `t^${name}` };
    expect(solve(PROBLEM, { scheme: 'upwind', mesh, n: 4 }).x[1]).toBe(1 / 16);
  },
);

it("a scheme's local values may have any names, and its kernel keeps those that are free", async () => {
  const names =
    'class Math c t0 da before options NaN fitted0 fine jump piecewise let peclet'.split(' ');
  const local = Object.fromEntries(names.map((name, k) => [name, `a + ${k}*h`]));
  const row = `${UPWIND} + h*(${names.join(' + ')})*f`;
  const file = save('names.json', JSON.stringify({ name: 'names', row, local }));
  const out = join(folder, 'names');
  expect(await layerfit('generate', file, '--out', out)).toMatchObject({ status: 0 });
  const { rowAt } = await import(join(out, 'names.ts'));
  const { source } = rowAt({ eps: 1, a: () => 2, b: () => 0, f: () => 1 }, 0.5)(0);
  expect(source).toBe(1 + 0.5 * names.reduce((total, _, k) => total + 2 + k / 2, 0));
  expect(readFileSync(join(out, 'names.ts'), 'utf8')).toContain('const peclet = ');
});

it.each([
  'globalThis.injected = 1',
  'constructor.constructor("injected()")()',
  'evaluate(1)',
  'import({})',
  '`${injected()}`',
  '1; injected()',
  'Math.constructor(1)',
  'np.__proto__',
  'eval(injected(), x = 0)',
])('refuses the expression %s everywhere', (text) => {
  const attempts = [
    () => solve({ ...PROBLEM, equation: `y'' = ${text}` }),
    () => solve({ ...PROBLEM, left: text }),
    () => solve({ ...PROBLEM, parameters: { eps: text } }),
    () => solve({ ...PROBLEM, parameters: { eps: 1, [text]: 1 } }),
    ...[
      { equation: [`y'' = piecewise(1, ${text} < 1, 2)`] },
      { functions: { 'a(x)': text } },
      { functions: { [`a(${text})`]: 1 } },
      { functions: { [`${text}(x)`]: 1 } },
      { right: undefined, conditions: [`y(${text}) = 1`] },
      { right: `int(${text}, x, 0, 1) = y` },
      { right: `int(y, ${text}, 0, 1) = 1` },
      { find: { c: text } },
      { find: { [text]: 1 } },
      { history: text },
      { guess: { [text]: 1 } },
    ].map((changes) => () => solve({ ...PROBLEM, ...changes })),
    () => solve({ ...PROBLEM, functions: { 'a(x)': 1 } }, { set: { a: text } }),
    () => solve(PROBLEM, { set: { eps: text } }),
    () => solve(PROBLEM, { guess: text }),
    () => solve(PROBLEM, { guess: { y: text } }),
    () => solve(PROBLEM, { guess: { [text]: 1 } }),
    () => solve(PAIR, { set: { 'f(x)': text } }),
    () => solve(PAIR, { set: { [`f(${text})`]: 1 } }),
    () => solve(STRING, { set: { lambda: text } }),
    () => solve(PROBLEM, { scheme: 'mixed-spline', options: { alpha: text } }),
    ...[
      { row: `piecewise(${UPWIND.replace('=', '-')}, ${text} < 1, f) = 0` },
      { row: "jump(w') = 0", cell: { equation: `w'' = ${text}` } },
      { row: "jump(w') = 0", cell: { basis: [1, text] } },
      { row: "jump(w') = 0", cell: { basis: [1, 'x', 'x^2', 'x^3'], ends: `w'' = ${text}` } },
      { weak: { form: `v*${text}`, quadrature: 'simpson' } },
      { weak: { form: 'v*(y - f)', quadrature: text } },
      { weak: { form: 'v*(y - f)', interpolation: [text] } },
      { row: "eps*y'' = f", derivatives: { "y''": text } },
      { row: `s*${UPWIND}`, fit: { factor: ['s'], 'exact-on': [text] } },
      { row: `s*${UPWIND}`, fit: { factor: ['s', text], 'exact-on': ['x^2'] } },
      { row: UPWIND, extrapolate: text },
    ].map((entry) => () => deriveScheme({ name: 's', ...entry })),
    ...[
      { map: text },
      { fine: text },
      { local: { k: text } },
      { local: { [text]: 1 } },
      { name: text },
    ].map(
      (entry) => () =>
        solve(PROBLEM, { scheme: 'upwind', mesh: { name: 'm', map: 't', ...entry } }),
    ),
  ];
  for (const attempt of attempts) expect(refusal(attempt).exitCode).toBe(2);
});

describe('free text', () => {
  const prose = (text) => ({ summary: text, source: text, range: text, defect: text });
  const schemeWith = (text) =>
    save(
      'scheme.json',
      JSON.stringify({
        name: 'class',
        row: `${UPWIND} + Math*h*f`,
        options: { Math: { default: 0, about: text } },
        ...prose(text),
      }),
    );
  const problemWith = (text) =>
    save('problem.json', JSON.stringify({ ...PROBLEM, name: text, description: text }));

  it.each(['kernel', 'solver'])('stays in the comments and strings of a %s', async (kind) => {
    const out = join(folder, kind);
    const problem =
      kind === 'solver' ? ['--problem', problemWith(INJECTED), '--set', 'eps=1\u2028-\n1/2'] : [];
    const result = await layerfit('generate', schemeWith(INJECTED), ...problem, '--out', out);
    expect(result.status, result.stderr).toBe(0);
    const texts = readdirSync(out, { recursive: true, encoding: 'utf8' })
      .filter((path) => path.endsWith('.ts'))
      .map((path) => readFileSync(join(out, path), 'utf8'))
      .filter((text) => text.includes('injected'));
    expect(texts).not.toEqual([]);
    // `define` replaces a name only where it is code.
    for (const text of texts) {
      const { code } = transformSync(text, { loader: 'ts', define: { injected: 'ESCAPED' } });
      expect(code).not.toContain('ESCAPED');
    }
  });

  it('in a warning of a doubtful reading stays on one line', () => {
    const { warnings } = solve({ ...PROBLEM, parameters: { eps: '1.0e\u2028-\n2' } });
    expect(warnings).toEqual([
      expect.stringMatching(/^parameters\.eps: "1\.0e - 2" is read as .*$/),
    ]);
  });

  it('of a mesh reaches no code, and starts no command in LaTeX', async () => {
    const meshWith = (text) =>
      save('mesh.json', JSON.stringify({ name: 'm', map: 't^2', summary: text, source: text }));
    const out = join(folder, 'mesh');
    const flags = ['--problem', problemWith(''), '--mesh', meshWith(INJECTED), '--out', out];
    expect((await layerfit('generate', 'upwind', ...flags)).status).toBe(0);
    expect(readFileSync(join(out, 'problem.ts'), 'utf8')).not.toContain('injected');
    const { stdout } = await layerfit('explain', meshWith(MARKUP), '--format', 'latex');
    expect(stdout).toContain('injected');
    expect(stdout).not.toContain('\\input');
  });

  it('opens no tag in a plot or a report', async () => {
    const [plot, report] = [join(folder, 'plot.svg'), join(folder, 'report.html')];
    const flags = [problemWith(MARKUP), '--scheme', schemeWith(MARKUP), '--n', '8'];
    await layerfit('solve', ...flags, '--plot', plot);
    await layerfit('study', ...flags, '--no-verdict', '--report', report);
    const [picture, page] = [plot, report].map((path) => readFileSync(path, 'utf8'));
    expect(page).toContain('&lt;script');
    expect(picture + page).not.toContain('<script>injected');
  });

  it('starts no command in LaTeX', async () => {
    const { stdout } = await layerfit('explain', schemeWith(MARKUP), '--format', 'latex');
    expect(stdout).toContain('injected');
    expect(stdout).not.toContain('\\input');
  });

  it('sends no control character to the terminal', async () => {
    const { both } = await layerfit(
      'solve',
      problemWith(''),
      '--scheme',
      schemeWith('\x1b[2Jclear'),
    );
    expect(both).toContain('[2Jclear');
    expect(both).not.toContain('\x1b');
  });
});

it.each(['../outside', 'a/b', 'a\\b', '=cmd', 'a,b', 'a"b'])(
  'refuses the scheme name %s, which would be a path or a CSV cell',
  async (name) => {
    const scheme = save('named.json', JSON.stringify({ name, row: UPWIND }));
    const before = readdirSync(folder);
    const result = await layerfit('generate', scheme, '--out', join(folder, 'named'));
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('named.json:1:') });
    expect(readdirSync(folder)).toEqual(before);
  },
);
