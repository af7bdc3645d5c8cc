/** The `solve` of a standalone module. This file is copied there. */
import { LayerfitError } from '../../generator/errors.js';
import type { ExactValues } from '../../generator/language/digits/exact-values.js';
import type { Formula } from '../../generator/language/digits/formula.js';
import type { StartingSolution, SystemSolution } from '../numeric/solution.js';
import {
  checkIntervals,
  checkKeys,
  checkTolerance,
  DEFAULT_TOLERANCE,
  refuse,
  shown,
} from './option-checks.js';
import { exactValues } from './repair.js';
import { publisher, type GeneralSolution, type Outline } from './solution.js';
import {
  checkCovers,
  isSolution,
  startingSolution,
  type EarlierSolution,
} from './starting-solution.js';

/** What a module knows of its problem, beside the kernels. `p` holds the parameters, then the starts of the constants to find. */
export interface Frame extends Outline {
  /** The keys of the options that the module takes. */
  readonly keys: readonly string[];
  /** What was amiss in the problem when the module was made. */
  readonly warnings: readonly string[];
  /** Each entry of `p`, which follows its definition where it is NaN. */
  readonly definitions: Formula;
  /** The ends, points and shifts that are worked out from the parameters. */
  readonly places: Formula;
  domain(p: Float64Array): number[];
  /** By end. */
  readonly isInfinite: readonly boolean[];
  /** Where the conditions read the unknowns, and where their integrals start and end. */
  conditionPoints(p: Float64Array): number[];
  /** For each unknown: the coefficient of its highest derivative, if that must not vanish. */
  leadingCoefficients(p: Float64Array): (((x: number) => number) | undefined)[];
}

interface Options {
  set?: object;
  n?: number;
  tol?: number;
  guess?: EarlierSolution;
}

interface Request {
  tol: number;
  n?: number;
  guess?: StartingSolution;
}

const SIGN_SAMPLES = 64;
/** Beyond these shares, a parameter is worked out again in more digits, and a place is refused. */
const [PARAMETER_ERROR, PLACE_ERROR] = [1e-14, 1e-11];

function invalid(reason: string): never {
  throw new LayerfitError('invalid-problem', reason);
}

const valuesAt = (formula: Formula, inputs: Float64Array): ExactValues =>
  exactValues(formula, { base: 0, offset: 0, inputs, parameters: inputs.length });

/** The kernels take places from doubles, so one that loses its digits cannot be put right. */
function checkPlaces({ places }: Frame, p: Float64Array, [from, to]: number[], tol: number): void {
  const values = valuesAt(places, p);
  const share = Math.max(tol, PLACE_ERROR);
  values.within(share).forEach((exact, k) => {
    const given = values.rough.values[places.outputs[k]];
    const length = to - from < Infinity ? to - from : 1;
    if (Math.abs(given - exact) > share * length + PARAMETER_ERROR * Math.abs(exact))
      throw new LayerfitError(
        'ill-conditioned',
        `an end, a point or a shift loses its digits to cancellation: doubles give ${given} for ${exact}. ` +
          'Name it as a parameter, which is worked out in more digits',
      );
  });
}

/** The second input less the first. */
const WIDTH: Formula = {
  steps: [
    ['input', 0],
    ['input', 1],
    ['-', 1, 0],
  ],
  outputs: [2],
};

/** Each end may be the nearest double to its decimal, and the width still have few digits. */
function widthWarnings([from, to]: number[], tol: number): string[] {
  const allowed = (to - from) * Math.max(tol, PLACE_ERROR);
  if (!(Number.EPSILON * Math.max(-from, to) > allowed)) return [];
  const [exact] = valuesAt(WIDTH, Float64Array.of(from, to)).exact([0]);
  return Math.abs(to - from - exact) > allowed
    ? [
        `In "domain", the ends are rounded to doubles, which makes the width ${to - from} for ${exact} and may move the solution by as large a share. Shift the domain to start at 0.`,
      ]
    : [];
}

function parametersOf({ parameters, found, definitions }: Frame, set: object): Float64Array {
  const names = [...parameters, ...found];
  checkKeys(set, names, 'parameter');
  const p = new Float64Array(names.length).fill(NaN);
  for (const [name, value] of Object.entries(set)) {
    if (value === undefined) continue;
    if (!Number.isFinite(value)) refuse(`${name} must be a finite number, not ${shown(value)}`);
    p[names.indexOf(name)] = value;
  }
  p.set(valuesAt(definitions, p).within(PARAMETER_ERROR));
  const bad = p.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) invalid(`${names[bad]} comes to ${p[bad]}, which is not finite`);
  return p;
}

function checkKeepsSign(
  coefficient: (x: number) => number,
  term: string,
  [from, to]: number[],
  takesSingularEnds: boolean,
): void {
  const start = [from, to].find(Number.isFinite) ?? 0;
  const points = Array.from({ length: SIGN_SAMPLES + 1 }, (_, k) => {
    if (to - from < Infinity)
      return k === SIGN_SAMPLES ? to : from + ((to - from) * k) / SIGN_SAMPLES;
    const distance = 16 * ((2 * k) / SIGN_SAMPLES - 1) ** 3;
    return Math.min(Math.max(start + distance, from), to);
  }).filter((x) => !takesSingularEnds || (x > from && x < to));
  // Where doubles give no value, the solver finds out if there is one.
  const sign = Math.sign(points.map(coefficient).find((value) => !Number.isNaN(value)) ?? 0);
  const x = points.find((point) => sign * coefficient(point) <= 0);
  if (x !== undefined) invalid(`the coefficient of ${term} vanishes or changes sign near ${x}`);
}

/** The full checks ran when the module was made. These repeat what new parameters most often break. */
function checkProblem(frame: Frame, p: Float64Array, [from, to]: number[]): void {
  const isFinite = (x: number, side: number): boolean =>
    Math.abs(x) < 1e300 || frame.isInfinite[side];
  if (!(from < to && [from, to].every(isFinite)))
    invalid(`the domain [${from}, ${to}] is empty, reversed or not finite`);
  const slack = 1e-14 * Math.max(0, ...[from, to].filter(Number.isFinite).map(Math.abs));
  for (const x of frame.conditionPoints(p))
    if (!(x >= from - slack && x <= to + slack))
      invalid(`a condition is stated at ${x}, outside the domain [${from}, ${to}]`);
  frame.leadingCoefficients(p).forEach((coefficient, k) => {
    const term = frame.unknowns[k] + "'".repeat(frame.orders[k]);
    if (coefficient) checkKeepsSign(coefficient, term, [from, to], frame.keys.includes('tol'));
  });
}

export function standaloneSolver(
  frame: Frame,
  run: (p: Float64Array, request: Request) => SystemSolution,
): (options?: Options) => GeneralSolution {
  const { unknowns, parameters, found } = frame;
  const publish = publisher(frame);
  return (options = {}) => {
    checkKeys(options, frame.keys);
    const { set = {}, n, tol = DEFAULT_TOLERANCE, guess: earlier } = options;
    if (n !== undefined) checkIntervals(n);
    checkTolerance(tol);
    const p = parametersOf(frame, set);
    const ends = frame.domain(p);
    checkPlaces(frame, p, ends, tol);
    checkProblem(frame, p, ends);
    if (earlier !== undefined) {
      if (!isSolution(earlier)) refuse('guess is an earlier solution');
      checkCovers(earlier, ends);
    }
    const started = Object.entries(set).flatMap(([name, value]) =>
      value === undefined ? [] : name,
    );
    const guess = earlier && startingSolution(earlier, unknowns, found, started);
    const numeric = run(p, { n, tol, guess });
    const warnings = [...numeric.warnings, ...widthWarnings(ends, tol), ...frame.warnings];
    return publish({ ...numeric, warnings }, p.subarray(0, parameters.length));
  };
}
