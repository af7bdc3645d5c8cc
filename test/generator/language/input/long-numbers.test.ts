import { expect, it } from 'vitest';
import { Document } from '../../../../generator/language/input/document.js';
import { parameterValues } from '../../../../generator/language/problem/parameters.js';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { printCondition } from '../../../../generator/language/problem/print.js';

const fileWith = (k: string, c: string, right = '0') =>
  new Document(
    'p.json',
    `{"equation": "y'' = c", "domain": [0, 1], "left": 0, "right": ${right}, "parameters": {"k": ${k}, "c": "${c}"}}`,
  ).value;

it.each([
  ['0.99999999999999999999', '(1 - k)*1e20', 1],
  ['0.99999999999999985', '(1 - k)*1e16', 1.5],
  ['9.9999999999999985e-1', '(1 - k)*1e16', 1.5],
  ['9007199254740993', 'k - 2^53', 1],
  ['1e-330', 'k*1e300*1e30', 1],
])('%s keeps its digits in %s, unquoted, quoted and set', (k, c, value) => {
  expect(parameterValues(parseProblem(fileWith(k, c)))[1]).toBe(value);
  expect(parameterValues(parseProblem(fileWith(`"${k}"`, c)))[1]).toBe(value);
  expect(parameterValues(parseProblem(fileWith('2', c)), { k })[1]).toBe(value);
});

it('does not print a long decimal as the short one that it rounds to', () => {
  const problem = parseProblem(fileWith('1', '1', '0.99999999999999999999'));
  expect(printCondition(problem, problem.conditions[1])).toBe(
    `y = ${'9'.repeat(20)}/1${'0'.repeat(20)}`,
  );
});

it('leaves plain numbers for other readers', () => {
  expect(new Document('nodes.json', '[0, 0.10000000000000001]').value).toEqual([0, 0.1]);
});
