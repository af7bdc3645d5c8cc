/** Named schemes on a million intervals: mesh, assembly, solve and the measured error. */
import { compile } from 'layerfit';
import { POLYNOMIAL_PROBLEM } from './polynomial-problem.js';
import type { Results, Setting } from './section.js';
import { againstTarget, figure, milliseconds, NOT_MEASURED } from './table.js';
import { median, UNIT_SIZE, warmSeconds, warmTimes } from './timing.js';

const SMALL_SIZE = 4096;

interface Work {
  readonly scheme: string;
  /** In U per unknown. */
  readonly target?: number;
  readonly eps?: number;
}

const WORK: readonly Work[] = [
  { scheme: 'central' },
  { scheme: 'stable-fourth-order', target: 1.5 },
  { scheme: 'fitted-fourth-order', target: 4 },
  // Here a*h/eps is near 1, so the fitting factor needs an exponential where above a series serves.
  { scheme: 'fitted-fourth-order', target: 4, eps: 1e-6 },
  { scheme: 'mixed-spline' },
  { scheme: 'van-veldhuizen-fitted' },
];

export function threePointSection({ unit, scipy }: Setting): Results {
  const model = compile(POLYNOMIAL_PROBLEM);
  const targets: string[][] = [];
  const rows = [['Work', `n = ${SMALL_SIZE}`, 'n = 1e6', 'U per unknown', 'Fastest call']];
  for (const { scheme, target, eps } of WORK) {
    const set = eps === undefined ? undefined : { eps };
    const times = warmTimes(() => model.solve({ scheme, n: UNIT_SIZE, set }), 1.5);
    const large = median(times);
    const small = warmSeconds(() => model.solve({ scheme, n: SMALL_SIZE, set }), 0.3);
    const label = `\`${scheme}\`${eps === undefined ? '' : `, eps = ${eps.toExponential()}`}`;
    const units = large / UNIT_SIZE / unit;
    rows.push([
      label,
      milliseconds(small),
      milliseconds(large),
      figure(units),
      figure(Math.min(...times) / UNIT_SIZE / unit),
    ]);
    if (target) targets.push([`${label}, per unknown`, ...againstTarget(units, target, 'U')]);
  }
  const peer = scipy?.dgtsvSeconds(UNIT_SIZE);
  if (peer)
    rows.push([
      'LAPACK `dgtsv`, the solve alone',
      NOT_MEASURED,
      milliseconds(peer),
      figure(peer / UNIT_SIZE / unit),
      NOT_MEASURED,
    ]);
  return { targets, tables: [{ id: 'three-point', title: 'Named schemes', rows }] };
}
