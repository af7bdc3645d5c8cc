/** The adaptive solver's element kernels, with every loop over the nodes written out. */
import { gaussElement, type GaussElement } from '../derive/collocation/gauss-element.js';
import { render } from './templates.js';

/** The solver refines with the first rule and checks with the second. They share no node. */
const RULES = { working: 12, checking: 16 };

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from }, (_, k) => from + k);

const less = (first: string, terms: readonly string[]): string => [first, ...terms].join(' - ');

function assembleLines({ nodes, jets }: GaussElement): string[] {
  const points = nodes.length;
  return range(0, points).flatMap((i) => [
    `const a${i} = samples[${i}] * scale * scale;`,
    `const b${i} = samples[${points + 2 + i}] * scale;`,
    `const c${i} = samples[${2 * (points + 2) + i}];`,
    ...range(0, points + 1).map((j) => {
      const terms = ['c', 'b', 'a'].flatMap((name, d) => {
        const weight = jets[d][j][i];
        return weight === 0 ? [] : [weight === 1 ? `${name}${i}` : `${weight} * ${name}${i}`];
      });
      return `m[${j * points + i}] = ${terms.join(' + ').replaceAll('+ -', '- ')};`;
    }),
  ]);
}

const swapLines = (points: number): string[] =>
  range(0, points).flatMap((i) => [
    `const kept${i} = m[p + ${i}];`,
    `m[p + ${i}] = m[q + ${i}];`,
    `m[q + ${i}] = kept${i};`,
  ]);

/** The pivot is stored inverted, and each multiplier in the place of the entry that it cleared. */
const factoriseLines = (points: number): string[] =>
  range(0, points).flatMap((k) => [
    `pivot(m, order, ${k});`,
    `const inverse${k} = (m[${k * points + k}] = 1 / m[${k * points + k}]);`,
    ...range(k + 1, points).map((i) => `const p${k}_${i} = m[${k * points + i}];`),
    `for (let j = ${(k + 1) * points}; j < ${(points + 2) * points}; j += ${points}) {`,
    `${k + 1 < points ? 'const multiplier = ' : ''}(m[j + ${k}] *= inverse${k});`,
    ...range(k + 1, points).map((i) => `m[j + ${i}] -= multiplier * p${k}_${i};`),
    '}',
  ]);

/** Back substitution into the unknowns `name`. The newest comes last, so that steps overlap. */
const backLines = (points: number, name: string, start: (k: number) => string): string[] =>
  range(0, points)
    .reverse()
    .map((k) => {
      const terms = range(k + 1, points).map((j) => `m[${j * points + k}] * ${name}${j}`);
      return `const ${name}${k} = ${less(start(k), terms.reverse())};`;
    });

const storeLines = (points: number, name: string, at: string, free: number[]): string[] =>
  range(0, points + 2).map(
    (k) => `out[${at}order[${k}]] = ${k < points ? name + k : free[k - points]};`,
  );

const substituteLines = (points: number): string[] => [
  ...range(0, points).map((k) => {
    const terms = range(0, k).map((j) => `m[${j * points + k}] * w${j}`);
    return `const w${k} = (${less(`source[from + ${k}]`, terms)}) * m[${k * points + k}];`;
  }),
  ...backLines(points, 'x', (k) => `w${k}`),
  ...storeLines(points, 'x', 'to + ', [0, 0]),
];

const nullSpaceLines = (points: number): string[] => [
  ...backLines(points, 'u', (k) => `-m[${points * points + k}]`),
  ...storeLines(points, 'u', '', [1, 0]),
  ...backLines(points, 'v', (k) => `-m[${(points + 1) * points + k}]`),
  ...storeLines(points, 'v', `${points + 2} + `, [0, 1]),
];

function elementContext(points: number): object {
  const element = gaussElement(points);
  const { nodes, weights, barycentric, jets, order } = element;
  const [values, slopes] = jets.map((table) => table.flat());
  const lines = (table: readonly number[]): string[] =>
    range(0, table.length / 4).map((k) => table.slice(4 * k, 4 * k + 4).join(', '));
  const tables = Object.entries({ nodes, weights, barycentric, values, slopes });
  const [assemble, substitute] = [assembleLines(element), substituteLines(points)];
  const products = (code: string[]): number => code.join().split(' * ').length - 1;
  return {
    points,
    order,
    columns: points + 2,
    tables: Object.fromEntries(tables.map(([name, table]) => [name, lines(table)])),
    assemble,
    swap: swapLines(points),
    factorise: factoriseLines(points),
    substitute,
    nullSpace: nullSpaceLines(points),
    cost: {
      assemble: products(assemble),
      factorise: range(1, points + 1).reduce((total, left) => total + left * (left + 1), 0),
      substitute: products(substitute),
    },
  };
}

/** The files that the adaptive solver needs, by their paths in generated/. */
export function adaptiveFiles(): Map<string, string> {
  return new Map([
    ['adaptive/rule.ts', render('adaptive-rule', {})],
    ...Object.entries(RULES).map(([name, points]): [string, string] => [
      `adaptive/${name}.ts`,
      render('adaptive-element', elementContext(points)),
    ]),
  ]);
}
