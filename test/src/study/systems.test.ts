import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseProblem } from '../../../generator/language/problem/parse.js';
import { solve, study } from '../../../src/index.js';
import { planStudy } from '../../../src/study/plan/plan.js';
import { layerfit } from '../../support/cli.js';
import {
  CONVECTIVE,
  COUNTERFLOW,
  manufacturedPair,
  TWO_SCALES,
} from '../../support/coupled-problems.js';
import { scratchFolder } from '../../support/input.js';
import { LAYER } from '../../support/study-problems.js';

const { folder, save } = scratchFolder();
const SMOOTH = manufacturedPair(CONVECTIVE);

it('gives the largest error over the unknowns, and each one its own', () => {
  const [row] = study(SMOOTH, { scheme: 'central', n: [32, 64] }).rows;
  const solution = solve(SMOOTH, { scheme: 'central', n: 32 });
  const { u, v } = row.unknowns!;
  expect(row.reference).toBe('exact');
  expect(row.error).toBe(Math.max(u.error!, v.error!));
  for (const [name, { error, order }] of Object.entries({ u, v })) {
    expect(error! / solution.of(name).measuredError!).toBeCloseTo(1, 1);
    expect(order).toBeCloseTo(2, 1);
  }
  expect(study(LAYER, { scheme: 'central', n: 32 }).rows[0]).not.toHaveProperty('unknowns');
});

it('finds the double-mesh figure of each unknown beside its true error', () => {
  const [row] = study(SMOOTH, { scheme: 'central', n: 64, reference: 'double-mesh' }).rows;
  for (const { error, trueError } of [row, ...Object.values(row.unknowns!)])
    expect(error! / trueError!).toBeCloseTo(3 / 4, 2);
});

it('checks the exact solution of every unknown', () => {
  const withV = (v: string) => ({ ...SMOOTH, exact: { ...SMOOTH.exact, v } });
  const run = (v: string) => () => study(withV(v), { scheme: 'central', n: 16 });
  expect(run('2 + cos(3*x) + x')).toThrow(/does not satisfy the condition v/);
  expect(run('2 + cos(3*x) + x*(1 - x)')).toThrow(/does not satisfy equation 1/);
});

it('finds the perturbation in a parameter whose layer is not the thinnest', () => {
  const options = { scheme: 'upwind', set: { eps1: 1e-20 }, vary: { eps: [1e-2, 1e-3] } };
  const { perturbation } = planStudy(parseProblem(TWO_SCALES), options);
  expect(perturbation!.name).toBe('eps');
  expect(perturbation!.width({ eps1: 1e-20, eps: 3e-3 })).toBeCloseTo(1e-3, 5);
});

it('gives a verdict on a system', () => {
  const options = { scheme: 'upwind', n: [32, 64], vary: { eps: [1e-2, 1e-4] } };
  expect(study(COUNTERFLOW, options).uniformity[0].verdict!.uniform).toBe(false);
});

const WITH_FUNCTION = {
  ...COUNTERFLOW,
  equations: ["eps*u'' - a(x)*u' - 3*(u - v) = 0", COUNTERFLOW.equations[1]],
  functions: { 'a(x)': '5 + x' },
};

it('sets a function, and refuses to vary one', () => {
  const options = { scheme: 'ilin', n: 32 };
  expect(study(WITH_FUNCTION, { ...options, set: { 'a(x)': '1' } }).rows[0].error).toBeCloseTo(
    study(COUNTERFLOW, options).rows[0].error!,
    10,
  );
  expect(() => study(WITH_FUNCTION, { ...options, vary: { 'a(x)': ['1', 'x'] } })).toThrow(
    /the function "a\(x\)" cannot be varied/,
  );
});

it('writes a column for each unknown, and a report with the whole problem', async () => {
  const [file, report] = [save('pair.json', JSON.stringify(WITH_FUNCTION)), join(folder, 'r.html')];
  const flags = ['--scheme', 'upwind', '--n', '16,32', '--set', 'a(x)=2+x^2', '--format', 'csv'];
  const { stdout } = await layerfit('study', file, ...flags, '--report', report);
  expect(stdout.split('\n')[0]).toContain('reference,error.u,order.u,error.v,order.v,failure');
  const html = readFileSync(report, 'utf8');
  const problem = html.slice(html.indexOf('id="problem"'), html.indexOf('</section>'));
  for (const text of ['varepsilon u', 'varepsilon v', 'u(0)', 'u(1)', 'v(0)', 'v(1)', 'x^{2}'])
    expect(problem).toContain(text);
  expect(html).not.toContain('katex-error');
});
