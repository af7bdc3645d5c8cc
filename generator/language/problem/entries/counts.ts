/** A problem needs one condition for each order of each unknown, and one for each found constant. */
import { LayerfitError } from '../../../errors.js';
import { neg } from '../../expression/expr.js';
import { fingerprint } from '../../expression/modular.js';
import { printInProblem } from '../print.js';
import { isInfinite, SIDES, termsIn, type Path, type Problem } from '../problem.js';
import { counted } from '../scope.js';
import { readingKey } from './condition-scope.js';
import { refuseKey } from './entries.js';

export function checkFoundAppear(problem: Problem): void {
  const { unknowns, equations, brackets, integrals, conditions, entries } = problem;
  if (entries.find.size === 0) return;
  const terms = termsIn(
    ...equations.map(({ residual }) => residual),
    ...brackets,
    ...integrals.map(({ integrand }) => integrand),
    ...conditions.flatMap(({ sides, readings }) => [
      ...sides,
      ...readings.flatMap((reading) => (reading.kind === 'integral' ? [reading.integrand] : [])),
    ]),
  );
  [...entries.find].forEach(([name, { path }], k) => {
    if (!terms.some(({ unknown }) => unknown === unknowns.length + k))
      refuseKey(path, `${name} appears in no equation or condition, so it cannot be found`);
  });
}

function checkRepeats({ conditions }: Problem): void {
  const seen = new Map<string, Path>();
  for (const { residual, readings, end, path } of conditions) {
    const [key, opposite] = [residual, neg(residual)].map((e) =>
      [end, fingerprint(e).value, ...readings.map(readingKey)].join(),
    );
    const first = seen.get(key) ?? seen.get(opposite);
    if (first)
      throw new LayerfitError(
        'invalid-problem',
        `the condition repeats that of ${first.join('.')}`,
        { path },
      );
    seen.set(key, path);
  }
}

/** `y'' = y^(3)` with two conditions was more likely meant as a power. */
function checkRaisedOrder({ unknowns, entries }: Problem, shortage: string): void {
  for (const entry of entries.equations) {
    for (const { 1: typed, 2: digit, index } of entry.text.matchAll(
      /(\w{1,100})\s*(?:\^|\*\*)\s*\(\s*(\d)\s*\)/g,
    )) {
      const name = unknowns.find(
        (unknown) => typed.endsWith(unknown.name) && unknown.order === Number(digit),
      )?.name;
      if (!name) continue;
      const reason = `this is ambiguous: for a power write ${name}^${digit}; as a derivative, ${shortage}`;
      throw new LayerfitError('syntax', reason, { ...entry, index });
    }
  }
}

export const conditionsNeeded = ({ unknowns, found }: Problem): number =>
  unknowns.reduce((total, { order }) => total + order, found.length);

export function checkCount(problem: Problem, mayBeShort = false): void {
  checkRepeats(problem);
  const { unknowns, found, conditions } = problem;
  const needed = conditionsNeeded(problem);
  if (conditions.length === needed || (mayBeShort && conditions.length < needed)) return;
  const shares = [
    ...unknowns.map(({ name, order }) => `${order} for ${name}, which is of order ${order}`),
    ...found.map(({ name }) => `1 to find ${name}`),
  ];
  const why =
    shares.length > 6
      ? `the orders of the unknowns add up to ${needed - found.length}${found.length > 0 ? `, and there are ${found.length} to find` : ''}`
      : shares.join('; ');
  const reason = `the problem needs ${counted(needed, 'condition')} (${why}), but has ${conditions.length}`;
  const keys = new Set(conditions.map(({ path }) => path[0]));
  const open = SIDES.filter((key) => !keys.has(key));
  // With one condition at each end, it is more likely the equation that lost or gained a prime.
  const isTwoPoint = unknowns.length === 1 && conditions.length === 2 && open.length === 0;
  const refuse = (advice: string, path: Path): never => {
    const place =
      isTwoPoint && found.length === 0 ? { ...problem.entries.equations[0], index: 0 } : { path };
    throw new LayerfitError('invalid-problem', reason + advice, place);
  };
  if (conditions.length > needed)
    refuse(
      '; an unknown constant, such as an eigenvalue, goes under "find" and takes one more',
      conditions[needed].path,
    );
  checkRaisedOrder(problem, reason);
  const far = problem.domain.find(
    (end, side) => isInfinite(end) && !conditions.some((one) => one.end === side),
  );
  if (far) {
    const example = `${unknowns[0].name}'(${printInProblem(problem, far)}) = 0`;
    refuse(
      `; an infinite end takes its conditions too, as ${example} for a solution that levels off`,
      [],
    );
  }
  if (keys.has('conditions')) refuse('', ['conditions']);
  refuse(
    `; add the rest under ${[...open, 'conditions'].map((key) => `"${key}"`).join(' or ')}`,
    [],
  );
}
