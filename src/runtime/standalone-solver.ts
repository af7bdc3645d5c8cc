/** The `solve` of a standalone module. This file is copied there. */
import { LayerfitError } from '../../generator/errors.js';
import type { NumericSolution } from '../numeric/solution.js';
import {
  checkCovers,
  checkIntervals,
  checkKeys,
  checkTolerance,
  DEFAULT_TOLERANCE,
  isSolution,
  refuse,
  shown,
} from './option-checks.js';
import { publicSolution, type Solution, type Statement } from './solution.js';

/** What a module knows of its problem, beside the kernels. `p` holds the parameters. */
export interface Frame extends Statement {
  readonly names: readonly string[];
  /** The keys of the options that the module takes. */
  readonly keys: readonly string[];
  /** Works out each parameter that is still NaN. */
  completeParameters(p: Float64Array): void;
  domain(p: Float64Array): number[];
  /** The coefficient of y'', unless it depends on y. */
  leadingCoefficient?(p: Float64Array): (x: number) => number;
}

interface Options {
  set?: object;
  n?: number;
  tol?: number;
  guess?: NumericSolution;
}

type Request = Required<Pick<Options, 'tol'>> & Pick<Options, 'n' | 'guess'>;

const SIGN_SAMPLES = 64;

function invalid(reason: string): never {
  throw new LayerfitError('invalid-problem', reason);
}

function parametersOf({ names, completeParameters }: Frame, set: object): Float64Array {
  checkKeys(set, names, 'parameter');
  const p = new Float64Array(names.length).fill(NaN);
  for (const [name, value] of Object.entries(set)) {
    if (value === undefined) continue;
    if (!Number.isFinite(value)) refuse(`${name} must be a finite number, not ${shown(value)}`);
    p[names.indexOf(name)] = value;
  }
  completeParameters(p);
  const bad = p.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) invalid(`${names[bad]} comes to ${p[bad]}, which is not finite`);
  return p;
}

/** The full checks ran when the module was made. These repeat what new parameters most often break. */
function checkProblem({ leadingCoefficient }: Frame, p: Float64Array, [from, to]: number[]): void {
  if (!(from < to && to - from < Infinity))
    invalid(`the domain [${from}, ${to}] is empty, reversed or not finite`);
  const leading = leadingCoefficient?.(p);
  if (!leading) return;
  const sign = Math.sign(leading(from));
  for (let k = 0; k <= SIGN_SAMPLES; k++) {
    const x = k === SIGN_SAMPLES ? to : from + ((to - from) * k) / SIGN_SAMPLES;
    if (!(sign * leading(x) > 0))
      invalid(`the coefficient of the second derivative vanishes or changes sign near ${x}`);
  }
}

export function standaloneSolver(
  frame: Frame,
  run: (p: Float64Array, request: Request) => NumericSolution,
): (options?: Options) => Solution {
  const { equation, reducedEquation, left, right, scheme } = frame;
  const statement = { equation, reducedEquation, left, right, scheme };
  return (options = {}) => {
    checkKeys(options, frame.keys);
    const { set = {}, n, tol = DEFAULT_TOLERANCE, guess } = options;
    if (n !== undefined) checkIntervals(n);
    checkTolerance(tol);
    const p = parametersOf(frame, set);
    const ends = frame.domain(p);
    checkProblem(frame, p, ends);
    if (guess !== undefined) {
      if (!isSolution(guess)) refuse('guess is an earlier solution');
      checkCovers(guess, ends);
    }
    const parameters = Object.fromEntries(frame.names.map((name, k) => [name, p[k]]));
    return publicSolution(run(p, { n, tol, guess }), statement, parameters);
  };
}
