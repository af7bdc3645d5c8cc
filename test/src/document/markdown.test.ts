/** GitHub reads a page as CommonMark with tables, and only then looks for mathematics in it. */
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import katex from 'katex';
import MarkdownIt from 'markdown-it';
import { describe, expect, it } from 'vitest';
import { sym } from '../../../generator/language/expression/expr.js';
import { display } from '../../../src/document/display.js';
import { toMarkdown } from '../../../src/document/markdown.js';
import { formula, typeset } from '../../../src/document/typeset.js';
import { catalogue } from '../../../src/report/explain/catalogue.js';
import { PAGES } from '../../docs/markdown.js';
import { layerfit } from '../../support/cli.js';
import { builtin } from '../../support/derivation.js';
import { scratchFolder } from '../../support/input.js';
import { AWKWARD_TEXT, OWN_SCHEME } from '../../support/study-problems.js';

const parser = new MarkdownIt('commonmark').enable(['table', 'strikethrough']);
const { save } = scratchFolder();

/** The formulas in one line of text, as the parser leaves them. */
function inlineMaths(tokens): string[] {
  const found: string[] = [];
  const texts = tokens.map(({ type, content }) => (type === 'text' ? content : ''));
  tokens.forEach(({ type, content }, i) => {
    if (type === 'html_inline' && content === '<span>') texts[i + 1] = '';
    if (type !== 'code_inline' || !texts[i - 1]?.endsWith('$') || texts[i + 1]?.[0] !== '$') return;
    [texts[i - 1], texts[i + 1]] = [texts[i - 1].slice(0, -1), texts[i + 1].slice(1)];
    found.push(content);
  });
  for (const text of texts) {
    const pieces = text.split('$');
    if (pieces.length % 2 === 0 || text.includes('$$')) throw new Error(`a stray $ in: ${text}`);
    found.push(...pieces.filter((_, k) => k % 2 === 1));
  }
  return found;
}

/** The formulas of a page. Throws unless each reaches KaTeX as it was written, and parses. */
function mathsOf(markdown: string) {
  const tokens = parser.parse(markdown, {});
  const displays = tokens.filter(({ info }) => info === 'math').map(({ content }) => content);
  const inline = tokens.flatMap(({ children }) => (children ? inlineMaths(children) : []));
  for (const latex of inline)
    if (!['$', '`'].some((mark) => markdown.includes(mark + latex + mark)))
      throw new Error(`Markdown changed this: ${latex}`);
  for (const latex of displays)
    katex.renderToString(latex, { displayMode: true, strict: 'ignore' });
  for (const latex of inline) katex.renderToString(latex, { strict: 'ignore' });
  return { displays, inline, types: tokens.map(({ type }) => type) };
}

it.each([
  ['a display between dollars', '$$\na \\\\\nb\n$$', /stray/],
  ['a thin space', '$a\\,b$', /changed/],
  ['subscripts that pair up as emphasis', "$y'_{i}$ and $y_{i}$", /stray/],
  ['a bar in a table', '| a | b |\n| - | - |\n| $|a|$ | 1 |', /stray/],
  ['LaTeX that does not parse', '```math\n\\frac{1\n```', /KaTeX/],
])('the check finds %s', (_, markdown, message) => {
  expect(() => mathsOf(markdown)).toThrow(message);
});

it.each(PAGES)('the mathematics in %s survives', (page) => {
  const markdown = readFileSync(page, 'utf8');
  expect(mathsOf(markdown).displays).toHaveLength(markdown.match(/^```math$/gm)?.length ?? 0);
});

describe('the mathematics survives in', () => {
  const IDS = ['upwind', 'fitted-fourth-order', 'trigonometric-spline', 'compact-seventh-order'];

  it.each([...IDS, 'a file'])('the explanation of %s', async (id) => {
    const scheme = id === 'a file' ? save('own.json', JSON.stringify(OWN_SCHEME)) : id;
    const { displays, inline } = mathsOf(
      (await layerfit('explain', scheme, '--format', 'markdown')).stdout,
    );
    expect(displays.length).toBeGreaterThan(1);
    expect(inline.length).toBeGreaterThan(1);
  });

  it('the catalogue', () => {
    expect(mathsOf(catalogue(IDS.map(builtin))).displays.length).toBeGreaterThan(IDS.length);
  });

  it.each(['ilin', 'ilin,upwind'])('the tables of a study of %s', async (schemes) => {
    const flags = `--scheme ${schemes} --n 8,16 --vary eps=2^-4,1e-3 --format markdown`;
    const { stdout } = await layerfit('study', 'examples/boundary-layer.yaml', ...flags.split(' '));
    const { inline, types } = mathsOf(stdout);
    expect(types).toContain('table_open');
    expect(inline).toContain('\\varepsilon');
  });
});

describe("a user's text", () => {
  const piece = fc.constantFrom(
    ...[
      AWKWARD_TEXT,
      '```',
      '\n```\n',
      '~~~',
      '$$',
      '$',
      '`',
      '‘',
      'à',
      '\\',
      '|',
      '*',
      '_',
      '<',
      '&',
    ],
    ...[' ', ' ', 'a', "y'[1]", 'h_m', 'abs(a)', 'a_left', '^', '=', '(', ')', '{', '}', '[', ']'],
  );
  const texts = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(''));
  const RUNS = { seed: 11, numRuns: 300 };

  it('cannot close a display', () => {
    const property = fc.property(texts, (text) => {
      const displays = [display(sym('a'), sym('b'), { remark: typeset(text) })];
      const { types, displays: found } = mathsOf(toMarkdown([{ kind: 'displays', displays }]));
      expect(types).toEqual(['fence']);
      expect(found[0]).toMatch(/\\end\{aligned\}\n$/);
    });
    fc.assert(property, RUNS);
  });

  it('leaves the formulas and the cells of a table whole', () => {
    const property = fc.property(texts, fc.boolean(), (text, minor) => {
      const content = [formula(`x = ${text}`), ' ', text, ' ', formula("y'[1]*abs(a_left)")];
      const lines = [{ cells: [{ content }, { content }], minor }];
      const table = { kind: 'table', caption: content, head: [content, content], lines, notes: [] };
      expect(mathsOf(toMarkdown([table as any])).inline).toHaveLength(10);
    });
    fc.assert(property, RUNS);
  });
});
