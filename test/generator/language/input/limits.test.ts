import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { parameterValues } from '../../../../generator/language/problem/parameters.js';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { PROBLEM, refusal } from '../../../support/input.js';

it('refuses input past each limit, within a heap of 512 MB', () => {
  const args = [
    '--max-old-space-size=512',
    '--import',
    'tsx',
    'test/generator/language/input/oversized.ts',
  ];
  const printed = execFileSync(process.execPath, args, { encoding: 'utf8', timeout: 100_000 });
  const lines = printed.trim().split('\n');
  expect(lines).toHaveLength(31);
  expect(lines.filter((line) => !/: (mesh-)?limit$/.test(line))).toEqual([]);
});

it('works out a long chain of parameters without running out of stack', () => {
  const chain = Array.from({ length: 400 }, (_, i) => [`p${i}`, `p${i + 1}${' + pi'.repeat(30)}`]);
  const parameters = { eps: 'p0', ...Object.fromEntries(chain), p400: 0 };
  expect(parameterValues(parseProblem({ ...PROBLEM, parameters }))[0]).toBeCloseTo(12000 * Math.PI);
});

it('reads a long chain of functions, each of which calls a later one', () => {
  const chain = Array.from({ length: 199 }, (_, i) => [
    `f${i}(x)`,
    `${'('.repeat(60)}f${i + 1}(x + 1)${')'.repeat(60)}`,
  ]);
  const functions = { ...Object.fromEntries(chain), 'f199(x)': 'x' };
  const problem = parseProblem({ ...PROBLEM, parameters: { eps: 'f0(0)' }, functions });
  expect(parameterValues(problem)[0]).toBe(199);
});

it('does not backtrack over a run of subscripts', () => {
  const parameters = { [`a${'₁'.repeat(90)}!`]: 1 };
  expect(refusal(() => parseProblem({ ...PROBLEM, parameters })).reason).toContain('be a name');
});
