import { describe, expect, it } from 'vitest';
import { solve } from '../../../src/index.js';
import { layerfit } from '../../support/cli.js';
import { PROBLEM, scratchFolder } from '../../support/input.js';
import { BEAM, BRATU_PAIR, DELAYED_PAIR, PAIR, STRING } from '../../support/systems.js';

const { save } = scratchFolder();
const run = (problem: object, ...flags: string[]) =>
  layerfit('solve', save('problem.json', JSON.stringify(problem)), ...flags);
const printed = async (problem: object, ...flags: string[]) =>
  (await run(problem, ...flags)).stdout;
const json = async (problem: object, ...flags: string[]) =>
  JSON.parse(await printed(problem, '--format', 'json', ...flags));

describe('each format has each unknown', () => {
  const flags = ['--at', '0.01,0.5', '--slope'];
  const rows = () => {
    const [u, theta] = ['u', 'theta'].map(solve(PAIR).of);
    return [0.01, 0.5].map((x) => [x, u.at(x), theta.at(x), u.slopeAt(x), theta.slopeAt(x)]);
  };

  it('csv', async () => {
    const lines = ["x,u,theta,u',theta'", ...rows().map((row) => row.join()), ''];
    expect(await printed(PAIR, ...flags, '--format', 'csv')).toBe(lines.join('\n'));
  });

  it('csv, where a single unknown is always y', async () => {
    const text = await printed(
      { ...BEAM, equation: "w''''(t) = 24", left: ['w = 0', "w' = 0"], right: ['w = 0', "w' = 0"] },
      ...flags,
      '--format',
      'csv',
    );
    expect(text).toMatch(/^x,y,slope\n/);
  });

  it('table', async () => {
    const text = await printed(PAIR, ...flags);
    expect(text).toMatch(/^# x +u +theta +u' +theta'$/m);
    expect(text.match(/^\d.*/gm)!.map((line) => line.split(/ +/).map(Number))).toEqual(
      rows().map((row) => row.map((value) => expect.closeTo(value, 10))),
    );
  });

  it('json, beside the keys of the first', async () => {
    const [x, u, theta, du, dtheta] = rows()[0].map((_, k) => rows().map((row) => row[k]));
    const s = solve(PAIR);
    const { errorEstimate, layers } = s.of('theta');
    expect(await json(PAIR, ...flags)).toEqual({
      ...JSON.parse(JSON.stringify(s)),
      ...{ x, y: u, slope: du, values: { u, theta }, slopes: { u: du, theta: dtheta } },
      of: {
        u: { errorEstimate: s.errorEstimate, layers: s.layers },
        theta: { errorEstimate, layers },
      },
    });
  });
});

describe('the summary', () => {
  it('lists equations and conditions, and errors and layers by unknown', async () => {
    const text = await printed(PAIR, '--at', '0');
    expect(text).toMatch(/^# equations: {2}eps\^2\*u''.*\n# {13}eps\^2\*theta''/);
    expect(text).toContain('# conditions: u(0) = 1\n#             theta(0) = 1/2\n');
    expect(text).toMatch(/^# errors: +u: estimated error .*\n# +theta: estimated error/m);
    expect(text).toMatch(/^# layers: +u: width 1.0e-2 at x = 0\n# +theta: width/m);
  });

  it('gives the place of a condition that names none', async () => {
    expect(await printed(BEAM, '--at', '0')).toMatch(/^# +y' = 0 at x = 1$/m);
  });

  it('sets found constants apart', async () => {
    const text = await printed(STRING, '--at', '0');
    expect(Number(/^# found: +lambda = (.*)/m.exec(text)![1])).toBeCloseTo(1, 7);
    expect(text).not.toContain('parameters');
  });

  it('has the histories that are read, given or implied', async () => {
    const histories = async (...flags) =>
      (await printed(DELAYED_PAIR, '--at', '0', ...flags)).match(/\w = [^=]* for x .*/g);
    expect(await histories()).toEqual(['u = 1 + x for x < 0', 'v = 2 for x < 0']);
    expect(await histories('--set', 'delta=0')).toBeNull();
    expect(await histories('--shifts', 'taylor')).toBeNull();
  });
});

describe('--at', () => {
  const LONG = { ...PROBLEM, domain: [0, 'L'], parameters: { eps: 0.01, L: 'pi' } };

  it.each([
    ['0..0.4:0.1', [0, 0.1, 0.2, 0.3, 0.4]],
    ['1e-6..1e-4,3,3', [1e-6, 1e-5, 1e-4, 3, 3]],
    ['0..pi:pi/2', [0, Math.PI / 2, Math.PI]],
    ['L..0:L/2', [Math.PI, Math.PI / 2, 0]],
    ['eps..1,max(eps,2)', [0.01, 0.1, 1, 2]],
    ['1-2^-50..1:2^-51', [1 - 2 ** -50, 1 - 2 ** -51, 1]],
    ['0..1:0.0005', Array.from({ length: 2001 }, (_, i) => i / 2000)],
  ])('takes %s', async (points, x) => {
    expect((await json(LONG, '--at', points)).x).toEqual(x);
  });

  it.each([
    ['0..1:0.3', 'whole steps'],
    ['0..1', 'needs a step'],
    ['0..M:1', 'unknown name "M"'],
    ['0..4:1', '4 is not in the domain'],
    ['0..1:1e-9', 'more than'],
  ])('refuses %s', async (points, cause) => {
    const stderr = expect.stringContaining(cause);
    expect(await run(LONG, '--at', points)).toMatchObject({ status: 2, stdout: '', stderr });
  });
});

describe('--set with a function', () => {
  const problem = { ...PROBLEM, equation: "eps*y'' + y' = f(x, 2)", functions: { 'f(x, k)': 'k' } };
  const set = ['--set', 'f(x,c)=piecewise(1, x <= 1/2, max(0,c)),eps=1e-3'];
  const written = {
    ...PROBLEM,
    equation: "eps*y'' + y' = piecewise(1, x <= 1/2, 2)",
    parameters: { eps: 1e-3 },
  };

  it('solves the problem as if it were written so', async () => {
    const { y, parameters } = await json(problem, ...set, '--at', '0.25');
    expect([y[0], parameters]).toEqual([
      expect.closeTo(solve(written).at(0.25), 10),
      { eps: 1e-3 },
    ]);
  });

  it('studies it so too', async () => {
    const errors = async (given: object, ...flags: string[]) => {
      const file = save('study.json', JSON.stringify(given));
      const { stdout } = await layerfit(
        'study',
        file,
        '--scheme',
        'upwind',
        '--n',
        '8,16',
        '--format',
        'json',
        ...flags,
      );
      return JSON.parse(stdout).rows.map(({ error }) => error.toPrecision(8));
    };
    expect(await errors(problem, ...set)).toEqual(await errors(written));
  });
});

it.each([
  [['y=4*sin(pi*x)', 'v=4*pi*cos(pi*x)']],
  [['v = 4*pi*cos(pi*x), y = 4*sin(pi*x)']],
  [['piecewise(4*sin(pi*x), x <= 1, 0)', 'v=4*pi*cos(pi*x)']],
])('starts from the guesses %j', async (guesses) => {
  const { y } = await json(
    BRATU_PAIR,
    '--at',
    '0.5',
    ...guesses.flatMap((text) => ['--guess', text]),
  );
  expect(y[0]).toBeCloseTo(4.0914672, 6);
});
