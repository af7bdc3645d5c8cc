import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../../support/input.js';
import { AWKWARD_TEXT, LAYER, OWN_SCHEME } from '../../support/study-problems.js';
import { chromiumPath, withPage } from '../../support/browser.js';
import { layerfit } from '../../support/cli.js';

const { folder, save } = scratchFolder();
const path = join(folder, 'report.html');

beforeAll(async () => {
  const problem = save('problem.json', JSON.stringify({ ...LAYER, name: AWKWARD_TEXT }));
  const schemes = `upwind,ilin,${save('own.json', JSON.stringify(OWN_SCHEME))}`;
  const flags = [
    '--scheme',
    schemes,
    '--n',
    '16..64',
    '--vary',
    'eps=1e-1..1e-9:4',
    '--report',
    path,
  ];
  expect((await layerfit('study', problem, ...flags)).status).toBe(0);
});

test('the report holds three schemes, refers to no other file and has no script', () => {
  const html = readFileSync(path, 'utf8');
  expect(html.match(/(?<=<h3>)[^<]*/g)).toEqual(['upwind', 'ilin', 'own-scheme']);
  expect(html.match(/<table>/g)).toHaveLength(4);
  expect(html.match(/<figure><svg/g)).toHaveLength(5);
  expect(html.match(/(?:href=|src=|url\()(?!"?(?:data:|#)).{0,40}/g)).toBeNull();
  expect(html).not.toMatch(/<script|katex-error/);
});

test.skipIf(!chromiumPath)('in a browser it shows formulas and figures, and logs nothing', () =>
  withPage(async (page) => {
    const [messages, requests]: string[][] = [[], []];
    page.on('console', (message) => messages.push(message.text()));
    page.on('pageerror', ({ message }) => messages.push(message));
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(path).href);
    const seen = await page.evaluate(async () => {
      const sizes = (selector: string) =>
        [...document.querySelectorAll(selector)].map((node) => node.getBoundingClientRect());
      const fonts = [...(await document.fonts.ready)].filter(({ status }) => status === 'loaded');
      return {
        fonts: fonts.map(({ family }) => family),
        formulas: sizes('.katex-display').map(({ height }) => height),
        figures: sizes('figure > svg').map(({ height }) => height),
        curves: sizes('figure .mark-line path').filter(({ width }) => width > 100).length,
        overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
      };
    });
    expect(await page.textContent('h1')).toBe(AWKWARD_TEXT);
    expect(await page.textContent('#problem .katex-html')).toMatch(/^ε\s*y′′/);
    expect(await page.textContent('#findings')).toMatch(/upwind is not.*\nilin looks/);
    expect(seen.fonts).toEqual(expect.arrayContaining(['KaTeX_Main', 'KaTeX_Math']));
    expect(seen.formulas.filter((height) => height > 15).length).toBeGreaterThan(10);
    expect(seen.figures.filter((height) => height > 200)).toHaveLength(5);
    expect(seen.curves).toBeGreaterThan(30);
    expect(seen.overflow).toBe(0);
    expect(messages).toEqual([]);
    expect(requests.filter((url) => !url.startsWith('data:'))).toEqual([pathToFileURL(path).href]);
  }),
);
