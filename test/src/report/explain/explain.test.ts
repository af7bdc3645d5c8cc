import { expect, test } from 'vitest';
import { scratchFolder } from '../../../support/input.js';
import { OWN_SCHEME } from '../../../support/study-problems.js';
import { layerfit } from '../../../support/cli.js';

const { save } = scratchFolder();

test('the text goes from premises to the result, and credits each step', async () => {
  const { stdout, status } = await layerfit('explain', 'ilin');
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /From the declaration[^]*coth\([^]*Done by nerdamer[^]*Order 2 at fixed eps[^]*\d+ multiplications/,
  );
  const steps = stdout.match(/^\d+\. .*\n-+$/gm);
  expect(stdout.match(/^(Done by|From the declaration)/gm)).toHaveLength(steps!.length);
});

test('the JSON has the order, the pole, the cost and the maker of each step', async () => {
  const data = JSON.parse(
    (await layerfit('explain', 'fitted-fourth-order', '--format', 'json')).stdout,
  );
  expect(data.order).toBe(4);
  expect(data.poles).not.toHaveLength(0);
  expect(data.cost.multiplications).toBeGreaterThan(0);
  expect(new Set(data.steps.map(({ kind }) => kind))).toEqual(
    new Set(['premise', 'substitution', 'fit', 'row', 'truncation']),
  );
  expect(data.steps.filter(({ kind }) => kind === 'fit').map(({ by }) => by)).toContain('nerdamer');
});

test("a user's file is explained in Markdown, with its own words escaped", async () => {
  const { stdout } = await layerfit(
    'explain',
    save('own.json', JSON.stringify(OWN_SCHEME)),
    '--format',
    'markdown',
  );
  expect(stdout).toMatch(/^# own-scheme\n/);
  expect(stdout).toMatch(/^```math\n\\begin\{aligned\}\n[^`]*\\sigma &= z \\coth\(z\) - z/m);
  expect(stdout).toContain('&lt;script&gt;');
});

test('an unknown scheme exits 2 with the nearest name', async () => {
  const { status, stderr } = await layerfit('explain', 'ilim');
  expect(status).toBe(2);
  expect(stderr).toMatch(/did you mean "ilin"/);
});
