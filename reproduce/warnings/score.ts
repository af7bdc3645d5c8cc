/** How often the warnings are silent when they should speak, and the reverse. */
import type { Outcome, Trial } from './sweep.js';

const BANDS = [0.1, 0.05, 0.02, 0.004, 0.001, 0];
/** Advice has worked if it ends the warnings and leaves an error below this. */
const GOOD = 0.02;

export const isWarned = ({ warnings }: Trial): boolean => warnings.length > 0;
export const hasWorked = (trial: Trial): boolean => !isWarned(trial) && trial.error < GOOD;

/** The promises: no larger error is silent, and `measuredError` is this close or says that it is a bound. */
const [LARGEST_SILENT, CLOSE] = [0.022, 0.05];

const isClose = ({ measuredRatio = 1 }: Trial): boolean => Math.abs(measuredRatio - 1) <= CLOSE;

export const breaksPromise = (trial: Trial): boolean =>
  (trial.error > LARGEST_SILENT && !isWarned(trial)) ||
  !(isClose(trial) || (trial.isBound && Number(trial.measuredRatio) > 1));

export const trialsOf = (outcomes: readonly Outcome[]): Trial[] =>
  outcomes.flatMap((o) => [o, o.atAdvisedN ?? [], o.withAdvisedMethod ?? []].flat());

export function scoreTable(outcomes: readonly Outcome[]): string[][] {
  const share = (label: string, trials: readonly Trial[], test: typeof isWarned): string[] => {
    const count = trials.filter(test).length;
    return [
      label,
      `${trials.length}`,
      `${count}`,
      trials.length > 0 ? `${((100 * count) / trials.length).toFixed(1)}%` : '',
    ];
  };
  const byError = BANDS.map((low, k) => {
    const high = BANDS[k - 1] ?? Infinity;
    const label = k === 0 ? `above ${100 * low}%` : `${100 * low}% to ${100 * high}%`;
    const inBand = outcomes.filter(({ error }) => error >= low && error < high);
    return share(label, inBand, isWarned);
  });
  const measured = trialsOf(outcomes).filter(({ measuredRatio }) => measuredRatio !== undefined);
  const figures = measured.filter(({ isBound }) => !isBound);
  return [
    ['true error', 'solves', 'warned', ''],
    ...byError,
    ['', '', '', ''],
    ['advice followed', 'solves', 'worked', ''],
    share(
      'a larger n',
      outcomes.flatMap(({ atAdvisedN }) => atAdvisedN ?? []),
      hasWorked,
    ),
    share(
      'a graded mesh',
      outcomes.flatMap(({ withAdvisedMethod }) => withAdvisedMethod ?? []),
      hasWorked,
    ),
    ['', '', '', ''],
    ['measuredError', 'solves', 'within 5%', ''],
    share(
      'n up to 4096',
      figures.filter(({ request }) => Number(request.n) <= 4096),
      isClose,
    ),
    share(
      'larger n',
      figures.filter(({ request }) => Number(request.n) > 4096),
      isClose,
    ),
    share(
      'given as a bound',
      measured.filter(({ isBound }) => isBound),
      isClose,
    ),
  ];
}
