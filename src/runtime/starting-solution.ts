/** An earlier solution as the start of an iteration, matched to a problem by its names. */
import { isRecord } from '../../generator/language/input/record.js';
import { unlessRefused } from '../numeric/attempt.js';
import type { NumericSolution, StartingSolution } from '../numeric/solution.js';
import { refuse } from './option-checks.js';
import type { GeneralSolution } from './solution.js';

/** One from `layerfit/kernels`, or one unknown of a system, has no names. */
export type EarlierSolution = Pick<NumericSolution, 'x' | 'at' | 'slopeAt'> &
  Partial<Pick<GeneralSolution, 'unknowns' | 'of' | 'parameters'>>;

export const isSolution = (guess: unknown): guess is EarlierSolution =>
  isRecord(guess) &&
  typeof guess.at === 'function' &&
  typeof guess.slopeAt === 'function' &&
  ((guess.x as Float64Array | undefined) ?? []).length > 1;

/** Towards an infinite end a guess may stop anywhere. One on an infinite domain reaches past its own nodes. */
export function checkCovers(
  earlier: Pick<EarlierSolution, 'x' | 'at'>,
  [from, to]: readonly number[],
): void {
  const { x } = earlier;
  const [first, last] = [x[0], x[x.length - 1]];
  const reaches = (end: number): boolean =>
    !Number.isFinite(end) ||
    (end >= first && end <= last) ||
    unlessRefused(() => earlier.at(end)) !== undefined;
  if (reaches(from) && reaches(to)) return;
  refuse(
    `the guess is a solution on [${first}, ${last}], which does not cover the domain [${from}, ${to}]`,
  );
}

function componentsOf(
  earlier: EarlierSolution,
  wanted: readonly string[],
): StartingSolution['components'] {
  const { unknowns } = earlier;
  // One unknown stands for another, whatever they are called.
  if (!unknowns || !earlier.of || (unknowns.length === 1 && wanted.length === 1))
    return wanted.map((_, k) => (k === 0 ? earlier : undefined));
  const components = wanted.map((name) =>
    unknowns.includes(name) ? earlier.of?.(name) : undefined,
  );
  if (components.some(Boolean)) return components;
  refuse(
    `the guess is a solution for ${unknowns.join(', ')}, but the unknowns here are ${wanted.join(', ')}`,
  );
}

/** What it lacks starts as the problem says. So do the constants in `kept`, whose starts were set. */
export function startingSolution(
  earlier: EarlierSolution,
  unknowns: readonly string[],
  found: readonly string[],
  kept: readonly string[] = [],
): StartingSolution {
  const { x, parameters = {} } = earlier;
  const components = componentsOf(earlier, unknowns);
  const first = components?.[0] ?? earlier;
  return {
    x,
    at: (point) => first.at(point),
    components,
    found: found.map((name) =>
      !kept.includes(name) && Number.isFinite(parameters[name]) ? parameters[name] : undefined,
    ),
  };
}
