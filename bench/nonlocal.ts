/** How the time grows with the mesh where terms read the unknown away from x. */
import { compile } from 'layerfit';
import type { Results } from './section.js';
import { figure, milliseconds } from './table.js';
import { warmSeconds } from './timing.js';

const SECONDS_PER_CASE = 0.1;
const TERMS: readonly (readonly [term: string, waveNumbers: readonly number[], power: number])[] = [
  ['y(1 - x)/2', [100, 1000, 10_000], 1],
  ['int(y(s)/(1 + x + s), s, 0, 1)', [50, 200, 600], 2],
];

export function nonlocalSection(): Results {
  const rows = TERMS.flatMap(([term, waveNumbers, power]) => {
    const equation = `y - 1e-6*y'' + ${term} = sin(k*x)`;
    const model = compile({ equation, domain: [0, 1], parameters: { k: 1 }, left: 0, right: 0 });
    return waveNumbers.map((k) => {
      const elements = model.solve({ set: { k } }).x.length - 1;
      const seconds = warmSeconds(() => model.solve({ set: { k } }), SECONDS_PER_CASE);
      const share = `${milliseconds(seconds / elements ** power)} per ${power === 1 ? 'element' : 'pair'}`;
      return [`\`${term}\``, figure(k), figure(elements, 6), milliseconds(seconds), share];
    });
  });
  const title = 'Growth with the mesh, for non-local terms';
  return {
    tables: [
      { id: 'nonlocal', title, rows: [['Term', 'k', 'Elements', 'Time', 'That is'], ...rows] },
    ],
  };
}
