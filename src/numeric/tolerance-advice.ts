/** The sentence of a refusal that names a tolerance which can be met. */
import { LayerfitError } from '../../generator/errors.js';
import { attempt, failed, unlessRefused } from './attempt.js';
import { rough } from './wording.js';

const ADVICE = /\. Try a tolerance of ([\de.-]*\d)/;

/** For an error of this share of the solution. Nothing if no tolerance is loose enough. */
export function toleranceAdvice(reached: number): string {
  const tolerance = 10 ** Math.ceil(Math.log10(2 * reached));
  return tolerance < 1 ? `. Try a tolerance of ${rough(tolerance)}` : '';
}

export const withoutAdvice = (reason: string): string => reason.replace(ADVICE, '');

/** The result of `solve`. A refusal keeps its advice only if that has been tried, and works. */
export function withTriedAdvice<Result>(solve: (tol: number) => Result, tol: number): Result {
  const result = attempt(() => solve(tol));
  if (!failed(result)) return result;
  const advised = Number(ADVICE.exec(result.reason)?.[1]);
  if (Number.isNaN(advised) || (advised > tol && unlessRefused(() => solve(advised)))) throw result;
  throw new LayerfitError(result.code, withoutAdvice(result.reason), result.place);
}
