import fc from 'fast-check';
import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { parseExpression } from '../../../generator/language/reading/parse.js';

import { printLatex } from '../../../generator/language/expression/print-latex.js';
import { breakLatex, latexWidth } from '../../../src/document/break-latex.js';
import { display } from '../../../src/document/display.js';
import { plain } from '../../../src/document/document.js';
import { latexProse } from '../../../src/document/escape-latex.js';
import { toHtml } from '../../../src/document/html.js';
import { toMarkdown } from '../../../src/document/markdown.js';
import { formula, typeset } from '../../../src/document/typeset.js';
import { AWKWARD_TEXT } from '../../support/study-problems.js';

const parse = (text: string) => parseExpression(text, { names: new Set(['x', 'eps']) });
const render = (latex: string) => katex.renderToString(latex, { strict: 'ignore' });

describe('mathematics in sentences', () => {
  test.each([
    ['Freeze a, b and f in a row.', 'Freeze $a$, $b$ and $f$ in a row.'],
    ['It is 1 (as z -> 0).', 'It is 1 (as $z\\to0$).'],
    ["Il'in is eps-uniform at n = 16", "Il'in is $\\varepsilon$-uniform at $n=16$"],
    ["Remove y''' and y[-1]", "Remove $y'''$ and $y_{i-1}$"],
    ['from 2^-4 to 3.2e-03', 'from $2^{-4}$ to $3.2\\cdot10^{-3}$'],
    ['A fourth-order row, e.g. Table 2', 'A fourth-order row, e.g. Table 2'],
  ])('%s', (sentence, latex) => expect(latexProse(typeset(sentence))).toBe(latex));

  test('any text keeps its characters and gives LaTeX that parses', () => {
    const piece = fc.constantFrom(
      ...`a|y'|eps|2|1e-3|^|_|(|)|[|]|{|}|*|-|=| | |,|.|\\|$|%|&|#|sqrt(|exp|é`.split('|'),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
        const text = pieces.join('');
        expect(plain(typeset(text))).toBe(text);
        render(`\\text{${latexProse([...typeset(text), ' ', formula(`x = ${text}`)])}}`);
      }),
      { seed: 3, numRuns: 600 },
    );
  });
});

describe('LaTeX of an expression', () => {
  test.each([
    ['x^2/12*(1 + x/eps)', '\\frac{x^{2}}{12} \\left(1 + \\frac{x}{\\varepsilon}\\right)'],
    ['2*x/(3*eps)', '\\frac{2 x}{3 \\varepsilon}'],
    ['x*2^x', 'x \\cdot 2^{x}'],
  ])('%s is set as a person would', (text, latex) => expect(printLatex(parse(text))).toBe(latex));
});

describe('a long formula', () => {
  const terms = Array.from({ length: 30 }, (_, k) => `${k + 2}*x^${k + 2}/eps`).join(' - ');
  const long = parse(`(1 + x)*(${terms})/(3*eps) - exp(${terms})`);

  test('is broken into lines of LaTeX that each fit and parse', () => {
    const lines = breakLatex(long, 60);
    expect(lines.length).toBeGreaterThan(4);
    expect(Math.max(...lines.map(latexWidth))).toBeLessThan(66);
    lines.forEach(render);
  });

  test('reads back from its lines of text', () => {
    const { text } = display(parse('x'), long);
    expect(Math.max(...text.map(({ length }) => length))).toBeLessThan(92);
    expect(parse(text.join(' ').slice('x = '.length))).toEqual(long);
  });
});

test('text stays text in HTML and Markdown', () => {
  const blocks = [{ kind: 'paragraph', content: [AWKWARD_TEXT] }] as const;
  expect(toHtml(blocks).match(/<[^>]*>/g)).toEqual(['<p>', '</p>']);
  expect(toMarkdown(blocks).replace(/<span>\\\$<\/span>|\\./g, '')).not.toMatch(/[<>$_|#~]/);
});
