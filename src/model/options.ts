/** What a caller may ask of a solve, and the refusal of anything else. */
import { isRecord } from '../../generator/language/input/record.js';
import type { Scheme } from '../../generator/derive/declaration/scheme.js';
import type { MeshDeclaration } from '../../generator/language/mesh/schema.js';
import type { MeshName, Nodes } from '../runtime/mesh-option.js';
import type { MeshKind } from '../numeric/fixed-mesh/mesh/rule.js';
import type { NumericSolution } from '../numeric/solution.js';
import {
  checkChoice,
  checkIntervals,
  checkKeys,
  checkTolerance,
  DEFAULT_INTERVALS,
  refuse,
} from '../runtime/option-checks.js';
import { isSolution, type EarlierSolution } from '../runtime/starting-solution.js';

export { DEFAULT_INTERVALS, DEFAULT_TOLERANCE } from '../runtime/option-checks.js';

export const ADAPTIVE = 'adaptive';
export const SHIFT_MODES = ['exact', 'taylor'] as const;

export type Mesh = MeshName | MeshDeclaration | Nodes;
export type Shifts = (typeof SHIFT_MODES)[number];

/** An expression for the first unknown, or one for each name. A constant to find takes its start. */
export type WrittenGuess = string | number | Readonly<Record<string, string | number>>;

export interface SolveOptions {
  /** The largest error allowed, relative to each unknown's largest size. For the adaptive solver; default 1e-8. */
  tol?: number;
  /** Numbers or expressions for parameters, for functions as in `'a(x)'`, and for the starts of `find`. */
  set?: Readonly<Record<string, number | string>>;
  /** The id of a built-in scheme, or a scheme from `layerfit/generator`. Default: adaptive. */
  scheme?: string | Scheme;
  /** The number of mesh intervals of a named scheme. Default 128, or that of given nodes. */
  n?: number;
  /** The mesh of a named scheme. Default `uniform`. `GeneralSolveOptions` has the other kinds. */
  mesh?: MeshKind;
  /** A named scheme's own options, such as `{ alpha: '1/12' }`. */
  options?: Readonly<Record<string, number | string>>;
  /** Take shifted terms as written, or reduce them by a first-order Taylor expansion. */
  shifts?: Shifts;
  /** Where a nonlinear iteration starts: an expression, or an earlier solution. */
  guess?: string | number | NumericSolution;
}

/** All that `solve` takes. Programs read the fields of `SolveOptions`, so those never widen. */
export interface GeneralSolveOptions extends Omit<SolveOptions, 'mesh' | 'guess'> {
  /** The mesh of a named scheme: a name, a declaration or the nodes. Default `uniform`. */
  mesh?: Mesh;
  /** Where a nonlinear iteration starts: as written, or an earlier solution, matched by its names. */
  guess?: WrittenGuess | EarlierSolution;
}

const KEYS = ['tol', 'set', 'scheme', 'n', 'mesh', 'options', 'shifts', 'guess'];

function checkAdaptive({ tol, n, mesh, options }: GeneralSolveOptions): void {
  const hasOptions = options !== undefined && Object.keys(options).length > 0;
  const stray = n !== undefined ? 'n' : mesh !== undefined ? 'mesh' : hasOptions ? 'options' : '';
  if (stray) {
    refuse(
      `the adaptive solver chooses its own mesh and takes no ${stray}: name a scheme, or give tol instead`,
    );
  }
  checkTolerance(tol);
}

function checkNamed({ scheme, tol, n = DEFAULT_INTERVALS }: GeneralSolveOptions): void {
  if (typeof scheme !== 'string' && !(isRecord(scheme) && Array.isArray(scheme.poles)))
    refuse(
      'scheme is the id of a built-in scheme, or what deriveScheme from layerfit/generator returns',
    );
  if (tol !== undefined)
    refuse(
      'a named scheme solves on n intervals and cannot promise a tolerance: drop tol, or the scheme',
    );
  checkIntervals(n);
}

const isWritten = (value: unknown): boolean => typeof value === 'string' || Number.isFinite(value);

function isGuess(guess: unknown): boolean {
  if (isWritten(guess) || isSolution(guess)) return true;
  const values = isRecord(guess) ? Object.values(guess) : [];
  return values.length > 0 && values.every(isWritten);
}

export const isAdaptive = (scheme: SolveOptions['scheme']): scheme is undefined | typeof ADAPTIVE =>
  scheme === undefined || scheme === ADAPTIVE;

/** Written by hand, since a schema library would take longer than a warm solve. `meshRuleOf` checks the mesh. */
export function checkOptions(given: GeneralSolveOptions): void {
  checkKeys(given, KEYS);
  const { scheme, shifts, options, guess } = given;
  checkChoice('shifts', shifts, SHIFT_MODES);
  if (options !== undefined && !isRecord(options))
    refuse("options takes names and values, as in { alpha: '1/12' }");
  if (guess !== undefined && !isGuess(guess))
    refuse(
      "guess is an expression, a number, an earlier solution, or expressions by name, as in { u: 'x' }",
    );
  (isAdaptive(scheme) ? checkAdaptive : checkNamed)(given);
}
