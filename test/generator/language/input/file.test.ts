import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { withDocument } from '../../../../generator/language/input/file.js';
import { LIMITS } from '../../../../generator/limits.js';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { PROBLEM, refusal, scratchFolder } from '../../../support/input.js';

const { folder, save } = scratchFolder();
const read = (content) => withDocument(save('p.yaml', content), parseProblem);
const CLEAN = `equation: eps*y'' + y' = 1
domain: [0, 1]
parameters:
  eps: 0.01
left: y = 0
right: y = 1
`;
const changed = (from, to) => CLEAN.replace(from, () => to);
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a file gives the same problem', () => {
  it.each([
    ['as plain YAML', CLEAN],
    ['as JSON with tabs', JSON.stringify(PROBLEM, null, '\t')],
    ['with a byte-order mark', `\ufeff${CLEAN}`],
    ['in UTF-16', utf16(`\ufeff${CLEAN.replaceAll('eps', 'ε')}`)],
    ['in big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
    ['in UTF-16 with no mark', utf16(CLEAN)],
    ['with Windows line ends', CLEAN.replaceAll('\n', '\r\n')],
    ['with old Mac line ends', CLEAN.replaceAll('\n', '\r')],
    ['with non-breaking spaces', CLEAN.replaceAll(' ', '\u00a0')],
    ['with keys in capitals', CLEAN.replace(/^\w+/gm, (key) => key.toUpperCase())],
    ['with quoted numbers', changed('0.01', '"1E-2"').replace('[0, 1]', `['0', "1"]`)],
    ['with a folded equation', changed("eps*y'' +", ">\n  eps*y''\n  +")],
    ['with an ordered mapping', changed('\n  eps: 0.01', ' !!omap [eps: 0.01]')],
    ['with pairs', changed('\n  eps', ' !!pairs\n  - eps')],
    ['with an alias', changed('left: y = 0', 'left: &zero y = 0\ndescription: *zero')],
    ['in a Markdown fence', `\`\`\`yaml\n${CLEAN}\`\`\`\n`],
    ['as JSON with a comment', `// a note\n${JSON.stringify(PROBLEM)}`],
    ['with a Latin-1 comment', Buffer.from(`# café\n${CLEAN}`, 'latin1')],
  ])('%s', (_, content) =>
    expect(read(content)).toEqual({ ...parseProblem(PROBLEM), entries: expect.anything() }),
  );
});

it('shows the file, the line, the cause and a caret', () => {
  const { message } = refusal(() => read(changed('y = 1', '"y = 2*esp"')));
  expect(message.split('\n')).toEqual([
    `${join(folder, 'p.yaml')}:6:15: right: unknown name "esp"; did you mean "eps"?`,
    '  right: "y = 2*esp"',
    '                ^',
  ]);
});

it('places a failure that comes later, from a promise', async () => {
  const later = withDocument(save('p.yaml', changed('0.01', 'k')), async (v) => parseProblem(v));
  await expect(later).rejects.toMatchObject({ place: { line: 4, column: 8 } });
});

it.each([
  [changed('\n  eps: 0.01', ' {eps: 0,01}'), 3, 20, 'write 0.01'],
  [changed('\n  eps: 0.01', ' {eps:0.01}'), 3, 14, 'space after the colon'],
  [changed('\n  eps: 0.01', ' {eps: max(1,2)}'), 3, 25, 'double quotes'],
  [changed('0.01', '0,01'), 4, 9, 'write 0.01'],
  [changed('eps: 0.01', 'ε: 2*eps'), 4, 6, 'circular'],
  [changed('domain', 'Domian'), 2, 1, 'did you mean "domain"'],
  [changed('left: y = 0', 'Left: y = q'), 5, 11, 'unknown name "q"'],
  [changed("eps*y'' +", ">\n  eps*y''\n  + q +"), 3, 5, 'unknown name "q"'],
  [changed("eps*y'' + y' = 1", "'eps*y'' + y = 1'"), 1, 12, 'single quotes'],
  [changed("eps*y'' + y' = 1", `"\\epsilon y'' = 1"`), 1, 12, 'backslash'],
  [changed("eps*y'' + y' = 1", `"y'' = \\cos x"`), 1, 18, 'backslash'],
  [changed('eps*', '- eps*'), 1, 11, 'double quotes'],
  [changed('eps*', '&eps '), 1, 16, 'anchor'],
  [changed('0.01', '!!js/function f'), 4, 8, 'tag'],
  [changed('0.01', '!!binary AQ=='), 4, 8, '"!!binary" has no meaning'],
  [changed('0.01', '!!timestamp 2001-01-01'), 4, 8, '"!!timestamp" has no meaning'],
  [changed('\n  eps: 0.01', ' !!set {eps}'), 3, 13, '"!!set" has no meaning'],
  [changed('\n  eps: 0.01', ' !!omap [1]'), 3, 21, 'name: value'],
  [changed('\n  eps: 0.01', ' !!pairs [eps: 1, eps: 2]'), 3, 30, 'given twice'],
  [changed('\n  eps: 0.01', ' {eps: Sqrt[2]}'), 3, 23, 'double quotes'],
  [changed('  eps', '\teps'), 4, 1, 'tabs'],
  [`${CLEAN}left: y = 2`, 7, 1, 'given twice'],
  [`${CLEAN}---\n${CLEAN}`, 7, 1, 'one document'],
  [Buffer.from(changed('0.01', '10²'), 'latin1'), 4, 10, 'save the file as UTF-8'],
  ['- 1\n- 2', 1, 1, 'a problem is a mapping'],
])('refuses %j', (content, line, column, cause) => {
  const error = refusal(() => read(content));
  expect(error.reason).toContain(cause);
  expect(error.place).toMatchObject({ line, column });
  expect(error.exitCode).toBe(2);
});

it.each([
  [() => join(folder, 'missing.yaml'), 'no such file'],
  [() => folder, 'it is a folder'],
  [() => save('empty.yaml', '# nothing\n'), 'empty'],
  [() => save('image.png', Uint8Array.of(137, 80, 78, 71, 0, 0, 0, 13)), 'not text'],
])('names a file that cannot be read: %#', (make, cause) => {
  const path = make();
  const error = refusal(() => withDocument(path, parseProblem));
  expect(error.reason).toContain(cause);
  expect(error.place.file).toBe(path);
});

const laughs = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);
it.each([
  ['a large file', `# ${'-'.repeat(LIMITS.fileBytes)}`, 'bytes'],
  ['many entries', `a: [${'1,'.repeat(LIMITS.fileTokens)}]`, 'tokens'],
  ['deep brackets', '['.repeat(200_000), 'nest'],
  ['deep lists', '- '.repeat(100_000), 'nest'],
  ['an alias of itself', 'a: &a [*a]', 'nest'],
  ['aliases that multiply', ['a0: &a0 ha', ...laughs].join('\n'), 'aliases'],
])('stops at %s', (_, content, cause) => {
  const error = refusal(() => read(content));
  expect(error.code).toBe('limit');
  expect(error.reason).toContain(cause);
});
