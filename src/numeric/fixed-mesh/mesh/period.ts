/** With shifts taken as written, a mesh must repeat so that each shifted node is a node. */
import { LayerfitError } from '../../../../generator/errors.js';
import { shiftsOf, type LinearSystem } from '../../equation.js';
import { roundingOf } from './layers.js';

/** The domain is `repeats` times `length`, and then `rest`. */
export interface Period {
  readonly length: number;
  readonly repeats: number;
  readonly rest: number;
}

/** The longest period that divides every shift, or the whole domain if no shift lands in it. */
export function periodOf(system: LinearSystem, n: number): Period {
  const [equation] = system;
  const domain = equation.to - equation.from;
  const rounding = roundingOf(equation);
  const shifts = shiftsOf(system)
    .map(Math.abs)
    .filter((shift) => shift > rounding && shift < domain - rounding);
  const shortest = Math.min(domain, ...shifts);
  for (let parts = 1; (domain * parts) / shortest <= n; parts++) {
    const length = shortest / parts;
    const excess = (span: number): number => Math.abs(span - Math.round(span / length) * length);
    if (shifts.some((shift) => excess(shift) > rounding)) continue;
    if (excess(domain) <= rounding)
      return { length, repeats: Math.round(domain / length), rest: 0 };
    const repeats = Math.floor(domain / length);
    return { length, repeats, rest: domain - repeats * length };
  }
  throw new LayerfitError(
    'unsupported',
    `No mesh of ${n} intervals has a node at each shifted node: the shifts (${shifts.join(', ')}) ` +
      'are not multiples of one length that is at least a step. Take the shifts by Taylor ' +
      'reduction if they are small, or name no scheme: the adaptive solver takes any shift.',
  );
}
