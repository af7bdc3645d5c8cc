import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  isExpected,
  lastPlace,
  matchesPrinted,
  matchesRecomputed,
} from '../../reproduce/agreement.js';
import { figuresOf, type Figure } from '../../reproduce/figures.js';
import { readPapers } from '../../reproduce/papers.js';
import { paperReport, summary } from '../../reproduce/report.js';

const results = readPapers().map((paper) => ({ paper, figures: figuresOf(paper) }));

describe.each(results)('$paper.name', ({ figures }) => {
  const withStatus = (...names: string[]) => figures.filter(({ status }) => names.includes(status));

  it('gives every recomputed figure', () => {
    expect(figures.filter((figure) => !matchesRecomputed(figure))).toEqual([]);
  });

  it('gives the printed figure of every cell that is said to reproduce', () => {
    expect(withStatus('reproduced').filter((figure) => !matchesPrinted(figure))).toEqual([]);
  });
});

describe('the report', () => {
  it('counts all cells, as the errata do', () => {
    const errata = readFileSync(new URL('../../docs/errata.md', import.meta.url), 'utf8');
    expect(summary(results)).toMatch(/^all +1856 +1441 +197 +13 +205 +0$/m);
    expect(errata).toContain(summary(results));
  });

  const { paper, figures } = results.find(({ paper }) => paper.name === 'mixed-spline')!;

  it('prints our figure beside the printed one', () => {
    expect(paperReport({ paper, figures })).toMatch(/2\.8681e-03 +2\.868\de-3 +reproduced/);
  });

  it.each([1.006, NaN])('marks a figure that is off by the factor %f', (factor) => {
    const off: Figure = { ...figures[0], ours: factor * figures[0].ours };
    expect(isExpected(off)).toBe(false);
    expect(paperReport({ paper, figures: [off] })).toMatch(/UNEXPECTED[^]*0 reproduced.* 1 unexp/);
  });
});

it.each([
  ['2.8681e-03', 1e-7],
  ['3.1667e-008', 1e-12],
  ['0.0031533', 1e-7],
  ['2.22', 0.01],
  ['3', 1],
])('finds the last place of %s', (printed, place) => {
  expect(lastPlace(printed) / place).toBeCloseTo(1, 12);
});
