/** Tries inputs past each limit, and prints how each ended. limits.test.ts runs it on a small heap. */
import { deriveScheme } from '../../../../generator/index.js';
import { LIMITS } from '../../../../generator/limits.js';
import { solve } from '../../../../src/index.js';

const list = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const nested = (depth, wrap) => list(depth, Number).reduce((text) => wrap(text), 'x');
const named = (count, text) => Object.fromEntries(list(count, (i) => [`p${i}`, text]));
/** Functions of which each is written in terms of the one before. */
const defined = (count, body) =>
  Object.fromEntries(list(count, (i) => [`f${i}(x)`, body(i > 0 ? `f${i - 1}(x)` : 'x')]));
const BASE = { equation: "y'' = 1", domain: [0, 1], left: 0, right: 1 };
const solving = (changes, options?) => () => solve({ ...BASE, ...changes }, options);
const source = (text, options?) => solving({ equation: `y'' = ${text}` }, options);
const row = (term) => () => deriveScheme({ name: 's', row: `eps*D2(y) + b*y + ${term} = f` });

const ATTEMPTS = {
  characters: source(' '.repeat(1e7)),
  tokens: source('x + '.repeat(4000)),
  'joined letters': source(list(190, () => 'x'.repeat(100)).join(' ')),
  brackets: source(nested(900, (e) => `(${e})`)),
  signs: source(`${'-'.repeat(1900)}x`),
  powers: source(nested(900, (e) => `x^${e}`)),
  digits: source('1e999999999'),
  'growth by expansion': source(nested(30, (e) => `max(${e}, 1)`)),
  'growth by differentiation': source(list(900, () => 'x').join('*'), {
    scheme: 'fitted-fourth-order',
  }),
  parameters: solving({ parameters: named(LIMITS.parameters + 1, 1) }),
  'size of parameters': solving({
    parameters: named(400, nested(8, (e) => `max(${e}, 1)`).replace('(x', '(pi')),
  }),
  shifts: source(list(LIMITS.shifts + 1, (i) => `y(x - ${i + 1})`).join(' + ')),
  deviations: source(list(LIMITS.deviations + 1, (i) => `y(x/${i + 2})`).join(' + ')),
  'integral terms': source(
    list(LIMITS.integralTerms + 1, (i) => `int(y(s), s, 0, x/${i + 1})`).join(' + '),
  ),
  'jumping brackets': source(list(LIMITS.brackets + 1, (i) => `(sign(x - ${i}))'`).join(' + ')),
  unknowns: solving({ equation: list(LIMITS.unknowns + 1, (i) => `u${i}' = 1`) }),
  'found constants': solving({ find: named(LIMITS.foundConstants + 1, 1) }),
  conditions: solving({ conditions: list(1e5, (i) => `y(1/${i + 2}) = 0`) }),
  chains: solving({ find: { c: 1 }, conditions: list(400, () => list(300, () => 'c').join('=')) }),
  readings: solving({
    conditions: list(400, (i) => `${list(200, (j) => `y(${i}/${j + 401})`).join(' + ')} = 0`),
  }),
  integrals: solving({
    conditions: `${list(LIMITS.integrals + 1, (i) => `int(x^${i}*y, x, 0, 1)`).join(' + ')} = 0`,
  }),
  functions: solving({ functions: defined(LIMITS.functions + 1, () => 'x') }),
  arguments: solving({
    functions: { [`f(${list(LIMITS.functionArguments + 1, (i) => `a${i}`)})`]: 1 },
  }),
  'growth by calls': solving({ functions: defined(100, (before) => `${before} + ${before}`) }),
  'terms of all calls': solving({
    equation: `y'' = ${list(400, () => '0*f15').join(' + ')}`,
    functions: defined(16, (before) => `${before} + ${before}`),
  }),
  'depth of calls': solving({ functions: defined(200, (before) => before + ' + x'.repeat(300)) }),
  intervals: solving({}, { scheme: 'ilin', n: LIMITS.intervals + 1 }),
  'costly intervals': source('y^2', { scheme: 'central', n: LIMITS.costlyIntervals + 1 }),
  'mesh size': source('sin(1e9*x)*1e18'),
  'power in a scheme': row('h^1000000000*y'),
  'terms in a scheme': row(
    `h^2*y*${list(40, (i) => `(a[1/${i + 1}] + b[-1/${i + 1}])`).join('*')}`,
  ),
};

for (const [name, attempt] of Object.entries(ATTEMPTS)) {
  try {
    attempt();
    console.log(`${name}: accepted`);
  } catch (error: any) {
    console.log(`${name}: ${error.code ?? error}`);
  }
}
