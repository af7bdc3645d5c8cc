/** The general element: its cases by kind, and how its time grows with the mesh. */
import { compile, type GeneralProblem } from 'layerfit';
import { readCases } from './cases.js';
import type { Results, Setting } from './section.js';
import { figure, milliseconds } from './table.js';
import { median, warmSeconds } from './timing.js';

interface GeneralCase {
  readonly id: string;
  readonly kind: string;
  readonly problem: GeneralProblem;
  readonly set: Readonly<Record<string, number>>;
}

const SECONDS_PER_CASE = 0.1;
const KINDS = [
  'system',
  'higher-order',
  'conditions',
  'find',
  'singular-end',
  'infinite',
  'interface',
  'integral',
  'deviating',
];
const WAVE_NUMBERS = [100, 1000, 10_000];

function secondsFor({ problem, set }: GeneralCase): number {
  const model = compile(problem);
  return warmSeconds(() => model.solve({ set }), SECONDS_PER_CASE);
}

/** A wave whose conditions join the ends, so that its matrix is a band with a border. */
function growthRows(): string[][] {
  const model = compile({
    equations: ["u' = k*v", "v' = -k*u"],
    domain: [0, 1],
    parameters: { k: 1 },
    conditions: ['u(0) - u(1)/2 = 1', 'v(0) - v(1)/2 = 0'],
  });
  return WAVE_NUMBERS.map((k) => {
    const elements = model.solve({ set: { k } }).x.length - 1;
    const seconds = warmSeconds(() => model.solve({ set: { k } }), SECONDS_PER_CASE);
    return [
      figure(k),
      figure(elements, 6),
      milliseconds(seconds),
      milliseconds(seconds / elements),
    ];
  });
}

export function systemsSection({ unit }: Setting): Results {
  const cases = readCases<GeneralCase>('general');
  const times = cases.map(secondsFor);
  const rowOf = (label: string, belongs: (each: GeneralCase) => boolean): string[] => {
    const own = times.filter((_, k) => belongs(cases[k]));
    const middle = median(own);
    return [
      label,
      `${own.length}`,
      milliseconds(middle),
      milliseconds(Math.max(...own)),
      figure(middle / unit),
    ];
  };
  const rows = [
    ['Kind', 'Cases', 'Median', 'Slowest', 'Median, U'],
    ...KINDS.map((kind) => rowOf(kind, (each) => each.kind === kind)),
    rowOf('ten unknowns, eps = 1e-8', ({ id, set }) => id === 'chain-of-ten' && set.eps === 1e-8),
  ];
  return {
    tables: [
      { id: 'systems', title: 'Systems, other orders and other conditions', rows },
      {
        id: 'elements',
        title: 'Growth with the mesh',
        rows: [['k', 'Elements', 'Time', 'Per element'], ...growthRows()],
      },
    ],
  };
}
