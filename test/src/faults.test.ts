/** Inputs that a release got wrong, refused, or met with a misleading message. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeFiles } from '../../generator/emit/write.js';
import { MARK } from '../../generator/emit/generated-mark.js';
import { withDocument } from '../../generator/language/input/file.js';
import { parseProblem } from '../../generator/language/problem/parse.js';
import { solve, study, type GeneralProblem } from '../../src/index.js';
import { standaloneSources } from '../../src/standalone/index.js';
import { scratchFolder } from '../support/input.js';

const { cases } = JSON.parse(readFileSync('test/data/faults.json', 'utf8'));
const { folder, save } = scratchFolder();

async function solutionOf({ id, problem, file, options, standalone }) {
  if (file) return withDocument(save(`${id}.yaml`, file), (data) => solve(data as GeneralProblem));
  if (!standalone) return solve(problem, options);
  const sources = standaloneSources(parseProblem(problem), undefined, { name: 'module' });
  const files = sources.flatMap((own) => [...own]);
  writeFiles(folder, new Map(files.map(([path, text]) => [path, `${MARK}\n${text}`])));
  return (await import(join(folder, 'module.ts'))).solve(options);
}

/** The largest error, as a share of what is promised. */
function errorOf(solution, { x, y, slope, slopeScale, options }) {
  const tol = options?.tol ?? 1e-8;
  if (!x) return Infinity;
  const [values, truth, allowed] = slope
    ? [x.map(solution.slopeAt), slope, 100 * tol * slopeScale]
    : [x.map(solution.at), y, tol * Math.max(...[...y, ...solution.y].map(Math.abs))];
  return Math.max(...values.map((value, i) => Math.abs(value - truth[i]))) / allowed;
}

async function outcomeOf(fault) {
  try {
    const solution = await solutionOf(fault);
    const isRight = errorOf(solution, fault) <= 1;
    return { isRight, told: solution.warnings.join('\n') };
  } catch (error) {
    expect(error).toMatchObject({ name: 'LayerfitError' });
    return { isRight: false, told: (error as Error).message };
  }
}

describe('the known faults', () => {
  const solved = cases.filter((fault) => !fault.study);

  it.each(solved.filter((fault) => fault.expect === 'right'))('$id is right', async (fault) => {
    expect(await outcomeOf(fault)).toEqual({ isRight: true, told: '' });
  });

  it.each(solved.filter((fault) => fault.expect === 'told'))(
    '$id is right, or told',
    async (fault) => {
      const { isRight, told } = await outcomeOf(fault);
      if (!isRight) expect(told).toMatch(new RegExp(fault.says ?? '.'));
      expect(told).not.toMatch(new RegExp(fault.never ?? 'fault in layerfit'));
    },
  );

  it.each(cases.filter((fault) => fault.study))('$id gets its verdict', (fault) => {
    const { uniformity } = study(fault.problem, fault.study);
    expect(uniformity.map(({ verdict }) => verdict?.uniform)).toEqual([fault.uniform]);
  });
});

it('offers to take an unknown coordinate as the variable, which then works', () => {
  const problem = { equation: "y'' + 2/r*y' = 6", domain: [0, 1], right: 1 } as GeneralProblem;
  expect(() => solve(problem)).toThrow('say "variable: r"');
  expect(solve({ ...problem, variable: 'r' }).at(0.5)).toBeCloseTo(0.25, 10);
});
